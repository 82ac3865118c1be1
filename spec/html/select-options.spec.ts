import { html, selectOptions } from 'express-curly';

class Id {
  constructor(private readonly text) {}
  toString() {
    return this.text;
  }
}
class Author {
  constructor(
    readonly id,
    readonly first,
  ) {}
  name() {
    return `${this.first} <X>`;
  }
  toString() {
    return this.first;
  }
}
const authors = [new Author(new Id('a'), 'A'), new Author(new Id('b'), 'B')];
const short = (markup) => String(markup).replaceAll('<option value=', '').replaceAll('</option>', ';');

test.each([
  [['a"', 0], { selected: '0' }, '"a&quot;">a&quot;;"0" selected>0;'],
  [new Set([1, 2]), { selected: [1, '2'] }, '"1" selected>1;"2" selected>2;'],
  [['', 'null'], { selected: null }, '"">;"null">null;'],
  [[{ value: 1, label: html`&nbsp;a` }], undefined, '"1">&nbsp;a;'],
  [authors, { value: 'id', label: 'name', selected: new Id('b') }, '"a">A &lt;X&gt;;"b" selected>B &lt;X&gt;;'],
  [authors, { value: 'id', label: (one) => one.first, selected: [authors[0]] }, '"a" selected>A;"b">B;'],
  [null, undefined, ''],
])('selectOptions(%j, %j)', (items: any, options: any, expected) =>
  expect(short(selectOptions(items, options))).toBe(expected),
);

test.each([
  [[{ id: 1 }], undefined, 'without the member `value`'],
  [[{ name: 1 }], { value: 'nmae' }, 'Did you mean `name`'],
  [[{ id: {} }], { value: 'id' }, 'an object as a value'],
  ['abc', undefined, 'a string as the items'],
  [Promise.resolve([]), undefined, 'await'],
  [[], { text: 'name' }, '`text`'],
])('selectOptions(%j, %j) is refused', (items: any, options: any, message) =>
  expect(() => selectOptions(items, options)).toThrow(message),
);
