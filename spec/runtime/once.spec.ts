import { Presenter, compile } from 'express-curly';

/** As a Mongoose query, which may be run only once. */
function query(result) {
  let isRun = false;
  return {
    then(done, fail) {
      if (isRun) return Promise.reject(new Error('already executed')).then(done, fail);
      isRun = true;
      return Promise.resolve(result).then(done, fail);
    },
  };
}
async function* cursor(items) {
  yield* items;
}
class Page extends Presenter.presents('books') {
  books() {
    return this.props.books;
  }
}
const partials = { list: compile('{{*books}}{{.}}{{/books}}', Page) };

describe.each([
  ['a query', query],
  ['a list of queries', (items) => items.map(query)],
  ['an iterator', (items) => items.values()],
  ['a cursor', cursor],
])('one render reads %s once', (_, make) => {
  test.each([
    ['curly', '{{#books?}}{{*books}}{{.}}{{/books}}{{/books?}}{{> list books=@books}}'],
    ['mustache', '{{#books}}{{.}}{{/books}}{{#books}}{{.}}{{/books}}'],
  ] as const)('in %s', async (syntax, source) =>
    expect(await compile(source, Page, { syntax, partials }).render({ books: make([1, 2]) })).toBe('1212'),
  );
});

test('each render reads a shared query anew', async () => {
  let runs = 0;
  const books = { then: (done) => done(++runs) };
  const template = compile('{{books}}{{books}}', Page);
  expect([await template.render({ books }), await template.render({ books })]).toEqual(['11', '22']);
});
