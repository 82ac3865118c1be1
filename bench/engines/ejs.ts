import { spell } from '../markup';
import { embedded } from './embedded';
import { inLayout, layoutWith, partialsOf, type Engine } from './engine';

const ejs = require('ejs') as { compile(source: string, options: object): (data: object) => string };

export const engine: Engine = {
  prepare(page) {
    const compile = (source: string): ((data: object) => string) =>
      ejs.compile(source, {
        _with: false,
        localsName: 'it',
        compileDebug: false,
        strict: true,
        unsafePrototypeLocals: true,
      });
    // Its own include() looks for a file on each call. Calling the compiled partial is faster.
    const include = ({ name, uses }: { name: string; uses: string }): string =>
      `<%- it.partials.${name}({ ${uses} }) %>`;
    const partials = Object.fromEntries(
      Object.entries(partialsOf(page, embedded(include, true))).map(([name, source]) => [name, compile(source)]),
    );
    const view = compile(spell(page.markup, embedded(include)));
    if (!page.hasLayout) return view;
    return inLayout(
      page,
      (data) => view({ ...data, partials }),
      compile(layoutWith('<%= it.page.title %>', '<%- it.body %>')),
    );
  },
};
