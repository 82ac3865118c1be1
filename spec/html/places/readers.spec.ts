import { attributes, compile, html, raw, tag, verbatim } from 'express-curly';
import { engineWith } from '../../support/project';
import { later, render, showing } from '../../support/render';

const BIG = 9007199254740993n;
const quiet = { onWarning() {} };
const mso = (markup) => `<!--[if mso]>${markup}<![endif]-->`;

const TABLE: Array<[string, unknown, string]> = [
  ['<p style="{{v}}">', 'color: red; width:50%;', '<p style="color: red; width:50%;">'],
  ['<p style="top: 0; {{v}}">', 'a: b; c: url(//a.test); }', '<p style="top: 0; a: b; c: invalid;invalid">'],
  ['<p style="{{v}}: 0">', 'top', '<p style="top: 0">'],
  ['<p style="font: 1em {{v}}">', '"A; B", serif', '<p style="font: 1em &quot;A; B&quot;, serif">'],
  ['<style>a { {{v}} }</style>', 'content: "</b>"', '<style>a { content: "\\3c /b\\3e " }</style>'],
  ['<style>a { mask: {{v}} }</style>', "url('/a.png') top", "<style>a { mask: url('/a.png') top }</style>"],
  ['<style>a { mask: {{v}} }</style>', 'url(https://a.test/)', '<style>a { mask: invalid }</style>'],
  ['<style>a { mask: image-set({{v}}) }</style>', '"//a.test"', '<style>a { mask: image-set(invalid) }</style>'],
  ['<style>a { mask: image-set({{v}}) }</style>', '"\\2f/a.test"', '<style>a { mask: image-set(invalid) }</style>'],
  ['<style>@import {{v}};</style>', '"/a.css"', '<style>@import invalid;</style>'],
  ['<textarea rows="2">{{v}}</textarea>', '\r\na', '<textarea rows="2">\n\r\na</textarea>'],
  ['<PRE>{{v}}{{v}}</PRE>', '\na', '<PRE>\n\na\na</PRE>'],
  ['<pre>\n{{v}}</pre><pre><b>{{v}}</b></pre>{{v}}', '\n', '<pre>\n\n</pre><pre><b>\n</b></pre>\n'],
  ['<input checked="{{v}}" disabled=\'{{v}}\'>', false, '<input>'],
  ['<input a=b CHECKED = "{{v}}"/>', 0, '<input a=b />'],
  ['<a href="/{{v}}" hidden="{{v}}"id="a">', null, '<a href="/" id="a">'],
  ['<input checked="{{v}}" value="{{v}}">', true, '<input checked="true" value="true">'],
  ['<input checked="{{v}}">', '<', '<input checked="&lt;">'],
  ['<my-box open="{{v}}" hidden="{{v}}">', false, '<my-box open="false">'],
  ['<script>f({{v}}, {{v}}n)</script>', BIG, `<script>f("${BIG}", ${BIG}n)</script>`],
  ['<b onclick="1n-{{v}}n">', -BIG, `<b onclick="1n- -${BIG}n">`],
  ['<script>f({{v}}, {{v}}n)</script>', 5n, '<script>f(5, 5n)</script>'],
  ['<script type="application/json">{{v}}</script>', BIG, `<script type="application/json">"${BIG}"</script>`],
  ['<a href="/tags/{{v}}/edit">', 'C#?', '<a href="/tags/C%23%3F/edit">'],
  ['<a href="/{{v}}/{{v}}/">', '5%', '<a href="/5%25/5%25/">'],
  ['<a href="/{{v}}/{{v}}/">', 'a%20b', '<a href="/a%20b/a%20b/">'],
  ['<a href="/a/{{v}}/b">', 'c/d?e', '<a href="/a/c/d?e/b">'],
  ['<a href="/a/{{v}}">', 'b#c', '<a href="/a/b#c">'],
  ['<p style="mask: url(/{{v}}/a.png)">', 'C#', '<p style="mask: url(/C%23/a.png)">'],
  ['<a href="tel:{{v}}">', '*1/2#', '<a href="tel:*1/2%23">'],
  ['<a href="mailto:{{v}}">', 'a@b.test?bcc=c', '<a href="mailto:a@b.test%3Fbcc=c">'],
  ['<a href="sms:1&body={{v}}">', 'a&b', '<a href="sms:1&body=a%26b">'],
  ['<a href="data:text/csv,{{v}}">', '#,5%', '<a href="data:text/csv,%23,5%25">'],
  [mso('<v:rect href="https://e.test/?t={{v}}">'), 'a+b&c', mso('<v:rect href="https://e.test/?t=a%2Bb%26c">')],
  [mso('<a href="{{v}}">'), 'https://e.test/?a&b', mso('<a href="https://e.test/?a&amp;b">')],
  [mso('<td width={{v}} id=a><a href="?{{v}}">'), '5%', mso('<td width=5% id=a><a href="?5%25">')],
  [mso('<style>a{font-family:{{v}} }</style>'), '"A B"', mso('<style>a{font-family:"A B" }</style>')],
  [mso('{{v}}'), raw('<b>a</b>'), mso('<b>a</b>')],
  [mso('{{v}}'), raw('--><b>'), mso('--&gt;&lt;b&gt;')],
  ['<!-- <a href="?{{v}}"> -->', 'a b', '<!-- <a href="?a b"> -->'],
];

const live = (name) =>
  function (this: any) {
    return this.context.live(name);
  };

describe.each(TABLE)('%s with value %#', (source, v, expected) => {
  test('in Curly', () => expect(render(source, { v }, quiet)).toBe(expected));

  test('in Mustache', () => expect(compile(source, { syntax: 'mustache', ...quiet }).renderSync({ v })).toBe(expected));

  test('as an async value', async () =>
    expect(await compile(source, showing({ v: () => later(v) }), quiet).render()).toBe(expected));

  test('as a live value, on a miss and on a hit', async () => {
    const curly = engineWith({ page: source }, { page: showing({ v: live('v'), cacheKey: 1 }) }, quiet);
    await curly.render('page', { v: 'other' });
    expect(await curly.render('page', { v })).toBe(expected);
  });

  test.each(['{{one:v}}', '{{box:v}}'])('through %s', (spelling) => {
    const Inner = showing({ v });
    const Page = showing({ one: {}, box: (block) => block(1) }, { nested: { one: Inner, box: Inner } });
    expect(compile(source.replaceAll('{{v}}', spelling), Page, quiet).renderSync()).toBe(expected);
  });

  test('in html``', () => {
    const strings = source.split('{{v}}');
    expect(String(html(Object.assign(strings, { raw: strings }), ...strings.slice(1).map(() => v)))).toBe(expected);
  });
});

test('markup in a conditional comment that cannot be followed is still a comment', () => {
  const source = mso(`<a href="${'{{#v?}}x{{/v?}}{{#v?}}{{v}}{{/v?}}'.repeat(3)}"><script>{{*list}}({{/list}}{{v}}`);
  expect(render(source, { v: '&', list: [1] })).toBe(mso(`<a href="${'x&amp;'.repeat(3)}"><script>(&amp;`));
});

test('a natural template follows the same rules', () => {
  const source = '<textarea data-curly="text" data-curly-style="style">a</textarea>';
  expect(render(source, { text: '\na', style: 'top: 0; left: 0' }, { syntax: 'natural' })).toBe(
    '<textarea style="top: 0; left: 0">\n\na</textarea>',
  );
});

test('the builders follow the same rules', async () => {
  const style = 'background: url(data:image/png;base64,AAAA); font-family: "A"';
  expect(String(attributes({ style, checked: 0, value: 0 }))).toBe(
    `style="${style.replaceAll('"', '&quot;')}" value="0"`,
  );
  expect(String(tag('my-box', { open: 0 }))).toBe('<my-box open="0"></my-box>');
  expect(String(await tag('textarea', null, '', later('\na')))).toBe('<textarea>\n\na</textarea>');
  const page = showing({
    box() {
      return tag('input', { id: 'a', checked: this.context.live('v') });
    },
  });
  const curly = engineWith({ page: '{{box}}' }, { page });
  expect(await Promise.all([0, false, true, 1].map((v) => curly.render('page', { v })))).toEqual([
    '<input id="a">',
    '<input id="a">',
    '<input id="a" checked>',
    '<input id="a" checked="1">',
  ]);
});

test('a boolean attribute is left out where its context is absent', () => {
  const Page = showing({ todo: null }, { nested: { todo: showing({ done: true }) } });
  expect(compile('<input checked="{{todo:done}}">', Page).renderSync()).toBe('<input>');
});

test("the first line break of a loop is kept if it is a value's, and not if it is the template's", () => {
  expect(render('<pre>{{*v}}{{.}}{{/v}}</pre>', { v: ['\na', '\nb'] })).toBe('<pre>\n\na\nb</pre>');
  expect(render('<pre>{{*v}}\n{{.}}{{/v}}</pre>', { v: ['a', 'b'] })).toBe('<pre>\na\nb</pre>');
});

test.each([/a/, new Error('a'), { in: [new WeakMap()] }])('%p would be {} in a script, and is refused', (v) => {
  expect(() => render('<script>f({{v}})</script>', { v })).toThrow('which JSON cannot hold');
});

test('an error with fields, and a bigint in a JSON view, print as JSON has them', () => {
  expect(render('<script>f({{v}})</script>', { v: Object.assign(new Error(), { a: 1 }) })).toContain('f({"a":1})');
  expect(render('[{{v}}]', { v: BIG }, { format: 'json' })).toBe(`[${BIG}]`);
});

describe('warnings', () => {
  const codesFor = async (source, v) => {
    const codes = [];
    await compile(source, showing({ v }), { onWarning: ({ code }) => codes.push(code) }).render();
    return codes;
  };

  test.each([
    ['<b onclick="{{v}}">', 'f()'],
    ['<b @click=" {{v}}; ">', () => later('f()')],
    ['<b hx-on:click="{{v}}">', raw('f()')],
    ['<script type="module">\n{{v}}\n</script>', 'f()'],
    ['<b {{v}}>', attributes({ onclick: 'f()' })],
    ['{{v}}', tag('script', null, 'f()')],
    ['{{v}}', html`<b x-init="${'f()'}"></b>`],
  ])('%s with value %# raises quoted-code', async (source, v) =>
    expect(await codesFor(source, v)).toEqual(['quoted-code']),
  );

  test.each([
    ['<b :title="{{v}}" x-text="{{v}}" onclick="f({{v}})" onblur="a = {{v}}">', 'a'],
    ['<script type="application/json">{{v}}</script><script>a > {{v}}</script>', 'a'],
    ['<b onclick="{{v}}"><script>{{v}}</script>', verbatim('f()')],
    ['<b {{v}}>', attributes({ ':title': 'a', style: { top: 0 } })],
  ])('%s raises none', async (source, v) => expect(await codesFor(source, v)).toEqual([]));

  test.each([['top: }'], [{ top: '}' }], [{ '}': 0 }]])('the style %j raises replaced-value', async (style) =>
    expect(await codesFor('<b {{v}}>', attributes({ style }))).toEqual(['replaced-value']),
  );
});
