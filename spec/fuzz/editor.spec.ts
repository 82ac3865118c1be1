import fc from 'fast-check';
import { Checker } from '../../lib/cli/lsp/checker';
import { presenterSource, project } from '../support/project';
import { seeded } from '../support/seeded';
import { SYNTAXES, sourcesIn } from './soups';

const FILES = { curly: 'one.curly', mustache: 'two.mustache', natural: 'three.curly.html' };
const PRESENTER = presenterSource(
  'static get nested() { return { x: this, box: this, one: this }; } a() {} name() {} xs() {} one() {} box(block) {} t(key, { n }) {}',
);
const site = project({
  'views/p.mustache': '<b>{{$f}}{{/f}}{{yield}}</b>',
  ...Object.fromEntries(Object.values(FILES).map((file) => [`views/${file}`, ''])),
  ...Object.fromEntries(['one', 'two', 'three'].map((name) => [`presenters/${name}.js`, PRESENTER])),
});
const flags = { views: [site.at('views')], presenters: [site.at('presenters')] };
const checker = new Checker({ flags, broken: [] }, () => {});

test.each(SYNTAXES)('the language server answers anywhere in any %s source, markup checks included', async (syntax) => {
  const file = site.at('views', FILES[syntax]);
  const codes = new Set();
  await fc.assert(
    fc.asyncProperty(sourcesIn(syntax), fc.nat(), async (text, cursor) => {
      const lines = text.slice(0, cursor % (text.length + 1)).split(/\r\n?|\n/);
      const start = { line: lines.length - 1, character: lines.at(-1).length };
      const ask = (topic): any =>
        checker.answer({ topic, file, range: { start, end: start }, buffers: [[file, text]] });
      for (const topic of ['completion', 'hover', 'definition', 'fixes']) await ask(topic);
      for (const { range, code } of await ask('diagnostics')) {
        codes.add(code);
        expect(range.end.line).toBeLessThan(text.split(/\r\n?|\n/).length);
      }
    }),
    seeded(500),
  );
  expect(codes).toContain('unbalanced-markup');
  expect(codes).not.toContain('presenter-load-failed');
});
