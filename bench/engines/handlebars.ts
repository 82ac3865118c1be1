import Handlebars from 'handlebars';
import { spell, type Spelling, type Value } from '../markup';
import { inLayout, partialsOf, type Engine } from './engine';
import { MUSTACHE, MUSTACHE_LAYOUT } from './mustache';

const path = (value: Value): string => MUSTACHE.value(value).slice(2, -2);

const HANDLEBARS: Spelling = {
  ...MUSTACHE,
  loop: ({ list }, body) => `{{#each ${path(list)}}}${body}{{/each}}`,
  condition: (test, body) => `{{#if ${path(test)}}}${body}{{/if}}`,
};

export const engine: Engine = {
  prepare(page) {
    const compile = (source: string): HandlebarsTemplateDelegate =>
      Handlebars.compile(source, { knownHelpersOnly: true, data: false });
    for (const [name, source] of Object.entries(partialsOf(page, HANDLEBARS)))
      Handlebars.registerPartial(name, compile(source));
    return inLayout(page, compile(spell(page.markup, HANDLEBARS)), compile(MUSTACHE_LAYOUT));
  },
};
