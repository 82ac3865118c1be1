import { Presenter, compile, memoryStore } from 'express-curly';
import fc from 'fast-check';
import { spellKey } from '../../lib/cache/key';
import { engineWith } from '../support/project';
import { failureOf, gate, later, showing } from '../support/render';
import { seeded } from '../support/seeded';

class Keyed extends Presenter.presents('key', 'value') {
  cacheKey() {
    return this.props.key;
  }
  value() {
    return this.props.value;
  }
}

test('different keys never collide, and equal ones hit', () => {
  class Post {
    cacheKey() {
      return 1;
    }
  }
  class User {
    cacheKey() {
      return 1;
    }
  }
  const keys = () => [
    ['a', 'b'],
    'a/b',
    ['a/b'],
    1,
    '1',
    0,
    '',
    false,
    'false',
    [],
    {},
    [null],
    new Date(1),
    { a: 1 },
    { a: '1' },
    new Post(),
    new User(),
    '\ud800'.repeat(99),
    '\ud801'.repeat(99),
  ];
  const template = compile('{{value}}', Keyed);
  const cold = keys().map((key, value) => template.renderSync({ key, value }));
  expect(cold).toEqual(keys().map((_, index) => String(index)));
  expect(keys().map((key) => template.renderSync({ key, value: 'miss' }))).toEqual(cold);
});

test('two values spell alike only if they are alike', () => {
  const key = fc.jsonValue({ maxDepth: 2, stringUnit: fc.constantFrom(...'a",:[]') });
  fc.assert(
    fc.property(
      key,
      (value) => void expect(JSON.parse(spellKey(value, ''))).toEqual(JSON.parse(JSON.stringify(value))),
    ),
    seeded(500),
  );
  expect(spellKey({ a: 1, b: 2 }, '')).toBe(spellKey({ b: 2, a: 1 }, ''));
});

test('null is no key', () => {
  const template = compile('{{value}}', Keyed);
  expect([1, 2].map((value) => template.renderSync({ key: null, value }))).toEqual(['1', '2']);
});

test.each(
  [new Map(), () => 1, Symbol('s'), new (class Model {})(), new Date(NaN), [Promise.resolve()]].map((key) => [key]),
)('key %# is an error', async (key) => {
  expect((await failureOf(compile('', Keyed).render({ key, value: 1 }))).code).toBe('invalid-cache-key');
});

describe('durations', () => {
  beforeEach(() => jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate'] }));
  afterEach(() => jest.useRealTimers());

  const counting = (cacheDuration, cacheOptions = undefined, options = {}) => {
    let count = 0;
    return compile('{{n}}', showing({ cacheKey: 1, cacheDuration, cacheOptions, n: () => ++count }), options);
  };
  const pagesAt = (template, ...steps) => steps.map((ms) => (jest.advanceTimersByTime(ms), template.renderSync()));

  test.each(['30m', 1_800_000])('%j expires on time', (duration) =>
    expect(pagesAt(counting(duration), 0, 1_799_999, 1)).toEqual(['1', '1', '2']),
  );

  test('an entry expires even in a store that keeps it', () => {
    expect(pagesAt(counting(10, undefined, { cache: new Map() }), 0, 9, 1)).toEqual(['1', '1', '2']);
  });

  test('without one, an entry stays', () => expect(pagesAt(counting(undefined), 0, 1e12)).toEqual(['1', '1']));

  test('zero stores nothing', () => {
    const cache = new Map();
    expect([pagesAt(counting(0, undefined, { cache }), 0, 0), cache.size]).toEqual([['1', '2'], 0]);
  });

  test.each([-1, '-5m', 'soon', '', NaN, {}])('%j is an error', async (duration) =>
    expect((await failureOf(counting(duration).render())).code).toBe('invalid-duration'),
  );

  test('a stale entry is served while one new one is rendered', async () => {
    const template = counting('1s', { staleWhileRevalidate: '10s' });
    expect(pagesAt(template, 0, 1000, 0, 0)).toEqual(['1', '1', '1', '1']);
    await later(0, 3);
    expect(pagesAt(template, 0, 11_000)).toEqual(['2', '3']);
  });
});

test('cacheScope and namespace keep entries apart', async () => {
  const cache = new Map();
  class Page extends Keyed {
    cacheOptions() {
      return { namespace: 'shop' };
    }
  }
  const curly = engineWith({ page: '{{value}}' }, { page: Page }, { cache, cacheScope: ({ locals }) => locals.locale });
  const pages = [];
  for (const [value, locale] of ['en', 'de', 'en'].entries())
    pages.push(await curly.render('page', { key: 1, value, locale }));
  expect(pages).toEqual(['0', '1', '0']);
  expect([...cache.keys()]).toEqual(Array(2).fill(expect.stringMatching(/^curly:shop:/)));
});

test('clear empties our store, and drops a render that was under way', async () => {
  const curly = engineWith({ page: '{{value}}' }, { page: Keyed }, { cache: memoryStore() });
  const { open, opened } = gate();
  await curly.render('page', { key: 1, value: 'old' });
  const slow = curly.render('page', { key: 2, value: opened });
  await curly.cache.clear();
  open('old');
  await slow;
  expect([
    await curly.render('page', { key: 1, value: 'new' }),
    await curly.render('page', { key: 2, value: 'new' }),
  ]).toEqual(['new', 'new']);
});

test('clear leaves a foreign store alone', async () => {
  const cache = new Map([['theirs', 'kept']]);
  expect((await failureOf(engineWith({}, {}, { cache }).cache.clear())).code).toBe('invalid-option');
  expect(cache.size).toBe(1);
});

test('an id object in a key is refused with the way to spell it', async () => {
  class ObjectId {}
  const { message } = await failureOf(compile('', Keyed).render({ key: [new ObjectId()], value: 1 }));
  expect(message).toMatch(/an instance of ObjectId[^]*String\(id\)/);
});
