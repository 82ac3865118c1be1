import { EventEmitter } from 'node:events';
import { Presenter, compile } from 'express-curly';
import { engineWith } from '../../support/project';
import { failureOf, later, showing } from '../../support/render';

afterEach(() => jest.restoreAllMocks());

function counting(members = {}) {
  let count = 0;
  return showing({ cacheKey: 1, n: () => ++count, ...members });
}

function token() {
  return this.context.live('token');
}

test('a key that holds undefined is an error, which cacheScope may hold', async () => {
  expect(await failureOf(compile('', counting({ cacheKey: [1, undefined] })).render())).toMatchObject({
    code: 'invalid-cache-key',
    message: expect.stringContaining('?? null'),
  });
  const curly = engineWith({ page: '{{n}}' }, { page: counting() }, { cacheScope: () => [undefined] });
  expect([await curly.render('page'), await curly.render('page')]).toEqual(['1', '1']);
});

test('a key that holds an object without a key of its own stores nothing', () => {
  const template = compile('{{n}}', counting({ cacheKey: ['post', { cacheKey: () => null }] }));
  expect([template.renderSync(), template.renderSync()]).toEqual(['1', '2']);
});

test.each(['{{#token?}}{{/token?}}', '<script>{{state}}</script>'])(
  '%s does not keep a neighbour from being stored',
  async (use) => {
    let count = 0;
    const presenters = {
      page: showing({
        token,
        state() {
          return { token: this.token() };
        },
      }),
      part: counting({ n: () => later(++count) }),
    };
    const curly = engineWith({ page: `{{> part}}${use}`, part: '{{n}}' }, presenters);
    await curly.render('page', { token: 'a' });
    expect(await curly.render('page', { token: 'b' })).toMatch(/^1/);
  },
);

test('a fragment that prints a live value inside JSON is not stored', () => {
  const template = compile(
    '<script>{{state}}</script>',
    counting({
      state() {
        return [token.call(this)];
      },
    }),
  );
  expect(['a', 'b'].map((one) => template.renderSync({ token: one }))).toEqual([
    '<script>["a"]</script>',
    '<script>["b"]</script>',
  ]);
});

describe('a stale fragment', () => {
  const stale = { cacheDuration: 1000, cacheOptions: { staleWhileRevalidate: '1h' } };
  async function rendersAt(curly, times) {
    const pages = [];
    for (const time of times) {
      jest.spyOn(Date, 'now').mockReturnValue(time);
      pages.push(await curly.render('page', { token: '' }));
      await later(undefined, 3);
    }
    return pages;
  }

  test('is refreshed though the page around it takes a live value as text', async () => {
    const page = showing({
      text() {
        return String(token.call(this));
      },
    });
    const curly = engineWith({ page: '{{> part}}{{text}}', part: '{{n}}' }, { page, part: counting(stale) });
    expect(await rendersAt(curly, [0, 2000, 2001])).toEqual(['1', '1', '2']);
  });

  test('is refreshed after a refresh that never ended', async () => {
    const answers = [1, new Promise(() => {}), 3];
    const curly = engineWith({ page: '{{n}}' }, { page: counting({ ...stale, n: () => answers.shift() }) });
    expect(await rendersAt(curly, [0, 2000, 3000, 20_000, 20_001])).toEqual(['1', '1', '1', '1', '3']);
  });
});

test.each([
  ['a partial', 'a\n{{n}}\n', (cached) => cached],
  ['a section in a partial', '{{#item}}\na\nb\n{{/item}}\n', (cached) => showing({ item: () => new cached() })],
])('%s in Mustache keeps the indentation of each tag', async (_what, part, presenterFor) => {
  const views = { 'page.mustache': ' {{> part}}\n   {{> part}}\n', 'part.mustache': part };
  const curly = engineWith(views, { part: presenterFor(counting({ n: 'b' })) });
  expect(await curly.render('page')).toBe(' a\n b\n   a\n   b\n');
});

test('a store may answer with Buffers', () => {
  const texts = new Map();
  const cache = { get: (key) => texts.get(key), set: (key, text) => texts.set(key, Buffer.from(text)) };
  const template = compile('é{{n}}', counting(), { cache });
  expect([template.renderSync(), template.renderSync()]).toEqual(['é1', 'é1']);
});

test('a store gets one listener, however many templates use it', () => {
  const cache = Object.assign(new EventEmitter(), { get() {}, set() {} });
  for (const source of ['a', 'b']) compile(source, counting(), { cache }).renderSync();
  expect(cache.listenerCount('error')).toBe(1);
});

test("a live value is not stored by way of another presenter's this.render", async () => {
  class Box extends Presenter.presents('parentPresenter') {
    cacheKey() {
      return 1;
    }
    note() {
      return this.props.parentPresenter.note();
    }
  }
  const presenters = {
    page: showing({
      note() {
        return this.render('note');
      },
    }),
    box: Box,
    note: showing({
      state() {
        return [token.call(this)];
      },
    }),
  };
  const curly = engineWith({ page: '{{> box}}', box: '{{note}}', note: '<script>{{state}}</script>' }, presenters);
  for (const one of ['a', 'b']) expect(await curly.render('page', { token: one })).toBe(`<script>["${one}"]</script>`);
});

test('a live value in a fill is escaped alike on a miss and on a hit', async () => {
  const page = counting({
    token() {
      return later(token.call(this));
    },
  });
  const views = { page: '{{$t}}{{token}}{{/t}}', 'layouts/application': '<script>{{yield.t}}</script>' };
  const curly = engineWith(views, { page });
  for (let round = 0; round < 2; round++)
    expect(await curly.render('page', { token: '&' })).toBe('<script>"\\u0026"</script>');
});

describe('a presenter whose setup fills a block, given to Mustache', () => {
  const Widget = showing({
    setup() {
      this.contentFor('head', 'CSS');
    },
    name: '',
  });
  const layout = { 'layouts/application': '{{yield.head}}{{yield}}' };

  test.each(['{{> box}}{{w.name}}', '{{w.name}}{{> box}}'])(
    'fills it once in %s, and where only the fragment uses it',
    async (page) => {
      class Holder extends Presenter.presents('w') {
        w() {
          return this.props.w;
        }
      }
      const box = class extends Holder {
        cacheKey() {
          return 1;
        }
      };
      const views = {
        ...layout,
        'page.mustache': page,
        'other.mustache': '{{> box}}',
        'box.mustache': '{{#w}}{{name}}{{/w}}',
      };
      const curly = engineWith(views, { page: Holder, other: Holder, box });
      for (const view of ['page', 'page', 'other']) expect(await curly.render(view, { w: new Widget() })).toBe('CSS');
    },
  );

  test('leaves the fragment that made it cached', async () => {
    const curly = engineWith(
      { ...layout, 'page.mustache': '{{w.name}}{{n}}' },
      { page: counting({ w: () => new Widget() }) },
    );
    expect([await curly.render('page'), await curly.render('page')]).toEqual(['CSS1', 'CSS1']);
  });
});

test('a stored key is printable ASCII, and keys in other scripts stay apart', () => {
  const texts = new Map();
  const cache = { get: (key) => texts.get(key), set: (key, text) => texts.set(key, text) };
  const keys = ['é', '\\u00e9', '東\n', { é: '\x7F' }];
  const template = compile('{{n}}', counting({ cacheKey: () => keys.pop() }), { cache });
  while (keys.length > 0) template.renderSync();
  expect([...texts.keys()]).toEqual(Array(4).fill(expect.stringMatching(/^[ -~]+$/)));
});
