import { Presenter, compile, html } from 'express-curly';
import fc from 'fast-check';
import { asInProduction } from '../support/environment';
import { failureOf, later, showing } from '../support/render';
import { seeded } from '../support/seeded';

asInProduction();

/** A list this long makes a loop hot in its first run. */
const many = (items, count = 1000) => Array.from({ length: count }, (_, index) => items[index % items.length]);

class Row extends Presenter.presents('row') {
  static get nested() {
    return { self: Self };
  }
  value() {
    return this.props.row;
  }
  cells() {
    return [this.props.row, 'c'];
  }
  laterCells() {
    return later(new Set([this.props.row]));
  }
  self() {
    return this.props.row;
  }
  twice(block) {
    return [block(1), block(2)];
  }
}
class Self extends Presenter.presents('self') {
  value() {
    return this.props.self;
  }
}
const pageOf = (rows) => showing({ rows }, { nested: { row: Row } });

/** Code that counts its steps never writes bytes, so it is the reference. */
test('a hot loop prints what plain code prints', async () => {
  const latin1 = fc.string({
    unit: fc.integer({ min: 0, max: 255 }).map((code) => String.fromCharCode(code)),
    maxLength: 70,
    size: 'max',
  });
  const urlLike = fc.string({ unit: fc.constantFrom(...'/:?#&\'"<%\\ a', 'https:', 'javascript:', '//') });
  const value = fc.oneof(
    latin1,
    urlLike,
    fc.string({ unit: 'binary' }),
    fc.double(),
    fc.integer(),
    fc.constantFrom(
      0,
      9,
      10,
      999_999_999,
      1e9,
      2 ** 31 - 1,
      2 ** 31,
      -0,
      null,
      true,
      false,
      5n,
      html`<b>&amp;</b>`,
      "'".repeat(64),
    ),
  );
  const piece = fc.oneof(
    latin1.map((text) => text.replace(/[<{&]/g, '.')),
    fc.constantFrom(
      ...[
        '東京',
        'x'.repeat(100),
        'y'.repeat(2048),
        'z'.repeat(2049),
        '1234567\xFF',
        '123456\xF8\x7F',
        '\0\0\0\0\0\0\0\x80',
      ],
      ...['{{value}}', '<i title="{{value}}">', '<a href="{{value}}">', '<a href="/a/{{value}}?q={{value}}">'],
      ...['<a href="{{value}}{{value}}">', '<i style="top: {{value}}">', '<script>a = {{value}}, "{{value}}"</script>'],
      ...['{{#value?}}y{{else}}n{{/value?}}', '{{*cells}}({{.}}){{/cells}}', '{{*later_cells}}({{.}}){{/later_cells}}'],
      ...['{{#later_cells?}}{{value}}{{/later_cells?}}', '{{self:value}}', '{{@twice}}{{.}}{{/twice}}', '{{> part}}'],
      '{{$a}}{{value}}{{/a}}',
    ),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 5 }), fc.array(value, { minLength: 1 }), async (pieces, values) => {
      const source = `<p>{{*rows}}${pieces.join('')}{{/rows}}</p>{{yield.a}}`;
      const [hot, plain] = await Promise.all(
        [undefined, { steps: 1e9 }].map((limits) =>
          compile(source, pageOf(many(values)), { limits, partials: { part: '[p]' } }).render(),
        ),
      );
      expect(hot).toBe(plain);
    }),
    seeded(200),
  );
});

test('a long list of short values is made into few strings', () => {
  const toString = jest.spyOn(Buffer.prototype, 'toString');
  const text = compile('{{*rows}}<li>{{value}}</li>{{/rows}}', pageOf(many(['a&b'], 7000))).renderSync();
  const pieces = toString.mock.calls.filter(([encoding]) => encoding === 'latin1');
  toString.mockRestore();
  expect(text).toBe('<li>a&amp;b</li>'.repeat(7000));
  expect(pieces).toHaveLength(2);
});

test('a method in a hot loop may render another one', () => {
  const inner = compile('{{*rows}}{{.}},{{/rows}}', showing({ rows: many([1]) }));
  const row = showing({ size: () => inner.renderSync().length });
  const outer = compile('{{*rows}}a{{size}};{{/rows}}', showing({ rows: many([1]) }, { nested: { row } }));
  expect(outer.renderSync()).toBe('a2000;'.repeat(1000));
});

test('a failure in a hot loop names its line, and leaves nothing for the next render', async () => {
  let rows = [...many(['private', '東京']), 'private', {}];
  const template = compile(
    '{{*rows}}-\n{{value}}{{/rows}}',
    pageOf(() => rows),
  );
  expect((await failureOf(template.render())).diagnostics).toMatchObject([{ code: 'invalid-value', line: 2 }]);
  rows = many(['a']);
  expect(template.renderSync()).toBe('-\na'.repeat(1000));
});
