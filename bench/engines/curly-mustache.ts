import { compile } from 'express-curly';
import { spell } from '../markup';
import { inLayout, partialsOf, type Engine } from './engine';
import { MUSTACHE, MUSTACHE_LAYOUT } from './mustache';

/** The very templates and data that mustache.js gets, with escaping by place. */
export const engine: Engine = {
  prepare(page) {
    const view = compile(spell(page.markup, MUSTACHE), { syntax: 'mustache', partials: partialsOf(page, MUSTACHE) });
    const layout = page.hasLayout ? compile(MUSTACHE_LAYOUT, { syntax: 'mustache' }) : view;
    return inLayout(
      page,
      (data) => view.renderSync(data),
      (data) => layout.renderSync(data),
    );
  },
};
