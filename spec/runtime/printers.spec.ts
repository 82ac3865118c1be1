import { compile, html, raw } from 'express-curly';
import { engineWith } from '../support/project';
import { failureOf, later, render, showing } from '../support/render';

class Id {
  toString() {
    return 'a&b';
  }
}
class BoldId extends Id {}
const printers: any = [
  [Id, String],
  [BoldId, (id) => html`<b>${String(id)}</b>`],
  [Date, (date, { locals }) => `${locals.lang}:${date.getTime()}`],
];
const values = {
  id: new Id(),
  bold: new BoldId(),
  date: new Date(5),
  list: () => [new Id(), [later(new Date(5))]],
  url: new URL('https://e.test/?a&b'),
  live() {
    return this.context.live('id');
  },
};

test.each([
  ['curly', '{{id}} {{bold}} {{date}}', 'a&amp;b <b>a&amp;b</b> de:5'],
  ['curly', '{{list}} {{live}}', 'a&amp;bde:5 a&amp;b'],
  ['curly', '<a href="/?q={{id}}"><a href="{{url}}">', '<a href="/?q=a%26b"><a href="https://e.test/?a&amp;b">'],
  ['curly', '<script>a({{date}}, "{{date}}")</script>', '<script>a("1970-01-01T00:00:00.005Z", "de:5")</script>'],
  ['mustache', '{{#id}}{{id}} {{{.}}}{{/id}}{{#url}}{{date}}{{/url}}', 'a&amp;b a&bde:5'],
  ['natural', '<p data-curly-title="id" data-curly="date"></p>', '<p title="a&amp;b">de:5</p>'],
] as const)('printers serve the %s %s', async (syntax, source, expected) =>
  expect(await compile(source, showing(values), { syntax, printers }).render({ lang: 'de', id: new Id() })).toBe(
    expected,
  ),
);

test('printers serve the data', async () => {
  const curly = engineWith({ page: '{{id}}{{date}}{{url}}' }, { page: showing(values) }, { printers });
  expect(await curly.data('page', { lang: 'de' })).toEqual({ id: 'a&b', date: 'de:5', url: 'https://e.test/?a&b' });
});

test('a URL needs none, and its scheme is still checked', () =>
  expect(render('{{a}}<a href="{{b}}">', { a: values.url, b: new URL('javascript:x') }, { onWarning() {} })).toBe(
    'https://e.test/?a&amp;b<a href="about:invalid">',
  ));

test('their code is part of the key', async () => {
  const entries = new Map();
  const cache = { get: (key) => entries.get(key), set: (key, text) => entries.set(key, text) };
  const Page = showing({ ...values, cacheKey: 1 });
  expect(await compile('{{id}}', Page, { cache, printers: [[Id, () => 'one']] }).render()).toBe('one');
  expect(await compile('{{id}}', Page, { cache, printers: [[Id, () => raw('two')]] }).render()).toBe('two');
});

test.each([(id) => id, async () => ({}), () => [() => 1]])(
  'one that gives something unprintable is named',
  async (print: any) => {
    const error = await failureOf(compile('a {{id}}', showing(values), { printers: [[Id, print]] }).render());
    expect(error.diagnostics).toMatchObject([{ column: 5, message: expect.stringContaining('The printer of Id') }]);
  },
);

test.each([[[Date, String]], [[[Date]]], [[['Date', String]]], [{ Date: String }]])('%j is refused', (given: any) =>
  expect(() => compile('', { printers: given })).toThrow('pairs of a class and a function'),
);
