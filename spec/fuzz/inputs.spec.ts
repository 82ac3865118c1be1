import { CurlyError, Presenter, compile, validate } from 'express-curly';
import fc from 'fast-check';
import { decodeEntry, encodeEntry } from '../../lib/cache/entry';
import { readSignature } from '../../lib/presenter/reflection/signature';
import { seeded } from '../support/seeded';
import { SYNTAXES, soup, sourcesIn } from './soups';

class Page extends Presenter {
  static get nested() {
    return { x: Page, box: Page, one: Page };
  }
  a() {
    return '<a>';
  }
  name() {
    return 'p';
  }
  xs() {
    return [1, 'b'];
  }
  async one() {
    return 1;
  }
  box(block) {
    return block(1);
  }
  t(key, { n = '' }) {
    return key + n;
  }
}

test.each(SYNTAXES)('any %s source gives a page, or faults with a place', async (syntax) => {
  const sources = sourcesIn(syntax);
  await fc.assert(
    fc.asyncProperty(
      sources,
      fc.oneof(fc.constant('{{yield}}'), sources),
      fc.constantFrom('html', 'html', 'json', 'xml'),
      fc.boolean(),
      async (source, p, format, trim) => {
        const options: any = { syntax, format, trim, onWarning() {}, partials: { p }, limits: { renderDepth: 4 } };
        let faults = validate(source, Page, options);
        if (faults.every(({ severity }) => severity === 'warning')) {
          faults = await compile(source, Page, options)
            .render()
            .then(
              () => [],
              (error) =>
                error instanceof CurlyError && error.diagnostics.length > 0 ? error.diagnostics : Promise.reject(error),
            );
        }
        for (const { line, column, file } of faults) {
          expect(line).toBeLessThanOrEqual((file === 'p' ? p : source).split(/\r\n?|\n/).length);
          expect(Math.min(line, column)).toBeGreaterThanOrEqual(1);
        }
      },
    ),
    seeded(3000),
  );
});

test('any function text gives a signature or none', () => {
  const pieces = [
    ..."(){}[],=:*#'`\n ",
    'a',
    'b',
    '...',
    '=>',
    'async ',
    'function ',
    'get ',
    'class ',
    '/*',
    '*/',
    't(',
    ') {}',
    '{ a, b = 1 }',
    '__rest(_a)',
    '__awaiter(this, arguments, ',
    'var { a } = _a;',
    '_a',
  ];
  fc.assert(
    fc.property(
      fc.oneof(
        soup(pieces),
        fc.tuple(soup(pieces, 4), soup(pieces, 4)).map(([head, body]) => `t(${head}) {${body}}`),
      ),
      (source) => {
        for (const { kind } of readSignature(source) ?? [])
          expect(['plain', 'attributes', 'rest', 'unusable']).toContain(kind);
      },
    ),
    seeded(5000),
  );
  expect(readSignature(`t(a = ${'('.repeat(100_000)}) {}`)).toBeUndefined();
});

test.each([{}, { tags: [['t', '1-a']] }])('any damaged entry with %j is a miss or a well-formed entry', (more) => {
  const extras: any = {
    parts: [
      ['live', 'a', 'text'],
      ['escaped', true, 'url', ['x']],
    ],
    fills: [['t', false, ['text', ['y']]]],
    code: [['v', 'd']],
    asked: [[null, true]],
    ...more,
  };
  const whole = encodeEntry('k', { text: 'text', extras, freshUntil: 5, usableUntil: Infinity });
  fc.assert(
    fc.property(
      fc.nat(whole.length),
      fc.nat(6),
      soup([...'[]{}",:019- \n', 'null', 'true', '"text"'], 4),
      (at, length, noise) => {
        const entry = decodeEntry('k', whole.slice(0, at) + noise + whole.slice(at + length));
        if (entry) expect(decodeEntry('k', encodeEntry('k', entry))).toEqual(entry);
      },
    ),
    seeded(5000),
  );
  fc.assert(
    fc.property(fc.anything(), (value) => void expect(decodeEntry('k', value)).toBeUndefined()),
    seeded(500),
  );
});
