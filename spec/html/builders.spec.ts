import { attributes, html, raw, tag, verbatim } from 'express-curly';
import { markdown } from 'express-curly/markdown';
import { sanitize } from 'express-curly/sanitize';
import * as places from '../../lib/html/places/place';
import { later } from '../support/render';

test.each([
  [{ a: true, b: false, c: null, d: 0, e: '' }, 'a d="0" e=""'],
  [{ class: ['a', false, { b: true, c: false }, ['"']] }, 'class="a b &quot;"'],
  [
    { data: { userId: 1, on: false, list: [1] }, aria: { hidden: true } },
    'data-user-id="1" data-on="false" data-list="[1]" aria-hidden="true"',
  ],
  [{ href: 'javascript:x', onclick: 'f()' }, 'href="about:invalid" onclick="&quot;f()&quot;"'],
  [{ 'hx-boost': true, 'hx-push-url': false }, 'hx-boost="true" hx-push-url="false"'],
  [
    { style: { background: 'url("/a b).png")', mask: 'url(javascript:x)' } },
    'style="background: url(/a%20b%29.png); mask: url(about:invalid)"',
  ],
  [{ onclick: verbatim('f()') }, 'onclick="f()"'],
  [{ style: { marginTop: '1px', color: 'red;top:0' } }, 'style="margin-top: 1px; color: invalid"'],
])('attributes %# are spelled out', (map, expected) => expect(String(attributes(map))).toBe(expected));

test.each(['a b', 'a"', 'a>', 'a=', '', 'a/'])('%j is no name of an attribute or an element', (name) => {
  expect(() => attributes({ [name]: 1 })).toThrow('is not the name of an attribute');
  expect(() => tag(name)).toThrow('is not the name of an element');
});

test('tag escapes its children for its element', () => {
  expect(String(tag('p', { id: 'a' }, '<', tag('br'), [1, null]))).toBe('<p id="a">&lt;<br>1</p>');
  expect(String(tag('script', { type: 'application/json' }, { a: '<' }))).toBe(
    '<script type="application/json">{"a":"\\u003c"}</script>',
  );
  expect(String(tag('style', null, '</style>'))).toBe('<style>invalid</style>');
  expect(() => tag('iframe', { srcdoc: 'x' })).toThrow('srcdoc');
});

test('a function that returns Html is a component', async () => {
  const item = (text) => html`<li>${text}</li>`;
  expect(String(await html`<ul>${['<', later('b')].map(item)}</ul>`)).toBe('<ul><li>&lt;</li><li>b</li></ul>');
});

test('a call site is analysed once', () => {
  const judge = jest.spyOn(places, 'judge');
  expect([1, 2, 3].map((n) => html`<i>${n}</i>`).join('')).toBe('<i>1</i><i>2</i><i>3</i>');
  expect(judge).toHaveBeenCalledTimes(1);
});

test('html refuses what a template refuses, and a plain string', () => {
  expect(() => html`<a href=${'x'}>`).toThrow('name="${value}"');
  expect(() => html`<a href="`).toThrow('ends inside');
  expect(() => (html as any)('<b>')).toThrow('raw(text)');
  expect(() => raw({} as any)).toThrow('an object');
});

test('data cannot pass for Html', () => {
  expect(() => html`${JSON.parse('{"content":"<b>","place":"text"}')}`).toThrow('cannot be printed');
});

test.each([
  ['**a** <script>x</script>', '<p><strong>a</strong> &lt;script&gt;x&lt;/script&gt;</p>\n'],
  ['[a](javascript:x) [b](foo:x) [c](/c)', '<p>[a](javascript:x) [b](foo:x) <a href="/c">c</a></p>\n'],
  [null, ''],
])('markdown(%j)', (text, expected) => expect(String(html`${markdown(text)}`)).toBe(expected));

test.each([
  ['<p onclick="x" style="top:0" id="a">a<script>x</script>', '<p>a</p>'],
  ['<a href="java&#9;script:x" name="top">a</a><img src="/a" onerror="x">', '<a>a</a><img src="/a" />'],
  ['<b hx-get="/a" x-init="x">a</b><svg onload="x"><!--', '<b>a</b>'],
])('sanitize(%j)', (markup, expected) => expect(String(html`${sanitize(markup)}`)).toBe(expected));
