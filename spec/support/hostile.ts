import fc from 'fast-check';
import { parseFragment } from 'parse5';
import { showing } from './render';

const joined = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((list) => list.join(''));

export const hostile = joined(
  [
    ...'"\'`<>&/\\=;:,-!$(){}[]*#?% \n\tax\u00a0\uFEFF\u2028\uFDD0\uFDD1é😀',
    ...[
      '</script>',
      '</style>',
      '</title>',
      '</textarea>',
      '<!--',
      '-->',
      '--!>',
      ']]>',
      '<img src=x>',
      '<script>',
      '${',
      '*/',
      '//',
      'lt;',
      '&quot;',
      '#58;',
    ],
    ...['javascript:', 'java', 'script:', 'data:text/html,', 'colon;', ' onclick=x ', '/script', 'url(', '__proto__'],
    ...['a:b', 'url(/a)', '"</style>"', "'>'"],
  ],
  6,
);

const VALUES = ['{{a}}', '{{b}}', '{{a}}', '{{b}}', '{{#on?}}{{a}}{{/on?}}', '{{*items}}{{.}}{{/items}}', '{{box:a}}'];
const NOISE = [
  ...'"\'`<>&/\\ =-:?#x',
  '<!--',
  '-->',
  '<script>',
  '</script>',
  '&quot;',
  '&#',
  'java',
  '//',
  '/*',
  '*/',
  'url(',
  ')',
  ', ',
  '<![CDATA[',
  ']]>',
  '<!--[if mso]>',
  '<![endif]-->',
  'top:',
  'tel:',
  '{{#on?}}"{{/on?}}',
  '{{^on?}}/{{/on?}}',
];
const inner = joined([...VALUES, ...VALUES, ...VALUES, ...NOISE], 4);
export const NAMES = [
  'title',
  'href',
  'SRC',
  'srcset',
  'onclick',
  'style',
  'action',
  'xlink:href',
  'hx-vals',
  'type',
  'hidden',
];
const attribute = fc
  .tuple(fc.constantFrom(...NAMES), fc.constantFrom('"', "'"), inner)
  .map(([name, quote, value]) => ` ${name}=${quote}${value}${quote}`);
const ELEMENTS = [
  'a',
  'img',
  'div',
  'script',
  'STYLE',
  'title',
  'textarea',
  'svg',
  'math',
  'mi',
  'foreignObject',
  'noscript',
  'xmp',
  'iframe',
  'template',
  'p',
  'pre',
];
export const { template } = fc.letrec((tie) => ({
  template: fc
    .array(fc.oneof({ maxDepth: 3 }, inner, tie('element'), tie('element')), { maxLength: 2 })
    .map((list) => list.join('')),
  element: fc
    .tuple(fc.constantFrom(...ELEMENTS), fc.array(attribute, { maxLength: 2 }), tie('template'))
    .map(([name, attributes, content]) => `<${name}${attributes.join('')}>${content}</${name}>`),
}));

export const presenterFor = (a, b, on = true) =>
  showing({ a, b, on, items: [a, b], box: (block) => block(1) }, { nested: { box: showing({ a }) } });

export function* elementsOf(node) {
  for (const child of (node.content ?? node).childNodes ?? []) {
    if (child.tagName) yield child;
    yield* elementsOf(child);
  }
}

export const structureOf = (page) =>
  [...elementsOf(parseFragment(page))].map(({ tagName, attrs }) => `${tagName}[${attrs.map(({ name }) => name)}]`);

export function schemesIn(page) {
  const attrs = [...elementsOf(parseFragment(page))].flatMap((element) => element.attrs);
  const urls = attrs.flatMap(({ name, value }) =>
    /^(href|src|action)$/.test(name)
      ? [value]
      : name === 'srcset'
        ? value.split(/\s*,\s+/).map((entry) => entry.replace(/^[\s,]+/, '').split(/\s/)[0])
        : [],
  );
  return urls.map((url) => (URL.canParse(url, 'https://a.test') ? new URL(url, 'https://a.test').protocol : 'https:'));
}
