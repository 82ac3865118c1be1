import { Presenter, compile, validate } from 'express-curly';
import { parse, serialize } from 'parse5';
import { engineWith } from '../support/project';
import { showing } from '../support/render';

class Item extends Presenter.presents('item') {
  static delegates = { item: ['name', 'url', 'done'] };
}
const items = [
  { name: 'a<', url: '/a?b&c', done: true },
  { name: 'b', url: 'javascript:x', done: false },
];
const Page = showing(
  { title: 'T&', items, item: items[0], on: true, off: false, nothing: null, zero: 0, t: (key) => key },
  { nested: { item: Item } },
);

test.each([
  ['<h1 data-curly="title">Sample <b>text</b></h1>', '<h1>T&amp;</h1>'],
  ['<p data-curly="t.a.b"></p><p data-curly="item:name">x</p>', '<p>a.b</p><p>a&lt;</p>'],
  ['<p data-curly-if="on?">a</p><p data-curly-if="off">b</p><p data-curly-unless="off?">c</p>', '<p>a</p><p>c</p>'],
  ['<ul><li data-curly-each="items" data-curly="name">x<li data-curly-sample>y</ul>', '<ul><li>a&lt;<li>b</ul>'],
  ['<tr data-curly-each="items"><td data-curly="name">x</td></tr>', '<tr><td>a&lt;</td></tr><tr><td>b</td></tr>'],
  ['<div data-curly-with="item"><i data-curly-replace="name">x</i></div>', '<div>a&lt;</div>'],
  [
    '<a data-curly-each="items" href="#" class=k data-curly-href="url">x</a>',
    '<a href="/a?b&amp;c" class=k>x</a><a href="about:invalid" class=k>x</a>',
  ],
  ['<img alt="x" data-curly-alt="nothing" data-curly-title="off" data-curly-width="zero">', '<img width="0">'],
  ['<input data-curly-checked="on" data-curly-disabled="off">', '<input checked>'],
  [
    '<svg viewBox="0" data-curly-viewBox="zero"><text data-curly="title"></text></svg>',
    '<svg viewBox="0"><text>T&amp;</text></svg>',
  ],
  ['<script data-curly="title"></script>', '<script>"T\\u0026"</script>'],
  ['<template><b data-curly="title">x</b></template>', '<template><b>T&amp;</b></template>'],
  [
    "<!DOCTYPE html>\n<HTML><!-- {{x}} --><Body  a='1'   DATA-CURLY-ID=zero>&copy; {{title}}<br/>",
    '<!DOCTYPE html>\n<HTML><!-- {{x}} --><Body  a=\'1\'   ID="0">&copy; {{title}}<br/>',
  ],
])('%s', (source, expected) => expect(compile(source, Page, { syntax: 'natural' }).renderSync()).toBe(expected));

test.each([
  ['<p>\n<b data-curly="titel">x</b>', 'unknown-reference', 2, 16],
  ['<input data-curly="title">', 'syntax', 1, 8],
  ['<iframe data-curly-srcdoc="title"></iframe>', 'unsafe-place', 1, 28],
])('%j is a %s at %d:%d', (source, code, line, column) => {
  expect(validate(source, Page, { syntax: 'natural' })).toMatchObject([{ code, line, column }]);
});

describe('the three syntaxes', () => {
  const pages = {
    curly:
      '<h1>{{title}}</h1><ul>{{*items}}<li><a href="{{url}}">{{name}}</a>{{#done?}}<b>done</b>{{/done?}}</li>{{/items}}</ul>',
    mustache:
      '<h1>{{title}}</h1><ul>{{#items}}<li><a href="{{url}}">{{name}}</a>{{#done}}<b>done</b>{{/done}}</li>{{/items}}</ul>',
    natural:
      '<h1 data-curly="title">x</h1><ul><li data-curly-each="items"><a href="#" data-curly-href="url" data-curly="name">x</a><b data-curly-if="done">done</b></li></ul>',
  };

  test.each(Object.entries<any>(pages))('%s gives the same DOM', (syntax: any, source) => {
    const expected =
      '<h1>T&amp;</h1><ul><li><a href="/a?b&amp;c">a&lt;</a><b>done</b></li><li><a href="about:invalid">b</a></li></ul>';
    expect(serialize(parse(compile(source, Page, { syntax }).renderSync()))).toBe(serialize(parse(expected)));
  });

  const layouts = {
    curly: '<main>{{yield}}</main>',
    mustache: '<main>{{yield}}</main>',
    'curly.html': '<main data-curly="yield">x</main>',
  };
  const views = {
    curly: '<p>{{> part}}</p>',
    mustache: '<p>{{> part}}</p>',
    'curly.html': '<p data-curly="> part">x</p>',
  };
  const parts = { curly: '{{title}}', mustache: '{{title}}', 'curly.html': '<i data-curly-replace="title">x</i>' };
  const endings = Object.keys(layouts);

  test.each(endings.flatMap((a) => endings.flatMap((b) => endings.map((c) => [a, b, c]))))(
    'a %s layout holds a %s view with a %s partial',
    async (a, b, c) => {
      const curly = engineWith(
        { [`layouts/application.${a}`]: layouts[a], [`view.${b}`]: views[b], [`part.${c}`]: parts[c] },
        { part: Page },
      );
      expect(await curly.render('view')).toBe('<main><p>T&amp;</p></main>');
    },
  );
});

test('a long template keeps its places', () => {
  const row = '<p class="é😀" data-curly="zero">sample</p>\r\n';
  expect(compile(row.repeat(5000), Page, { syntax: 'natural' }).renderSync()).toBe(
    '<p class="é😀">0</p>\r\n'.repeat(5000),
  );
});

test('a tag with endless attributes is refused', () => {
  const source = `\n<p ${Array.from({ length: 100_000 }, (_, n) => `a${n}`).join(' ')}>`;
  expect(validate(source, Page, { syntax: 'natural' })).toMatchObject([{ code: 'limit-nesting', line: 2 }]);
});
