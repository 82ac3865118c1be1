import { compile, raw, validate } from 'express-curly';
import { outputOf, project } from '../support/project';
import { codesOf, failureOf, showing } from '../support/render';

const exposing = (values) => showing(values, { exposes: Object.keys(values) });
const untrusted = (source, values, options = {}) => compile(source, exposing(values), { untrusted: true, ...options });
const codeOf = async (work) => (await failureOf(work)).code;

describe('an untrusted template', () => {
  test('needs a list of what it may see, on nested presenters too', () => {
    expect(codesOf('{{a}}', showing({ a: 1 }), { untrusted: true })).toEqual(['invalid-presenter']);
    const Page = showing({ rows: [] }, { exposes: ['rows'], nested: { row: showing({ a: 1 }) } });
    expect(codesOf('{{*rows}}{{a}}{{/rows}}', Page, { untrusted: true })).toEqual(['invalid-presenter']);
  });

  test('is told of no file and no method beyond the list', () => {
    const [fault] = validate('{{secrt}}', showing({ a: 1, secret: 2 }, { exposes: ['a'] }), { untrusted: true });
    expect(JSON.stringify(fault)).not.toMatch(/secret|\.ts/);
  });

  test('includes only the partials that it was given', () => {
    expect(codesOf('{{> a}}{{> ../b}}{{> constructor}}', undefined, { untrusted: true, partials: { a: '' } })).toEqual([
      'missing-partial',
      'missing-partial',
    ]);
  });

  test('cannot print a string unescaped', () => {
    expect(untrusted('{{{a}}}{{&a}}{{{b}}}', { a: '<', b: raw('<b>') }, { syntax: 'mustache' }).renderSync()).toBe(
      '&lt;&lt;<b>',
    );
  });

  test('stops an endless iterable with an empty body as the limit is passed', async () => {
    let taken = 0;
    const template = untrusted(
      '{{*all}}{{/all}}',
      {
        *all() {
          for (;;) yield taken++;
        },
      },
      { limits: { steps: 1000 } },
    );
    expect(await codeOf(template.render())).toBe('limit-steps');
    expect(taken).toBeLessThanOrEqual(1001);
  });

  test('stops an endless async iterable', async () => {
    expect(
      await codeOf(
        untrusted('{{*all}}{{/all}}', {
          async *all() {
            for (;;) yield 1;
          },
        }).render(),
      ),
    ).toMatch(/^limit-(steps|time)$/);
  });

  test('stops printing as the limit is passed', async () => {
    const text = jest.fn(() => 'é'.repeat(50));
    expect(
      await codeOf(
        untrusted('{{text}}'.repeat(100), { text: () => text() }, { limits: { outputBytes: 250 } }).render(),
      ),
    ).toBe('limit-output-bytes');
    expect(text).toHaveBeenCalledTimes(3);
  });

  test('does not wait for ever', async () => {
    expect(
      await codeOf(untrusted('{{a}}', { a: () => new Promise(() => {}) }, { limits: { timeMs: 20 } }).render()),
    ).toBe('limit-time');
  });

  test('is stopped in a process of 256 MB, whatever it multiplies', () => {
    const script = `
      const { Presenter, compile } = require('express-curly');
      const thousand = Array(1000).fill('x');
      class Page extends Presenter {
        static exposes = ['xs', 'slow', 'big', 'box'];
        static get nested() { return { x: Page, slow: Page, box: Page }; }
        xs() { return thousand; }
        async slow() { return thousand; }
        big() { return '<'.repeat(1e5); }
        box(block) { return [block(1), block(2)]; }
      }
      const nest = (open, close, inner, depth) => open.repeat(depth) + inner + close.repeat(depth);
      const partials = { self: '{{> self}}{{> self}}', twice: '{{yield}}{{yield}}', slots: '{{yield.a}}{{yield.a}}' };
      const sources = [
        nest('{{*xs}}', '{{/xs}}', '', 3),
        nest('{{*xs}}', '{{/xs}}', '{{big}}', 3),
        nest('{{*xs}}', '{{/xs}}', '{{$a}}b{{/a}}{{yield.a}}', 3),
        nest('{{*slow}}', '{{/slow}}', 'x', 3),
        nest('{{@box}}', '{{/box}}', 'x', 60),
        nest('{{< twice}}', '{{/twice}}', 'x', 60),
        nest('{{< twice}}', '{{/twice}}', '{{yield.a}}', 60),
        nest('{{< slots}}{{$a}}', '{{/a}}{{/slots}}', '{{*slow}}x{{/slow}}', 60),
        '{{> self}}',
      ];
      (async () => {
        for (const source of sources) console.log(await compile(source, Page, { untrusted: true, partials }).render().then(() => 'rendered', (error) => error.code ?? error));
      })();`;
    const lines = outputOf(project({ 'run.js': script }).link().node(['--max-old-space-size=256', 'run.js']))
      .trim()
      .split('\n');
    expect(lines).toEqual(Array(9).fill(expect.stringMatching(/^limit-/)));
  });
});

describe('every template', () => {
  test.each(['curly', 'mustache', 'natural'])('in %s is refused past sourceBytes', (syntax) => {
    expect(codesOf('é'.repeat(6), undefined, { syntax, limits: { sourceBytes: 11 } })).toEqual(['limit-source-bytes']);
    expect(codesOf('é'.repeat(6), undefined, { syntax, limits: { sourceBytes: 12 } })).toEqual([]);
  });

  test.each([
    ['curly', '{{#a?}}', '{{/a?}}'],
    ['mustache', '{{#a}}', '{{/a}}'],
    ['natural', '<div data-curly-if="a">', '</div>'],
  ])('in %s may nest 128 deep and no more', (syntax, open, close) => {
    const nested = (depth) => open.repeat(depth) + 'x' + close.repeat(depth);
    expect(compile(nested(128), showing({ a: true }), { syntax } as any).renderSync()).toContain('x');
    for (const depth of [129, 50_000])
      expect(codesOf(nested(depth), showing({ a: true }), { syntax })).toEqual(['limit-nesting']);
  });

  test('a misspelled limit is refused', () =>
    expect(() => compile('', { limits: { step: 1 } as any })).toThrow('Did you mean `steps`?'));
});
