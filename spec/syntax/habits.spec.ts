import { Presenter, compile, validate } from 'express-curly';
import { render, showing } from '../support/render';

const Page = showing({ v: 'V', handle: '', books: [], link: ({ user }) => user });
const partials = { table: compile('{{yield}}', class extends Presenter.presents('rows', 'books') {}) };
const findings = (source) => validate(source, Page, { partials });

test.each([
  ['\\{{v}}', 'write {{{'],
  ['<p>\\{{#v?}}a{{/v?}}</p>', 'write {{{'],
  ['{{link user=@handle}}', '{{> link user=@handle}}'],
  ['{{#link? user=@handle}}a{{/link?}}', 'user="@handle"'],
  ['{{> table books=books}}', 'books=@books'],
])('%s gets a warning with our spelling', (source, spelling) => {
  expect(findings(source)).toMatchObject([{ severity: 'warning', hint: expect.stringContaining(spelling) }]);
});

test.each([
  ['{{< table rows=@books}}<td>{{.}}</td>{{/table}}', '{{*books}}…{{/books}}'],
  ['{{@index}}', 'commentCounter'],
])('%s is a fault whose hint has our spelling', (source, spelling) => {
  expect(findings(source)).toContainEqual(expect.objectContaining({ hint: expect.stringContaining(spelling) }));
});

test.each([
  'C:\\{{v}}\\{{v}} DOMAIN\\{{v}} \\\\{{v}}',
  '{{link user="@handle"}} {{link user=@someone}} {{link user=handle}}',
  '{{> table rows=books books="books"}}',
  '{{*books}}{{< table}}{{.}}{{/table}}{{/books}}',
])('%s is ordinary', (source) => expect(findings(source)).toEqual([]));

test('a comment between a backslash and a tag keeps both, with no warning', () => {
  expect(findings('\\{{!}}{{v}}')).toEqual([]);
  expect(render('\\{{!}}{{v}}', { v: 'V' })).toBe('\\V');
});
