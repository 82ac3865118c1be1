import { Presenter, attributes, compile, memoryStore, raw, validate } from 'express-curly';
import Mustache from 'mustache';
import { parse, serialize } from 'parse5';
import { showing } from '../support/render';

const template = (source, options = {}) => compile(source, { syntax: 'mustache', onWarning() {}, ...options });
const render = (source, data, options = {}) => template(source, options).renderSync(data);
const faultsOf = (source) => validate(source, { syntax: 'mustache' });
const parsed = (page) => serialize(parse(page));

const EACH = '<a {{#attrs}} {{key}}="{{value}}"{{/attrs}}>';
const LINK = '{{#url}}<a href="{{url}}"{{/url}}{{^url}}<button{{/url}} class="b">';
const pairs = (map) => ({ attrs: Object.entries(map).map(([key, value]) => ({ key, value })) });

test.each<[string, object]>([
  [EACH, pairs({ id: 'a"b', href: '/a?b=1&c=2', style: 'color:red', 'data-n': 0, title: null, lang: true })],
  ['<a{{#attrs}} {{key}} = \'x "{{value}}" &amp;\'{{/attrs}}>', pairs({ id: '&lt;', title: "'" })],
  ['<a {{#attrs}}{{key}}="{{value}}"{{/attrs}}id="z">', pairs({ title: 'a', lang: 'b' })],
  ['<a data-{{k}}="1" {{k}}-{{k}}="{{#on}}{{k}}{{/on}}" aria-{{k}} x{{k}}y="">', { k: 'b', on: true }],
  ['<a {{k}}="{{{v}}}">', { k: 'title', v: 'a&amp;b' }],
  ['<input {{a}} {{b}}>', { a: 'required disabled', b: '' }],
  ['<body {{{a}}}>', { a: 'class="a" id=b hidden title=\'&amp;"\' alt=""' }],
  ['<p id="a"{{{a}}}{{{b}}}{{{c}}}>', { a: 'lang="en"', b: '', c: ' dir="ltr"' }],
  ['<input {{{a}}}">', { a: 'id="a"' }],
  ['<a {{{a}}}>', { a: `hx-vals='{"a":1}'` }],
  ['<input {{#on}}checked{{/on}}{{{a}}}>', { on: true, a: ' id="a"' }],
  ['<svg {{#all}}{{{.}}} {{/all}}/>', { all: ['viewBox="0 0 1 1"', 'id="a"'] }],
  ...['/a', '', [], ['x']].flatMap((url): Array<[string, object]> => [
    [LINK, { url }],
    ['{{^url}}<button{{/url}}{{#url}}<a href="{{.}}"{{/url}} class="b">', { url }],
    ['{{#url}}<a{{/url}}\n  {{^url}}<button{{/url}} class="b">', { url }],
    ['<{{#url}}a{{/url}}{{^url}}b{{/url}}>x</{{#url}}a{{/url}}{{^url}}b{{/url}}>y', { url }],
  ]),
  ['{{#a}}{{.}}{{/a}}{{^a}}none{{/a}}|{{#a}}{{.}}{{/a}} {{^a}}none{{/a}}', { a: [1, 2] }],
  ['<a href="/s?{{{q}}}"><a href="{{u}}#{{{q}}}">', { u: '/a', q: 'a=1&b=%20&amp;c=/d' }],
  ['<style>{{{css}}} @media print { {{{css}}} }</style>', { css: 'a>b{color:red;content:"&"}' }],
  ['<script type="text/template">{{{tpl}}}</script>', { tpl: '<b title="&amp;"><!-- a --><%= b %></b>' }],
])('%s gives the page of mustache.js for %j', async (source, data) => {
  const expected = parsed(Mustache.render(source, data));
  expect(parsed(render(source, data))).toBe(expected);
  const later = Object.fromEntries(Object.entries(data).map(([name, value]) => [name, Promise.resolve(value)]));
  expect(parsed(await template(source).render(later))).toBe(expected);
});

describe('a name that comes from data', () => {
  test.each([
    ['HREF', 'javascript:f()', 'HREF="about:invalid"'],
    ['onclick', 'f()', 'onclick="&quot;f()&quot;"'],
    ['style', 'top:url(//a.test)', 'style="top:invalid"'],
  ])('picks the escaper of %s', (key, value, expected) => {
    expect(render('<a {{key}}="{{value}}">', { key, value })).toBe(`<a ${expected}>`);
    expect(render('<a {{key}}="{{value}}{{none}}">', { key, value })).toBe(`<a ${expected}>`);
    expect(render('<a {{{a}}}>', { a: `${key}="${value}"` })).toBe(`<a ${expected.replace('HREF', 'href')}>`);
  });

  test('leaves out a boolean attribute that is off', () =>
    expect(render(EACH, pairs({ hidden: false }))).not.toContain('hidden'));

  test.each([
    ['<a {{v}}="1">', 'a onclick', 'not the name'],
    ['<a {{v}}="1">', 'onclick=f()', 'not the name'],
    ['<a {{v}}="1">', '', 'not the name'],
    ['<a {{v}}="1">', 'größe', 'ASCII letters'],
    ['<a {{v}}>', 'id="a"', 'not the name'],
    ['<iframe {{v}}="1"></iframe>', 'srcdoc', 'srcdoc'],
    ['<script {{v}}="module" type="text/plain"></script>', 'type', 'cannot come from data'],
    ['<a {{{v}}}>', 'id="a"><b', 'end their tag'],
    ['<a {{{v}}}>', 'id="a', 'leave a quote open'],
  ])('is refused in %s for %j', (source, v, message) => expect(() => render(source, { v })).toThrow(message));

  test.each(['<a {{k}}={{v}}>', '<a {{k}}="a"="b">', '<a {{k}}="{{#v}}"{{/v}}">', '<a{{{k}}}>'])(
    'does not let %s compile',
    (source) => expect(faultsOf(source)[0].code).toBe('unsafe-place'),
  );

  test('is still refused in Curly', () =>
    expect(validate('<a {{k}}="1">', showing({ k: 'a' }))[0].code).toBe('unsafe-place'));

  test('follows a live value through the cache', async () => {
    class Page extends Presenter {
      cacheKey() {
        return 'page';
      }
      name() {
        return this.context.live('name');
      }
      list() {
        return this.context.live('list');
      }
    }
    const page = compile('<a {{name}}="{{name}}" {{{list}}}>', Page, { syntax: 'mustache', cache: memoryStore() });
    for (const name of ['id', 'title', 'id'])
      expect(await page.render({ name, list: `lang=${name}` })).toBe(`<a ${name}="${name}" lang="${name}">`);
  });

  test('may be given by attributes() or raw()', () =>
    expect(render('<a {{a}} {{{b}}}>', { a: attributes({ id: 'a' }), b: raw('lang=en') })).toBe(
      '<a id="a" lang="en">',
    ));
});

describe('a section next to its inverted section', () => {
  test.each([LINK, '{{^url}}a{{/url}}{{#url}}b{{/url}}'])('reads the name of %s once', (source) => {
    const url = jest.fn(() => '');
    render(source, { url });
    expect(url).toHaveBeenCalledTimes(1);
  });

  test.each([null, [], false])('calls the presenter in the inverted section for %j', (url) => {
    const Page = showing({ url, label: 'x' });
    expect(compile('{{#url}}a{{/url}}{{^url}}{{label}}{{/url}}', Page, { syntax: 'mustache' }).renderSync()).toBe('x');
  });

  test('does not repeat a tag that it leaves open', () =>
    expect(() => render(LINK, { url: ['/a', '/b'] })).toThrow('cannot be repeated'));

  test('takes no section function where it leaves a tag open', () =>
    expect(() => render(LINK, { url: () => () => '' })).toThrow('section function'));
});

describe('three braces', () => {
  test.each<[string, unknown]>([
    ['<input required{{{a}}}>', ' id="a" title="&quot;"'],
    ['<input required{{{a}}}{{{none}}} lang="en">', '\nid=a'],
    ['<input required{{{a}}}>', ''],
    ['<input data-{{{a}}}>', 1],
    ['<script async{{{a}}}></script>', ' nonce="x"'],
  ])('go on from the name in %s for %j', async (source, a) => {
    const expected = parsed(Mustache.render(source, { a }));
    expect(parsed(render(source, { a }))).toBe(expected);
    expect(parsed(await template(source).render({ a: Promise.resolve(a) }))).toBe(expected);
  });

  test('go on from the name under the rules of a string of attributes', () => {
    const source = '<a download{{{a}}}>';
    expect(render(source, { a: ' href="javascript:f()"' })).toBe('<a download href="about:invalid">');
    expect(render(source, { a: attributes({ id: 'a' }) })).toBe('<a download id="a">');
    expect(() => render(source, { a: ' id="a"' }, { untrusted: true })).toThrow('not the name');
  });

  test.each([
    ['/s?{{{a}}}', 'a=1&reg_id=3&not_before=2&amp;copy', '/s?a=1&reg_id=3&not_before=2&copy'],
    ['{{u}}?{{{a}}}', 'a=1&reg_id=3', '/s?a=1&reg_id=3'],
    ['/s?a=1&{{{a}}}', 'reg_id=3', '/s?a=1&reg_id=3'],
  ])('read only references with a semicolon in %s', (href, a, url) =>
    expect(parsed(render(`<a href="${href}">`, { u: '/s', a }))).toContain(`"${url.replaceAll('&', '&amp;')}"`),
  );

  test('cannot end a style', () =>
    expect(render('<style>{{{a}}}</style>', { a: 'a{content:"</STYLE>"}' })).toBe(
      '<style>a{content:"<\\/STYLE>"}</style>',
    ));

  test('are refused for a style sheet that ends in a string', () =>
    expect(() => render('<style>{{{a}}}</style>', { a: 'a{content:"' })).toThrow('ends inside'));

  test.each([
    ['a <', 'a &lt;'],
    ['<b></scr', '<b>&lt;/scr'],
    ['<SCRIPT></script>', '&lt;SCRIPT>&lt;/script>'],
    ['<!-- a --><!-- <!--', '<!-- a -->&lt;!-- &lt;!--'],
  ])('cannot move the end of a script with %s', (a, text) =>
    expect(render('<script type="text/plain">{{{a}}}</script>', { a })).toBe(
      `<script type="text/plain">${text}</script>`,
    ),
  );

  test('give an untrusted template nothing more than two', () => {
    const source = '<a href="?{{{a}}}"><style>{{{a}}}</style><script type="text/x">{{{a}}}</script>';
    const data = { a: 'a{b:c}<b>&' };
    expect(render(source, data, { untrusted: true })).toBe(render(source.replaceAll('{{{a}}}', '{{a}}'), data));
    expect(() => render('<a {{{a}}}>', { a: 'id="a"' }, { untrusted: true })).toThrow('where attributes belong');
  });
});

test.each(['{{#a}}<a href="{{/a}}">', '<a {{#a}}href{{/a}}{{^b}}x{{/b}}{{c}}="">', '<{{a}}>'])(
  'the hint for %s is Mustache that compiles',
  (source) => {
    const { hint } = faultsOf(source)[0];
    expect(hint).not.toMatch(/else|\?\}\}/);
    expect(faultsOf(/: (.*[>}])\./.exec(hint!)![1])).toEqual([]);
  },
);
