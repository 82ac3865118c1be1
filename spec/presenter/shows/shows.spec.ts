import { Presenter, compile, memoryStore, optional, validate } from 'express-curly';
import { buildPresenter, renderView } from 'express-curly/testing';
import { engineWith, outputOf, project } from '../../support/project';
import { codesOf, failureOf, later } from '../../support/render';

const P: any = Presenter;
const genres = [
  { name: 'A&B', url: () => '/a' },
  { name: 'C', url: () => '/c' },
];
const book = { title: 'Emma', secret: 'x', days: 2, genres };
const Book = P.shows('heading', { book: ['title', { genres: ['name', 'url'], due: ({ days }) => `in ${days}` }] });
const props = { heading: 'H', book };
const PAGE = '{{heading}} {{@book}}{{title}} {{due}}{{*genres}} <a href="{{url}}">{{name}}</a>{{/genres}}{{/book}}';
const TEXT = 'H Emma in 2 <a href="/a">A&amp;B</a> <a href="/c">C</a>';
const render = (source, Class, given = props as any, options = {}) => compile(source, Class, options).render(given);
const hintOf = (source, Class, options?) =>
  validate(source, Class, options)
    .map(({ hint }) => hint)
    .join();

describe('a page', () => {
  test('shows props, members, methods and what functions compute', async () => {
    expect(await render(PAGE, Book)).toBe(TEXT);
    expect(await render('{{book:title}} {{book:due}}', Book)).toBe('Emma in 2');
    expect(await render('{{sum}}', P.presents('a', 'b').shows({ sum: ({ a, b }) => a + b }), { a: 1, b: 2 })).toBe('3');
  });

  test('is the same in Mustache and in a natural template', async () => {
    expect(await render(PAGE.replace(/\{\{[@*]/g, '{{#'), Book, props, { syntax: 'mustache' })).toBe(TEXT);
    const natural = '<p data-curly-with="book"><b data-curly-each="genres" data-curly="name"></b></p>';
    expect(await render(natural, Book, props, { syntax: 'natural' })).toBe('<p><b>A&amp;B</b><b>C</b></p>');
  });

  test('goes through promises and iterables, and a null item gives nothing', async () => {
    const Class = P.shows({ rows: ['id', { twice: ({ id }) => later(id * 2) }] });
    const rows = later(new Set([{ id: 1 }, null, later({ id: 2 }), undefined]));
    expect(await render('{{*rows}}[{{id}}{{twice}}]{{/rows}}', Class, { rows })).toBe('[12][][24][]');
  });

  test('sees nothing that is not listed', () => {
    expect(codesOf('{{book:secret}}', Book)).toEqual(['unknown-reference']);
    expect(hintOf('{{book:secret}}', Book)).toContain("Add 'secret' to the list for `book` in shows()");
    expect(hintOf('{{book:titel}}', Book)).toContain('Did you mean `title`?');
  });

  test('sees a listed name that starts with an underscore', async () => {
    class Delegating extends P.presents('doc') {
      static delegates = { doc: ['_id'] };
      _other() {}
    }
    const given = { doc: { _id: 7 }, _rev: 1 };
    expect(await render('{{_rev}}{{doc:_id}}', P.shows('_rev', { doc: ['_id'] }), given)).toBe('17');
    expect(await render('{{_id}}', Delegating, given)).toBe('7');
    expect(codesOf('{{_other}}', Delegating)).toEqual(['non-public-reference']);
  });

  test('is told that a listed name is a prop although a method loads it', async () => {
    const loading = (Base) =>
      class extends Base.shows({ rows: ['id'] }) {
        rows() {
          return [{ id: 1 }];
        }
      };
    const source = '{{*rows}}{{id}}{{/rows}}';
    await expect(render(source, loading(P))).rejects.toThrow('even if a method of that name loads the value');
    expect(await render(source, loading(P.presents({ rows: optional() })))).toBe('1');
  });

  test('is not told to list a method that takes an identifier', () => {
    class Translating extends P.shows({ rows: ['id'] }) {
      t(key) {
        return key;
      }
    }
    expect(hintOf('{{*rows}}{{t.cancel}}{{/rows}}', Translating)).toMatch(/give the block a presenter class\.$/);
  });

  test('is told that an attribute takes no shorthand', () =>
    expect(hintOf('{{> card id=@book:title}}', Book)).toContain('inside {{@book}}'));

  test('is told of shows where it names a prop', () => {
    expect(hintOf('{{post}}', P.presents('post'))).toContain(".shows('post')");
    expect(hintOf('{{post.title}}', P.presents('post'))).toContain(".shows({ post: ['title'] })");
    expect(hintOf('{{post.title}}', P.shows('post'))).toContain("{ post: ['title'] }");
    expect(hintOf('{{post:title}}', P.shows('post'))).toContain("{ post: ['title'] }");
  });
});

describe('the class', () => {
  test('has real methods, under new and the test helpers', async () => {
    expect(new Book(props).heading()).toBe('H');
    expect(((await buildPresenter(Book, props)) as any).book()).toBe(book);
    class Inline extends Book {
      static template = PAGE;
    }
    expect((await renderView(Inline as any, props)).html).toBe(TEXT);
  });

  test('requires the names that were not declared, and keeps those that were', async () => {
    const Class = P.presents({ page: optional(1) }).shows('page', 'query', { next: ({ page }) => page + 1 });
    expect(await render('{{page}}{{query}}{{next}}', Class, { query: 'q' })).toBe('1q2');
    expect((await failureOf(() => new Class({}))).code).toBe('missing-prop');
  });
});

describe('the presenter of a block', () => {
  const people = { author: { name: 'a', age: 1 }, authors: [{ name: 'b', age: 2 }] };
  const People = P.shows({ author: ['name'], authors: ['age'] });
  class Loud extends P.presents('author') {
    age() {
      return `${this.props.author.age}!`;
    }
  }

  test('belongs to its own member', async () => {
    expect(await render('{{author:name}}{{*authors}}{{age}}{{/authors}}', People, people)).toBe('a2');
  });

  test('stays when a subclass overrides the method', async () => {
    class Twice extends People {
      authors() {
        return [...super.authors(), ...super.authors()];
      }
    }
    expect(await render('{{*authors}}{{age}}{{/authors}}', Twice, people)).toBe('22');
  });

  test('gives way to the nested of a subclass, and not to that of a base', async () => {
    class Sub extends People {
      static nested = { author: Loud };
    }
    expect(await render('{{*authors}}{{age}}{{/authors}}', Sub, people)).toBe('2!');
    expect(await render('{{*authors}}{{age}}{{/authors}}', Sub.shows({ authors: ['age'] }), people)).toBe('2');
  });

  test('may be a class', async () => {
    const Class = P.shows({ authors: Loud });
    expect(await render('{{*authors}}{{age}}{{/authors}}', Class, people)).toBe('2!');
    expect(await render('{{#authors}}{{age}}{{/authors}}', Class, people, { syntax: 'mustache' })).toBe('2!');
  });

  test('hands the item down to partials by its usual names', async () => {
    const curly = engineWith(
      { page: '{{*authors}}{{age}}{{> card}}{{/authors}}', card: '{{author:name}}{{author_counter}}' },
      { page: People, card: P.shows('authorCounter', { author: ['name'] }) },
    );
    expect(await curly.render('page', people)).toBe('2b1');
  });
});

describe('in Mustache', () => {
  const mustache = { syntax: 'mustache' };
  const Shelf = P.shows({
    shelf: ['name'],
    book: ['title', { genres: [{ low: ({ name }) => name.toLowerCase() }], due: () => 1 }],
  });
  const given = { shelf: { name: 's' }, book };

  test('a list serves its section inside another, after a dot and with a question mark', async () => {
    const source =
      '{{#shelf}}{{#book}}{{due}}{{/book}}{{/shelf}} {{#book.genres}}{{low}}{{/book.genres}} {{#book?}}{{due}}{{/book?}}';
    expect(await render(source, Shelf, given, mustache)).toBe('1 a&amp;bc 1');
  });

  test('a dotted name keeps to the list', async () => {
    expect(await render('{{book.title}} {{book.genres.length}}', Shelf, given, mustache)).toBe('Emma 2');
    expect(codesOf('{{book.secret}}{{#shelf}}{{book.secret}}{{/shelf}}', Shelf, mustache)).toEqual([
      'unknown-reference',
      'unknown-reference',
    ]);
    expect(hintOf('{{book.due}}', Shelf, mustache)).toContain('{{#book}}{{due}}{{/book}}');
  });
});

describe('the engine', () => {
  test('gives data and fragments', async () => {
    const curly = engineWith(
      { page: '{{heading}}{{@book}}{{%inner}}{{due}}{{/inner}}{{*genres}}{{url}}{{/genres}}{{/book}}' },
      { page: Book },
    );
    expect(await curly.data('page', props)).toEqual({
      heading: 'H',
      book: { due: 'in 2', genres: [{ url: '/a' }, { url: '/c' }] },
    });
    expect(await curly.render('page', props, { fragment: 'inner' })).toBe('in 2');
  });

  test('holds an untrusted template to exposes and to the lists, and to its limits', async () => {
    const untrusted = { untrusted: true };
    class Exposing extends Book {
      static exposes = ['book'];
    }
    expect(codesOf('{{heading}}', Book, untrusted)).toEqual(['invalid-presenter']);
    expect(codesOf('{{heading}}{{book:secret}}{{book:title}}', Exposing, untrusted)).toEqual([
      'non-public-reference',
      'unknown-reference',
    ]);
    const loop = '{{@book}}{{*genres}}{{name}}{{/genres}}{{/book}}';
    expect(await render(loop, Exposing, props, untrusted)).toBe('A&amp;BC');
    expect((await failureOf(render(loop, Exposing, props, { limits: { steps: 3 } }))).code).toBe('limit-steps');
  });

  test.each(['curly', 'mustache'])(
    'warns of a member that is absent while a similar one is there, in %s',
    async (syntax) => {
      const warnings = [];
      const source = syntax === 'curly' ? '{{book:titel}}' : '{{#book}}{{titel}}{{/book}}';
      await render(source, P.shows({ book: ['titel'] }), props, { syntax, onWarning: (one) => warnings.push(one) });
      expect(warnings).toMatchObject([{ code: 'unknown-member', hint: expect.stringContaining('`title`') }]);
    },
  );

  test('has other keys for another list or function', async () => {
    const cache = memoryStore();
    const cached = (listed, title) => {
      class Cached extends P.shows(listed) {
        cacheKey() {
          return 1;
        }
      }
      return render('{{book:title}}', Cached, { book: { title } }, { cache });
    };
    expect(await cached({ book: ['title'] }, 'a')).toBe('a');
    expect(await cached({ book: ['title'] }, 'b')).toBe('a');
    expect(await cached({ book: ['title', 'days'] }, 'c')).toBe('c');
    expect(await cached({ book: [{ title: () => 'd' }] }, '')).toBe('d');
    expect(await cached({ book: [{ title: () => 'e' }] }, '')).toBe('e');
  });
});

describe('in a file', () => {
  const source = (word = 'a') => `const { Presenter } = require('express-curly');
const word = '${word}';
class Base extends Presenter.presents('heading') {}
module.exports = Base.shows('heading', {
  book: ['title', 'name', { genres: ['name', 'url'], due: () => word }],
});`;
  const files = {
    'views/page.curly': '{{@book}}{{title}}{{name}}{{*genres}}{{url}}{{/genres}}{{/book}}',
    'presenters/page_presenter.js': source(),
  };

  test('curly check finds what is unused, at its word', () => {
    const { stdout, stderr } = project(files).link().cli(['check', '--unused']);
    const found = [...(stdout + stderr).matchAll(/page_presenter\.js:(\d+:\d+)[^]*?uses `(.*?)`/g)];
    expect(found.map(([, place, name]) => `${place} ${name}`).sort()).toEqual([
      '4:30 heading',
      '5:39 book.genres.name',
      '5:54 book.due',
    ]);
  });

  test('curly list names the lists and their file', () => {
    const [{ blocks }] = JSON.parse(outputOf(project(files).link().cli(['list', '--format', 'json'])));
    expect(blocks[1]).toEqual({
      name: 'Presenter<book.genres>',
      file: 'presenters/page_presenter.js',
      props: [],
      references: ['name', 'url'],
    });
  });

  test('keys cover the file that called shows', () => {
    const script = `const { Presenter, compile } = require('express-curly');
class Cached extends require('./shown') { cacheKey() { return 1; } }
const store = { get: (key) => void console.log(key), set() {} };
compile('{{book:due}}', Cached, { cache: store }).render({ heading: 1, book: {} });`;
    const keyWith = (word) =>
      outputOf(
        project({ 'shown.js': source(word), 'main.js': script })
          .link()
          .node(['main.js']),
      );
    expect(keyWith('a')).toBe(keyWith('a'));
    expect(keyWith('a')).not.toBe(keyWith('b'));
  });
});
