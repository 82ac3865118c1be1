import { CurlyError, Presenter, compile, validate } from 'express-curly';
import fc from 'fast-check';
import { decodeEntry, encodeEntry } from '../../lib/cache/entry';
import { readSignature } from '../../lib/presenter/reflection/signature';
import { seeded } from '../support/seeded';

const soup = (pieces, maxLength = 16) =>
  fc
    .array(
      fc.oneof(
        { weight: 12, arbitrary: fc.constantFrom(...pieces) },
        { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 2 }) },
      ),
      { maxLength, size: 'max' },
    )
    .map((list) => list.join(''));

class Page extends Presenter {
  static get nested() {
    return { x: Page, box: Page, one: Page };
  }
  a() {
    return '<a>';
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

const MARKUP = [
  ...'<>"\'`=/\\&- \n\0',
  ...[
    '<a href="',
    '<b ',
    ' onclick="',
    ' style="',
    ' srcset="',
    '">',
    '<script>',
    '</script>',
    '<style>',
    '</style>',
    '<svg>',
    '</svg>',
    '<math>',
    '<title>',
    '<!--',
    '-->',
  ],
  ...[
    '<![CDATA[',
    '<table>',
    '<tr>',
    '<td>',
    '<p>',
    '</p>',
    '</b>',
    '<li>',
    '<template>',
    '<select>',
    '<body ',
    '<html ',
    '</body>',
    '<frameset ',
    'url(',
    '/*',
    '${',
    '&#x',
  ],
];
const pairs = (opening, ...names) =>
  names.flatMap((name) => [`{{${opening}${name}}}`, `{{/${name}}}`, `{{${opening}${name}}}{{a}}{{/${name}}}`]);
const TAGS = {
  curly: [
    ...[
      '{{',
      '}}',
      '{{{',
      ...'#^*@/><$%!?.:',
      '{{a}}',
      '{{.}}',
      '{{else}}',
      '{{yield}}',
      '{{yield.f}}',
      '{{t.k n=1}}',
      '{{box:a}}',
      '{{one:box:a}}',
      '{{> p}}',
      '{{> p a=@a}}',
      '{{> p a=@yield}}',
    ],
    ...[
      ...pairs('#', 'a?', 'one:a?', 'yield.f?', '.?'),
      ...pairs('*', 'xs', 'box:xs', '.', 'yield'),
      ...pairs('@', 'box', 'one', '.'),
      ...pairs('<', 'p'),
      ...pairs('$', 'f'),
      ...pairs('%', 'g'),
    ],
  ],
  mustache: [
    '{{',
    '}}',
    '{{{',
    '}}}',
    ...'#^/>&!=.\uFEFF',
    '{{a}}',
    '{{{a}}}',
    '{{.}}',
    '{{a.b}}',
    '{{yield}}',
    '{{> p}}',
    '\n  {{> p}}\n',
    '{{=| |=}}',
    '|a|',
    '{{=',
    '=}}',
    ...pairs('#', 'a', 'xs', 'one', '.', 'yield', 'box'),
    ...pairs('^', 'a'),
  ],
  natural: ['a', 'xs', 'one:a', '> p', '< p', '$ f', '% g', '.', ''].flatMap((value) =>
    ['', '-if', '-each', '-with', '-replace', '-href', '-sample', '-checked', '-'].flatMap((kind) => [
      ` data-curly${kind}="${value}"`,
      `<b data-curly${kind}="${value}">`,
    ]),
  ),
};

test.each(Object.keys(TAGS))('any %s source gives a page, or faults with a place', async (syntax) => {
  const tags = TAGS[syntax];
  const sources = fc.oneof(soup([...tags, ...MARKUP]), soup([...tags, ...MARKUP], 5), soup(tags, 6));
  await fc.assert(
    fc.asyncProperty(
      sources,
      fc.oneof(fc.constant('{{yield}}'), sources),
      fc.constantFrom('html', 'html', 'json', 'xml'),
      async (source, p, format) => {
        const options: any = { syntax, format, partials: { p }, limits: { renderDepth: 4 } };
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

test('any damaged entry is a miss or a well-formed entry', () => {
  const extras: any = {
    parts: [
      ['live', 'a', 'text'],
      ['escaped', true, 'url', ['x']],
    ],
    fills: [['t', false, ['text', ['y']]]],
    code: [['v', 'd']],
    asked: [[null, true]],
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
