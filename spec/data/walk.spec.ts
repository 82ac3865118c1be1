import { Presenter, html } from 'express-curly';
import Mustache from 'mustache';
import { parseFragment, serialize } from 'parse5';
import { engineWith } from '../support/project';
import { failureOf, later, showing } from '../support/render';

class User extends Presenter.presents('user') {
  static delegates = { user: ['name', 'password'] };
}
const users = [
  { name: 'A<', password: 'x' },
  { name: 'B', password: 'y' },
];
const Page = showing(
  {
    title: () => later('T'),
    unused: 1,
    count: 2,
    body: html`<b>b</b>`,
    isOn: true,
    isOff: false,
    users,
    user: users[0],
    nobody: null,
    tags: ['a'],
    t: (key) => key,
    meta: { a: { b: 1, c: 2 }, list: [{ n: 1, m: 2 }] },
  },
  { nested: { user: User } },
);
const dataOf = (page) => engineWith({ page, part: '{{name}}' }, { page: Page, part: User }).data('page');

test.each([
  ['{{title}} {{count}} {{body}} {{t.a.b}}', { title: 'T', count: 2, body: '<b>b</b>', 't.a.b': 'a.b' }],
  ['{{#off?}}{{title}}{{else}}{{count}}{{/off?}}', { 'off?': false, count: 2 }],
  ['{{*users}}{{name}}{{/users}}{{*tags}}{{.}}{{/tags}}', { users: [{ name: 'A<' }, { name: 'B' }], tags: ['a'] }],
  ['{{user:name}}{{@nobody}}x{{/nobody}}', { user: { name: 'A<' }, nobody: null }],
  ['{{#users?}}some{{/users?}}', { 'users?': true }],
  ['{{> part user=@user}}', { part: { name: 'A<' } }],
  ['plain', {}],
])('%s refers to %j', async (page, expected) => expect(await dataOf(page)).toEqual(expected));

test('an object that could not be printed does not get out', async () => {
  expect((await failureOf(dataOf('{{user}}'))).code).toBe('invalid-value');
});

test.each([
  '<h1>{{title}}</h1>{{{body}}}{{#users}}<p title="{{name}}">{{name}} {{title}}</p>{{/users}}',
  '{{#on?}}{{count}}{{/on?}}{{^off?}}off{{/off?}}{{^nobody}}none{{/nobody}}{{#tags}}{{.}}{{/tags}}{{t.a.b}}',
  '{{meta.a.b}}{{#meta}}{{#list}}{{n}}{{a.b}}{{missing}}{{/list}}{{/meta}}{{#title}}{{.}}{{count}}{{/title}}{{tags.length}}',
  '{{#users}}{{> row}}{{/users}}',
])('mustache.js builds the same DOM from the data of %s', async (source) => {
  const curly = engineWith({ 'page.mustache': source, 'row.mustache': '<i>{{name}}</i>' }, { page: Page });
  const data = JSON.parse(JSON.stringify(await curly.data('page')));
  const dom = (markup) => serialize(parseFragment(markup));
  expect(dom(Mustache.render(source, data, { row: '<i>{{name}}</i>' }))).toBe(dom(await curly.render('page')));
  expect(JSON.stringify(data)).not.toMatch(/password|unused|"[cm]":/);
});

test('data is never served from the cache', async () => {
  let count = 0;
  const page = showing({
    part() {
      return this.render('part');
    },
  });
  const curly = engineWith(
    { page: '{{part}}', part: '{{n}}' },
    { page, part: showing({ cacheKey: 1, n: () => ++count }) },
  );
  expect([await curly.data('page'), await curly.data('page')]).toEqual([{ part: '1' }, { part: '2' }]);
});
