import { Presenter, compile } from 'express-curly';
import { outputOf, project } from '../../support/project';
import { showing } from '../../support/render';

const PIECES = [
  '"',
  "'",
  '`',
  '${globalThis.ran=1}',
  '*/globalThis.ran=1/*',
  '\u2028',
  '\u2029',
  '\\',
  '\\"',
  '");globalThis.ran=1;("',
  '\n',
  '\0',
  '$&',
  '\ud800',
];

describe.each(PIECES.map((piece) => [piece]))('%j stays text', (piece) => {
  const options = { format: 'text', filename: `a${piece}b` } as const;
  afterEach(() => expect(globalThis.ran).toBeUndefined());

  test.each(['curly', 'mustache', 'natural'] as const)('in the text and the file name of %s', (syntax) => {
    const text = `a${piece}b`;
    expect(compile(text, { ...options, syntax }).renderSync()).toBe(text);
  });

  test('in identifiers, attributes and the names of partials', () => {
    const word = `a${piece.replace(/\s/g, '')}b`;
    const value = piece.includes('"') ? `'${piece}'` : `"${piece}"`;
    const Page = showing({ t: (key) => key, f: ({ v }) => v });
    const template = compile(`{{t.${word}}}|{{f v=${value}}}|{{> ${word}}}`, Page, {
      ...options,
      partials: { [word]: 'p' },
    });
    expect(template.renderSync()).toBe(`${word}|${piece}|p`);
  });

  test('in Mustache names and in the names of props', () => {
    const name = `a${piece.replace('.', '')}b`;
    expect(
      compile(`{{${name}}}{{#${name}}}!{{/${name}}}`, { ...options, syntax: 'mustache' }).renderSync({ [name]: 1 }),
    ).toBe('1!');
    class Row extends Presenter.presents(name) {
      value() {
        return this.props[name];
      }
    }
    expect(
      compile('{{*rows}}{{value}}{{/rows}}', showing({ rows: [0] }, { nested: { row: Row } }), options).renderSync({
        [name]: 2,
      }),
    ).toBe('2');
  });
});

test('an attribute called __proto__ is an attribute', () => {
  expect(compile('{{f __proto__=x}}', showing({ f: ({ ...all }) => Object.keys(all) })).renderSync()).toBe('__proto__');
});

test('the generated code calls the presenter directly', () => {
  expect(compile('{{word_count}}', showing({ wordCount: 1 })).code).toContain('p["wordCount"]()');
});

test('100,000 distinct sources leave memory flat once they are dropped', () => {
  const script = `
    const { Presenter, compile } = require('express-curly');
    class Page extends Presenter { a() { return 1; } }
    const heapAfter = (from, to) => {
      for (let n = from; n < to; n++) compile('<p>' + n + '{{a}}</p>', Page, { syntax: n % 3 ? 'curly' : 'mustache' }).renderSync();
      gc();
      return process.memoryUsage().heapUsed;
    };
    const before = heapAfter(0, 10000);
    console.log(heapAfter(10000, 110000) - before);`;
  expect(Number(outputOf(project({ 'run.js': script }).link().node(['--expose-gc', 'run.js'])))).toBeLessThan(3e6);
});
