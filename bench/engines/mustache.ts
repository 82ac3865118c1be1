import Mustache from 'mustache';
import { spell, type Spelling } from '../markup';
import { inLayout, layoutWith, partialsOf, type Engine } from './engine';

export const MUSTACHE: Spelling = {
  value: ({ owner, name }) => (owner === 'page' ? `{{page.${name}}}` : `{{${name}}}`),
  loop: ({ list }, body) => MUSTACHE.condition(list, body),
  condition: (test, body) =>
    MUSTACHE.value(test).replace(/\{\{(.*)/, (_, rest: string) => `{{#${rest}${body}{{/${rest}`),
  partial: ({ name }) => `{{> ${name}}}`,
};

export const MUSTACHE_LAYOUT = layoutWith('{{page.title}}', '{{{body}}}');

export const engine: Engine = {
  prepare(page) {
    const partials = partialsOf(page, MUSTACHE);
    const source = spell(page.markup, MUSTACHE);
    // A writer keeps what it has parsed.
    const writer = new Mustache.Writer();
    return inLayout(
      page,
      (data) => writer.render(source, data, partials),
      (data) => writer.render(MUSTACHE_LAYOUT, data),
    );
  },
};
