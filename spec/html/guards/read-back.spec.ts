import { decodeHTML } from 'entities';
import { compile } from 'express-curly';
import { render } from '../../support/render';

function outcome(source, v) {
  const codes = [];
  const page = compile(source, { syntax: 'mustache', onWarning: ({ code }) => codes.push(code) });
  return { read: decodeHTML(page.renderSync({ v })), codes };
}
const inherited = (text) => `<p hx-vals:inherited='${text}'>`;
const CHILD = `<b hx-vals:append='k:1'>`;

test.each<[string, unknown]>([
  [`<b hx-vals='"n": {{v}}'>`, { a: 1, b: 2 }],
  [`<b hx-vals='"n": "{{v}}"'>`, 'C:\\x'],
  [`<b hx-headers='"n": "{{v}}"'>`, 'a\nb'],
  [`<b hx-vals='n:"{{v}}"'>`, '1.50'],
  [inherited('{"n": {{v}} }') + CHILD, ['a', 'role', 'b']],
  [inherited('{"n": "{{v}}"}') + CHILD, "O'Brien"],
  [inherited('n:"{{v}}"') + CHILD, 'a{b}'],
])('%s warns that %j would arrive changed', (source, v) => expect(outcome(source, v).codes).toEqual(['altered-value']));

test.each<[string, unknown, string]>([
  [inherited('{"n": {{v}} }'), ['red', 'green'], '["red","green"]'],
  [inherited('{"n": {{v}} }') + CHILD, 'Jane Doe', '"Jane Doe"'],
  [`<b hx-vals='\n {"n": "{{v}}"}'>`, 'Jane Doe', 'Jane Doe'],
  [`<b hx-vals='a:1 n:"Re: {{v}}"'>`, "it's", "it's"],
  [`<b hx-vals='n:{{v}}'>`, '12345678901234567890', `'"12345678901234567890"'`],
  ['<b hx-trigger="click from:{{v}}">', '(#a, #b)', '(#a, #b)'],
  ['<b hx-trigger="click target:{{v}}">', '{#a button}', '{#a button}'],
  ['<b x-target.push="item_{{v}}" x-merge="{{v}}" x-tooltip.raw="{{v}}">', 'a b', 'a b'],
  ['<b hx-loading-text="Saving {{v}}">', 'Jane Doe', 'Jane Doe'],
  ['<b x-target:dynamic="{{v}}" x-future="f({{v}})">', 'a', '"a"'],
  ['<script>max = {{v}}</script>', Infinity, 'null'],
])('%s prints %j with no warning', (source, v, spelling) =>
  expect(outcome(source, v)).toEqual({ read: source.replaceAll('{{v}}', spelling), codes: [] }),
);

test('JSON without braces keeps its escapes for htmx 2, and warns for htmx 4', () =>
  expect(outcome(`<b hx-vals='"n": "{{v}}"'>`, "O'Brien")).toEqual({
    read: `<b hx-vals='"n": "O\\u0027Brien"'>`,
    codes: ['altered-value'],
  }));

test.each(['x-future="{{v}}"', 'x-future="item-{{v}}"', 'hx-future="Saving {{v}}"'])(
  'a string that gains quotes in %s raises quoted-code',
  (attribute) => expect(outcome(`<b ${attribute}>`, 'a (1)').codes).toEqual(['quoted-code']),
);

test.each([
  ['hx-vals="{{v}}"', 'role'],
  ['hx-trigger="click from:{{v}}"', '(a from:body b)'],
  ['hx-trigger="click from:{{v}}"', '{a, load b}'],
])('%s refuses %j', (attribute, v) => expect(() => outcome(`<b ${attribute}>`, v)).toThrow('cannot stand'));

test.each([
  ['/docs/{{#v}}{{.}}/{{/v}}', '/docs/C%23/a/'],
  ['/docs{{#v}}/{{.}}{{/v}}/edit', '/docs/C%23/a/edit'],
  ['/{{#v}}{{.}}/{{/v}}', '/C%23/a/'],
  ['/docs{{#v}}/{{.}}{{/v}}', '/docs/C#/a'],
])('a loop in the link %s encodes only what is always between slashes', (link, expected) => {
  const [source, v] = [`<a href="${link}">`, ['C#', 'a']];
  expect(outcome(source, v).read).toBe(`<a href="${expected}">`);
  expect(render(source.replace('{{#', '{{*').replaceAll('v}}', 'parts}}'), { parts: v })).toBe(
    `<a href="${expected}">`,
  );
});
