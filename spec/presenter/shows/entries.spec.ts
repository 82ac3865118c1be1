import { Presenter, required } from 'express-curly';
import { project } from '../../support/project';
import { failureOf } from '../../support/render';

test.each<[unknown[], string, string]>([
  [['a', 'a'], 'shows() was given `a` twice', 'Keep one'],
  [['book', { book: ['title'] }], '`book` twice', 'shown by itself too'],
  [[{ book: [{ genres: ['name', 'name'] }] }], 'in the list for `book.genres`, was given `name` twice', 'Keep one'],
  [['layout'], '`layout`, which is reserved', '{ theLayout: (props) => props.layout }'],
  [[{ page: ['toString'] }], '`toString`, which is reserved', '(value) => value.toString'],
  [['__proto__'], 'which is reserved', 'theProto'],
  [['book.author.name'], 'which is not a name', "{ book: [{ author: ['name'] }] }, and {{book:author:name}}"],
  [['a b'], 'which is not a name', "'a', 'b'"],
  [['admin?'], 'which is not a name', "Write 'admin'"],
  [[''], 'which is not a name', "shows('title')"],
  [[['a', 'b']], 'an array where a name belongs', "as in 'a', 'b'"],
  [['book', ['title']], 'an array where a name belongs', "{ book: ['title'] }"],
  [['total', () => 1], 'a function where a name belongs', '{ total: (value) => … }'],
  [[{ book: [null] }], 'in the list for `book`, was given null where a name belongs', 'Write shows('],
  [[{ book: 'title' }], 'a string for `book`', "{ book: ['title'] }"],
  [[{ book: { author: ['name'] } }], 'an object for `book`', '{ book: [{ author: … }] }'],
  [[{ book: required() }], 'for `book`', "presents({ book: … }).shows('book')"],
  [[{ book: undefined }], 'undefined for `book`', 'static get nested()'],
  [[{ book: class Book {} }], 'a class that is no presenter for `book`', 'a subclass of Presenter'],
])('%j is refused with the right spelling', async (listed, problem, remedy) => {
  const error = await failureOf(() => (Presenter as any).shows(...listed));
  expect(error.code).toBe('invalid-presenter');
  expect(error.message).toContain(problem);
  expect(error.message).toContain(remedy);
  expect(error.stack).toContain(__filename);
});

test('curly check puts a fault deep in a list at the call', () => {
  const { stdout, stderr } = project({
    'views/page.curly': '{{a:b:c:d}}',
    'presenters/page_presenter.js': `const { Presenter } = require('express-curly');
module.exports = Presenter.shows({ a: [{ b: [{ c: ['d', 'd'] }] }] });`,
  })
    .link()
    .cli(['check']);
  expect((stdout + stderr).match(/\w+\.\w+:\d+:\d+/g)).toEqual(['page_presenter.js:2:28']);
  expect(stdout + stderr).toContain('in the list for `a.b.c`, was given `d` twice');
});
