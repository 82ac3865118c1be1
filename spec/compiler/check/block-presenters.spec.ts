import { Presenter, compile, optional, validate } from 'express-curly';
import { engineWith } from '../../support/project';
import { showing } from '../../support/render';

/** A presenter that shows each of its props. */
function presenting(...props): any {
  class Shows extends Presenter.presents(...props) {}
  for (const prop of props)
    Shows.prototype[prop] = function () {
      return this.props[prop];
    };
  return Shows;
}

describe('the name of an item', () => {
  describe.each([
    ['curly', (list, body) => `{{*${list}}}${body}{{/${list}}}`],
    ['mustache', (list, body) => `{{#${list}}}${body}{{/${list}}}`],
  ])('in %s', (syntax: any, loop) => {
    test.each([
      ['cookies', 'cookie', 'cookie'],
      ['cookies', 'cookies', 'cookie'],
      ['cookies', 'cooky', 'cookie'],
      ['cookies', 'cooky', 'cooky'],
      ['comments', 'comments', 'comment'],
      ['fortune_cookies', 'fortuneCookie', 'fortuneCookie'],
      ['fortune_cookies', 'fortune_cookies', 'fortune_cookie'],
      ['caches', 'cache', 'cache'],
      ['bases', 'base', 'base'],
    ])('%s with the key %s gives the prop %s', (list, key, prop) => {
      const counter = prop.includes('_') ? `${prop}_counter` : `${prop}Counter`;
      const Page = showing({ [list]: ['a', 'b'] }, { nested: { [key]: presenting(prop, counter) } });
      const source = loop(list, `{{${counter}}}{{${prop}}}`);
      expect(validate(source, Page, { syntax })).toEqual([]);
      expect(compile(source, Page, { syntax }).renderSync()).toBe('1a2b');
    });
  });

  test('is also what a partial in the body declares', () => {
    const partials = { card: compile('[{{cookie}}]', presenting('cookie')) };
    const template = compile('{{*cookies}}{{> card}}{{/cookies}}', showing({ cookies: ['a', 'b'] }), { partials });
    expect(template.renderSync()).toBe('[a][b]');
  });

  test('is the usual singular where that is declared, so a similar prop still comes from further out', () => {
    const Page = showing({ cookies: ['a'] }, { nested: { cooky: presenting('cooky', 'cookie') } });
    const template = compile('{{*cookies}}{{cooky}} {{cookie}}{{/cookies}}', Page);
    expect(template.renderSync({ cookie: 'local' })).toBe('a local');
  });

  test('leaves a key alone that is there for a context of the same name', () => {
    const Page = showing({ tags: ['a', 'b'] }, { nested: { tags: presenting('tags', 'absent') } });
    expect(compile('{{*tags}}{{.}}{{/tags}}', Page).renderSync()).toBe('ab');
  });

  test('finds no other file than that of the usual singular', async () => {
    const presenters = { page: showing({ cookies: [] }), cookie: presenting('cookie') };
    const found = await engineWith({ page: '{{*cookies}}{{cookie}}{{/cookies}}' }, presenters).check();
    expect(found).toContainEqual(expect.objectContaining({ code: 'missing-presenter', severity: 'error' }));
  });

  test("goes by a file that serves the body before the collection's own key, and says so", async () => {
    const page = showing({ tags: ['a'] }, { nested: { tags: showing({ tag: 'nested' }) } });
    const curly = engineWith({ page: '{{*tags}}{{tag}}{{/tags}}' }, { page, tag: presenting('tag') });
    expect(await curly.render('page')).toBe('a');
    expect(await curly.check()).toMatchObject([{ severity: 'warning', hint: expect.stringMatching(/tags to tag /) }]);
  });
});

describe("a block that gets a view's presenter by its name", () => {
  class BookList extends Presenter.presents('title', 'book_list') {
    title() {
      return this.props.title;
    }
    book_list() {
      return this.props.book_list;
    }
  }
  class ErrorPage extends Presenter.presents({ message: optional(''), error: optional() }) {
    message() {
      return this.props.message;
    }
  }
  class Book extends Presenter.presents('title', 'book') {
    title() {
      return this.props.title;
    }
    book() {
      return this.props.book;
    }
    isbn() {
      return this.props.book.isbn;
    }
  }
  const shared = { book_list: BookList, error: ErrorPage, book: Book };
  const check = (views, page = showing({ book_list: [], errors: [], books: [] })) =>
    engineWith({ book_list: '', error: '', book: '', page: '', ...views }, { ...shared, page }).check();

  test.each([
    ['book_list', '{{*book_list}}{{title}}{{/book_list}}', 'book_list'],
    ['page', '{{*book_list}}{{title}}{{.}}{{/book_list}}', 'book_list'],
    ['book_list.mustache', '{{#book_list}}{{title}}{{/book_list}}', 'book_list'],
    ['page', '{{*errors}}{{message}}{{/errors}}', 'error'],
    ['book', '{{@book}}{{title}}{{/book}}', 'book'],
  ])('is warned of in %s: %s', async (view, source, namesake) => {
    const hint = expect.stringMatching(new RegExp(`view \`${namesake}\`.*static nested`));
    expect(await check({ [view]: source })).toMatchObject([{ severity: 'warning', line: 1, column: 4, hint }]);
  });

  test.each(['{{*books}}{{title}} {{isbn}}{{/books}}', '{{*books}}{{title}}{{> book}}{{/books}}'])(
    'is fine where the item is used: %s',
    async (page) => expect(await check({ page })).toEqual([]),
  );

  test('has the collision in the hint of an unknown name', async () => {
    const [{ code, hint }] = await check({ page: '{{*errors}}{{msg}}{{/errors}}' });
    expect(code).toBe('unknown-reference');
    expect(hint).toMatch(/^ErrorPage is the presenter of the view `error`.*static nested = \{ error: /);
  });

  test.each(['error', 'errors'])('gives way to the key %s of nested', async (key) => {
    const page = showing({ errors: [] }, { nested: { [key]: showing({ msg: '' }) } });
    expect(await check({ page: '{{*errors}}{{msg}}{{/errors}}' }, page)).toEqual([]);
  });
});

describe('a name of an outer presenter gets one hint', () => {
  const Row = showing({ cells: [], heeding: '' }, { nested: { cell: showing({}) } });
  test.each([
    ['{{*rows}}{{heading}}{{/rows}}', /Give Sample a method heading\(\)/],
    ['{{*rows}}{{*cells}}{{heading}}{{/cells}}{{/rows}}', /Give Sample a method heading\(\)/],
    ['{{*tags}}{{heading}}{{/tags}}', /Add static nested = \{ tag: TagPresenter \} to Sample, and give/],
  ])('%s', (source, remedy) => {
    const [{ hint }] = validate(source, showing({ heading: '', rows: [], tags: [] }, { nested: { row: Row } }));
    expect(hint).toMatch(/^Sample has it, but a block sees only its own presenter\.[^\n]*$/);
    expect(hint).toMatch(remedy);
  });
});
