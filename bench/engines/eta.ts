import { spell } from '../markup';
import { embedded } from './embedded';
import { inLayout, layoutWith, partialsOf, type Engine } from './engine';

type Compiled = (this: unknown, data: object, options: object) => string;

const { Eta } = require('eta') as {
  Eta: new (options: object) => { compile(source: string): Compiled; loadTemplate(name: string, source: string): void };
};

export const engine: Engine = {
  prepare(page) {
    const eta = new Eta({ autoEscape: true, autoTrim: false, cache: true, useWith: false });
    const include = ({ name, uses }: { name: string; uses: string }): string =>
      `<%~ include('@${name}', { ${uses} }) %>`;
    for (const [name, source] of Object.entries(partialsOf(page, embedded(include, true))))
      eta.loadTemplate(`@${name}`, source);
    const options = { async: false };
    const compile = (source: string): ((data: object) => string) => {
      const compiled = eta.compile(source);
      return (data) => compiled.call(eta, data, options);
    };
    const view = compile(spell(page.markup, embedded(include)));
    return inLayout(page, view, page.hasLayout ? compile(layoutWith('<%= it.page.title %>', '<%~ it.body %>')) : view);
  },
};
