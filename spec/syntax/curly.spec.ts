import { Presenter, compile, html, raw, validate } from 'express-curly';
import { codesOf, failureOf, later, render, showing } from '../support/render';

describe('values', () => {
  test.each([
    ['a < b', 'a &lt; b'],
    [0, '0'],
    [10n ** 20n, '100000000000000000000'],
    [false, 'false'],
    [null, ''],
    [undefined, ''],
    [raw('<b>'), '<b>'],
    [['<', [1, raw('<i>')], null], '&lt;1<i>'],
  ])('value %# is printed', (value, expected) => expect(render('{{value}}', { value })).toBe(expected));

  test.each([{}, new Date(0), new Map(), Symbol('s'), [{}], Object.create(null)].map((value) => [value]))(
    'value %# is refused, naming its method',
    async (value) => {
      const error = await failureOf(() => render('\n {{value}}', { value }));
      expect(error).toMatchObject({
        code: 'invalid-value',
        message: expect.stringContaining('Sample.value()'),
        diagnostics: [{ line: 2, column: 4 }],
      });
    },
  );

  test('the exact name comes before its camelCase form', () => {
    expect(render('{{word_count}} {{page_count}}', { word_count: 1, wordCount: 2, pageCount: 3 })).toBe('1 3');
  });

  test('white space is kept, comments go, and three braces print two', () => {
    expect(render(' a\r\n{{! note }}\n\t{{{b}} ')).toBe(' a\r\n\n\t{{b}} ');
  });

  test('a no-break space in a tag is a space', () => {
    expect(render('{{\u00a0box\u00a0size=2\u00a0}}', { box: ({ size }) => size })).toBe('2');
  });

  test('names may be in any script', () => expect(render('{{größe}}{{名前}}', { größe: 1, 名前: 2 })).toBe('12'));
});

describe('conditionals', () => {
  const choose = (value) => render('{{#value?}}yes{{else}}no{{/value?}}', { value });

  test.each([false, 0, '', null, undefined, NaN, 0n, [], new Set(), new Map(), html``].map((value) => [value]))(
    'value %# is false',
    (value) => expect(choose(value)).toBe('no'),
  );
  test.each([true, 1, '0', [0], {}, new Set([0]), html`a`].map((value) => [value]))('value %# is true', (value) =>
    expect(choose(value)).toBe('yes'),
  );

  test('is comes before has, and has before the plain name', () => {
    expect(render('{{#a?}}a{{/a?}}{{^b?}}b{{/b?}}', { isA: true, hasA: false, a: false, hasB: false, b: true })).toBe(
      'ab',
    );
  });

  test('an identifier is passed', () => {
    expect(
      render('{{#locale.en?}}en{{/locale.en?}}{{#locale.de?}}de{{/locale.de?}}', { isLocale: (code) => code === 'en' }),
    ).toBe('en');
  });
});

describe('blocks', () => {
  class Person extends Presenter.presents('person', 'personCounter', 'personTotal') {
    line() {
      return `${this.props.personCounter}/${this.props.personTotal} ${this.props.person};`;
    }
  }
  class Author extends Presenter.presents('author') {
    static delegates = { author: ['name', 'admin'] };
  }
  const nested = { person: Person, author: Author };
  const run = (source, values) => compile(source, showing(values, { nested })).render();

  test.each([
    ['an array', () => ['a', 'b']],
    ['a set', () => new Set('ab')],
    [
      'a generator',
      function* () {
        yield* 'ab';
      },
    ],
    [
      'an async generator',
      async function* () {
        yield* 'ab';
      },
    ],
    ['a promise', () => later(['a', 'b'])],
    ['an array of promises', () => [later('a', 2), 'b']],
  ])('%s is a collection', async (_, people) => {
    expect(await run('{{*people}}{{line}}{{/people}}', { people })).toBe('1/2 a;2/2 b;');
  });

  test.each([[null], [[]]])('%j takes the empty case', async (people) => {
    expect(await run('{{*people}}{{line}}{{else}}{{none}}{{/people}}', { people, none: 'nobody' })).toBe('nobody');
  });

  test('a string is no collection', async () => {
    expect((await failureOf(run('{{*people}}{{/people}}', { people: 'ab' }))).code).toBe('invalid-value');
  });

  test('a body that calls no method needs no presenter', () => {
    expect(render('{{*tags}}[{{.}}]{{/tags}}', { tags: ['<', 1] })).toBe('[&lt;][1]');
    expect(render('{{*rows}}{{*.}}{{.}}{{/.}};{{/rows}}', { rows: [[1, 2], [3]] })).toBe('12;3;');
  });

  test('a body sees only its own presenter', () => {
    expect(codesOf('{{*people}}{{title}}{{/people}}', showing({ people: [], title: '' }, { nested }))).toEqual([
      'unknown-reference',
    ]);
  });

  test('a context method may call its block any number of times', async () => {
    const author = (block) => html`<p>${block({ name: 'A&' })}|${block({ name: 'B' })}</p>`;
    expect(await run('{{@author}}{{name}}{{/author}}', { author })).toBe('<p>A&amp;|B</p>');
  });

  test('a context method may return its value, and null takes the other branch', async () => {
    const source = '{{@author}}{{name}}{{else}}nobody{{/author}}';
    expect(await run(source, { author: { name: 'A' } })).toBe('A');
    expect(await run(source, { author: () => later(null) })).toBe('nobody');
  });

  test('in a shorthand block, names that the inner presenter lacks resolve outside', async () => {
    const values = { author: { name: 'A', admin: true }, title: 'T', name: 'outer', people: ['x'] };
    expect(
      await run('{{#author:admin?}}{{name}} {{title}} {{*people}}{{line}}{{/people}}{{/author:admin?}}', values),
    ).toBe('A T 1/1 x;');
  });
});

describe('faults', () => {
  const Page = showing({ title: '', post: {}, posts: [], t: (key) => key, box: ({ size }) => size });

  test.each([
    ['{{title', 'syntax', 'End it with }}'],
    ['{{}}', 'syntax', 'Name a method'],
    ['{{#title?}}', 'unclosed-block', '{{/title?}}'],
    ['{{/title}}', 'unexpected-tag', 'Remove it'],
    ['{{#title?}}{{/post?}}', 'unexpected-tag', '{{/title?}}'],
    ['{{else}}', 'unexpected-tag', 'Move it'],
    ['{{#title}}{{/title}}', 'syntax', '{{#title?}}'],
    ['{{.}}', 'unknown-reference', '{{*items}}'],
    ['{{#title?}}{{titel}}{{/title?}}', 'unknown-reference', 'Did you mean `title`?'],
    ['{{t}}', 'wrong-identifier', '{{t.value}}'],
    ['{{box}}', 'wrong-attribute', 'size="…"'],
    ['{{box size=1 sise=2}}', 'wrong-attribute', 'Did you mean `size`?'],
    ['{{title a=1}}', 'wrong-attribute', 'Remove it'],
    ['{{*posts}}{{title}}{{/posts}}', 'missing-presenter', 'static nested = { post: PostPresenter }'],
    ['{{box size=“big”}}', 'syntax', 'size="…"'],
    ['{{#if title}}a{{/if}}', 'syntax', '{{#title?}}…{{/title?}}'],
    ['{{#each posts}}a{{/each}}', 'syntax', '{{*posts}}…{{/posts}}'],
    ['{{post.title}}', 'wrong-identifier', '{{post:title}}'],
    ['{{{title}}}', 'syntax', 'raw(…)'],
    ['{{! {{title}} }}', 'syntax', '{{!-- … --}}'],
    ['{{t "a.b"}}', 'syntax', '{{t.a.b}}'],
    ['{{title | upper}}', 'syntax', 'no filters'],
    ['{{> a b="{{title}}"}}', 'syntax', 'b=@method'],
    ['{{*posts}}{{*posts}}{{/posts}}{{/posts}}', 'missing-presenter', 'a block sees only its own presenter'],
  ])('%s is one %s, with a remedy', (source, code, hint) => {
    expect(validate(source, Page)).toEqual([expect.objectContaining({ code, hint: expect.stringContaining(hint) })]);
  });
});
