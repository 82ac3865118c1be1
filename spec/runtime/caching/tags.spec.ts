import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { Presenter, memoryStore, optional } from 'express-curly';
import Keyv from 'keyv';
import { shelves } from '../../../lib/cache/memory-store';
import { engineWith } from '../../support/project';
import { failureOf, gate, later, showing } from '../../support/render';

let now;
beforeEach(() => {
  now = 1_800_000_000_000;
  jest.spyOn(Date, 'now').mockImplementation(() => now);
});
afterEach(() => jest.restoreAllMocks());

const tagged = (tags, members, options = {}) =>
  showing({ cacheKey: 1, cacheOptions: { tags, ...options }, ...members });
const counter = () =>
  jest.fn(
    (
      (count) => () =>
        ++count
    )(0),
  );

function plainStore() {
  const kept = new Map();
  return { kept, get: async (key) => kept.get(key), set: async (key, text) => void kept.set(key, text) };
}

/** An engine whose page counts the runs of its method. */
function counting(tags, options = {}, cacheOptions = {}, members = {}) {
  const page = tagged(tags, { run: counter(), ...members }, cacheOptions);
  const curly = engineWith({ page: '{{run}}' }, { page }, { cache: memoryStore(), ...options });
  return { curly, page, show: async () => later(await curly.render('page')) };
}

describe.each<[string, any]>([
  ['the memory store', memoryStore],
  ['Keyv', () => new Keyv()],
  ['a store with only get and set', plainStore],
])('on %s', (_, makeStore) => {
  test('a fragment is served until one of its tags is invalidated', async () => {
    const { curly, show } = counting(['a', 'b'], { cache: makeStore() });
    expect([await show(), await show()]).toEqual(['1', '1']);
    await curly.cache.invalidate('other');
    expect(await show()).toBe('1');
    await curly.cache.invalidate('b');
    expect([await show(), await show()]).toEqual(['2', '2']);
  });

  test('another engine on the store invalidates it', async () => {
    const cache = makeStore();
    const { show } = counting(['a'], { cache });
    await show();
    await engineWith({}, {}, { cache }).cache.invalidate('a');
    expect(await show()).toBe('2');
  });

  test('the fragments around it go with it, and those inside it stay', async () => {
    const presenters = {
      page: showing({ cacheKey: 1, run: counter() }),
      middle: tagged(['middle'], { run: counter() }),
      inner: tagged(['inner'], { run: counter() }),
    };
    const templates = { page: '{{run}}{{> middle}}', middle: '{{run}}{{> inner}}', inner: '{{run}}' };
    const curly = engineWith(templates, presenters, { cache: makeStore() });
    const after = async (...tags) => (await curly.cache.invalidate(...tags), later(await curly.render('page')));
    expect([await after(), await after(), await after('middle'), await after('inner')]).toEqual([
      '111',
      '111',
      '221',
      '332',
    ]);
  });

  test('no two tags share a version', async () => {
    const long = 'x'.repeat(5000);
    const tags = ['', ' ', 'a', 'A', '"a"', '#a', 'é', 'e\u0301', '\ud800', '\ufffd', '__proto__', long, `${long}y`];
    const runs = [];
    class Item extends Presenter.presents({ item: optional() }) {
      cacheKey() {
        return tags.indexOf(this.props.item as string);
      }
      cacheOptions() {
        return { tags: [this.props.item as string] };
      }
      run() {
        return runs.push(this.props.item);
      }
    }
    const presenters = { page: showing({ items: tags }), item: Item };
    const curly = engineWith({ page: '{{*items}}{{run}}{{/items}}' }, presenters, { cache: makeStore() });
    await later(await curly.render('page'));
    runs.length = 0;
    for (const tag of tags) await curly.cache.invalidate(tag).then(async () => later(await curly.render('page')));
    expect(runs).toEqual(tags);
  });
});

test('an invalidated entry is not served as stale', async () => {
  const { curly, show } = counting(['a'], {}, { staleWhileRevalidate: '1h' }, { cacheDuration: '1m' });
  await curly.cache.invalidate('a');
  now += 10_000;
  await show();
  now += 61_000;
  expect([await show(), await show()]).toEqual(['1', '2']);
  now += 61_000;
  await curly.cache.invalidate('a');
  expect(await show()).toBe('3');
});

test('renders that start after an invalidation do not wait for one under way, and share one render', async () => {
  const { open, opened } = gate();
  const run = jest.fn(() => later('new')).mockImplementationOnce(() => opened);
  const { curly, show } = counting(['a'], {}, {}, { run });
  const early = show();
  await later();
  await curly.cache.invalidate('a');
  const late = Promise.all([show(), show(), show()]);
  expect(await Promise.race([late, later('waited', 50)])).toEqual(['new', 'new', 'new']);
  open('old');
  expect(await early).toBe('old');
  expect(run).toHaveBeenCalledTimes(2);
  expect(await show()).toBe('new');
});

test('nor do they wait for a fragment around it that another render has joined it from', async () => {
  const { open, opened } = gate();
  const run = jest.fn(() => later('new')).mockImplementationOnce(() => opened);
  const presenters = { inner: tagged(['a'], { run }), outer: showing({ cacheKey: 1 }) };
  const curly = engineWith({ inner: '{{run}}', outer: '({{> inner}})' }, presenters);
  const early = [curly.render('inner'), curly.render('outer')];
  await later();
  await curly.cache.invalidate('a');
  expect(await Promise.race([curly.render('outer'), later('waited', 50)])).toBe('(new)');
  open('old');
  await Promise.all(early);
});

test('an entry from the ten seconds after a version was made ends with them', async () => {
  const { curly, show } = counting(['a']);
  await curly.cache.invalidate('a');
  now += 9000;
  await show();
  now += 999;
  expect(await show()).toBe('1');
  now += 1;
  expect(await show()).toBe('2');
  now += 3_600_000;
  expect(await show()).toBe('2');
});

test('a version that the store has lost is a miss', async () => {
  const cache = plainStore();
  const { show } = counting(['a'], { cache });
  await show();
  expect(cache.kept.delete('curly:#tag:"a"')).toBe(true);
  expect([await show(), await show()]).toEqual(['2', '2']);
});

test('only an entry with tags is in format 2', async () => {
  const formatsWith = async (tags) => {
    const cache = plainStore();
    await counting(tags, { cache }).show();
    return [...cache.kept.values()].flatMap((text) => text.match(/^curly\/\d/) ?? []);
  };
  expect([await formatsWith(['a']), await formatsWith([]), await formatsWith(undefined)]).toEqual([
    ['curly/2'],
    ['curly/1'],
    ['curly/1'],
  ]);
});

test('a hit on a page with 100 tags reads twice', async () => {
  const { kept, set } = plainStore();
  const cache = { get: jest.fn(), set, getMany: jest.fn(async (keys) => keys.map((key) => kept.get(key))) };
  const run = counter();
  const item = class extends tagged([], { run }).presents('item') {
    cacheKey() {
      return this.props.item;
    }
    cacheOptions() {
      return { tags: [`item:${this.props.item}`, 'items'] };
    }
  };
  const page = showing({ items: Array.from({ length: 100 }, (_, n) => n) });
  const curly = engineWith({ page: '{{*items}}{{run}}{{/items}}' }, { page, item }, { cache });
  await later(await curly.render('page'));
  cache.getMany.mockClear();
  await curly.render('page');
  expect([run, cache.getMany, cache.get].map(({ mock }) => mock.calls.length)).toEqual([100, 2, 0]);
});

test('a million tags stay within the memory store', async () => {
  const cache = memoryStore({ maxBytes: 1_000_000 });
  const tags = Array.from({ length: 1_000_000 }, (_, n) => `t${n}`);
  const curly = engineWith({}, {}, { cache });
  for (let from = 0; from < tags.length; from += 10_000)
    await curly.cache.invalidate(...tags.slice(from, from + 10_000));
  const kept = tags.filter((tag) => shelves.get(cache).get(`curly:#tag:"${tag}"`));
  expect(kept.at(-1)).toBe('t999999');
  expect(kept.length).toBeLessThan(1_000_000 / 480);
});

describe('invalidate', () => {
  test.each<[string, any, RegExp]>([
    ['throws', () => JSON.parse('{'), /failed to write/],
    ['rejects', () => Promise.reject(new Error('away')), /away/],
    ['gives false', async () => false, /false/],
    ['never answers', () => new Promise(() => {}), /within 20 ms/],
  ])('rejects if the store %s, and tries it again at once', async (_, fault, reason) => {
    const store = plainStore();
    const set = jest.fn(store.set).mockImplementationOnce(fault);
    const curly = engineWith({}, {}, { cache: { ...store, set }, cacheTimeout: 20, onCacheError() {} });
    const error = await failureOf(curly.cache.invalidate('a', 'b'));
    expect([error.code, error.message]).toEqual(['cache-failed', expect.stringMatching(reason)]);
    await curly.cache.invalidate('a');
    expect([...store.kept.keys()]).toEqual(['curly:#tag:"b"', 'curly:#tag:"a"']);
  });

  test('is published', async () => {
    const heard = jest.fn();
    subscribe('express-curly:cache:invalidate', heard);
    await counting([]).curly.cache.invalidate('a', 'b', 'a');
    const failing = engineWith({}, {}, { cache: { get() {}, set: () => false }, onCacheError() {} });
    const error = await failureOf(failing.cache.invalidate('c'));
    unsubscribe('express-curly:cache:invalidate', heard);
    expect(heard.mock.calls.map(([message]) => message)).toEqual([{ tags: ['a', 'b'] }, { tags: ['c'], error }]);
  });

  test('resolves where there is no cache', () =>
    expect(engineWith({}, {}, { cache: false }).cache.invalidate('a')).resolves.toBeUndefined());
});

test.each<[any]>([[7], [undefined], [null], [['a']], [{ id: 1 }]])('the tag %j is an error', async (tag) => {
  const { curly, show } = counting(['a', tag]);
  expect((await failureOf(show)).message).toMatch(/The cache of Sample was given .* as tag 2[^]*A tag is a string/);
  expect((await failureOf(curly.cache.invalidate('a', tag))).message).toMatch(/invalidate was given .* as tag 2/);
});

test('curly check warns of cacheOptions without cacheKey', async () => {
  const curly = engineWith({ page: '' }, { page: showing({ cacheOptions: { tags: ['a'] } }) });
  expect((await curly.check()).map(({ code }) => code)).toEqual(['unused-cache-options']);
});
