import { Presenter } from 'express-curly';
import Keyv from 'keyv';
import { engineWith, outputOf, project } from '../support/project';
import { later, showing } from '../support/render';

class Item extends Presenter.presents('item', 'run') {
  cacheKey() {
    return this.props.item;
  }
  cacheDuration() {
    return '1h';
  }
  run() {
    return this.props.run;
  }
}
const Page = showing({ items: [...Array(100).keys()] }, { nested: { item: Item } });
const engineOn = (cache, options = {}) =>
  engineWith({ page: '{{*items}}{{run}}{{/items}}' }, { page: Page }, { cache, ...options });

test('a Keyv is a store, and a collection is read from it in one batch', async () => {
  const cache = new Keyv();
  const curly = engineOn(cache);
  await curly.render('page', { run: 'a' });
  await later();
  const getMany = jest.spyOn(cache, 'getMany');
  expect(await curly.render('page', { run: 'b' })).toBe('a'.repeat(100));
  expect(getMany.mock.calls.map(([keys]) => keys.length)).toEqual([100]);
});

const fail = () => {
  throw new Error('down');
};

test.each([
  ['throws', { get: fail, set: fail }],
  ['rejects', { get: async () => fail(), set: async () => fail() }],
  ['cannot write', { get: () => undefined, set: async () => fail() }],
  ['never answers', { get: () => new Promise(() => {}), set: () => new Promise(() => {}) }],
  ['returns rubbish', { get: () => 'curly/1 rubbish', set: () => {} }],
  ['returns objects', { get: async () => ({ text: 'x' }), set: () => {} }],
  ['returns a short batch', { get: fail, getMany: async () => [], set: () => {} }],
])('with a store that %s, the page is right and onCacheError hears of it', async (_, cache) => {
  const onCacheError = jest.fn(fail);
  const curly = engineOn(cache, { onCacheError, cacheTimeout: 5 });
  for (const run of 'ab') {
    expect(await curly.render('page', { run })).toBe(run.repeat(100));
    await later();
  }
  expect(onCacheError).toHaveBeenCalledWith(expect.objectContaining({ code: 'cache-failed' }));
});

test("another key's entry is rubbish too", async () => {
  let only;
  const curly = engineOn({ get: () => only, set: (_key, text) => (only ??= text) }, { onCacheError() {} });
  await curly.render('page', { run: 'a' });
  expect(await curly.render('page', { run: 'b' })).toBe(`a${'b'.repeat(99)}`);
});

test('a dead store is left alone for a while, and used again when it is back', async () => {
  const now = jest.spyOn(Date, 'now').mockReturnValue(1e6);
  const entries = new Map();
  const getMany = jest.fn((): any => new Promise(() => {}));
  const curly = engineOn(
    { get: fail, getMany, set: (key, text) => entries.set(key, text) },
    { onCacheError() {}, cacheTimeout: 5 },
  );
  for (let request = 0; request < 20; request++) await curly.render('page', { run: 'a' });
  expect(getMany).toHaveBeenCalledTimes(1);
  getMany.mockImplementation(async (keys?) => keys.map((key) => entries.get(key)));
  now.mockReturnValue(1e6 + 1000);
  await curly.render('page', { run: 'b' });
  expect(await curly.render('page', { run: 'c' })).toBe('b'.repeat(100));
  now.mockRestore();
});

test('a million distinct keys keep memory near maxBytes', () => {
  const script = `
    const { Presenter, compile, memoryStore } = require('express-curly');
    class Page extends Presenter.presents('n') { cacheKey() { return this.props.n; } n() { return this.props.n; } }
    const template = compile('<p>{{n}}</p>'.repeat(10), Page, { cache: memoryStore({ maxBytes: 16e6 }) });
    const used = () => (gc(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
    template.renderSync({ n: -1 });
    const before = used();
    for (let n = 0; n < 1e6; n++) template.renderSync({ n });
    console.log(used() - before, template.renderSync({ n: 0 }).length);`;
  const grown = parseInt(outputOf(project({ 'run.js': script }).link().node(['--expose-gc', 'run.js'])));
  expect(grown / 16e6).toBeGreaterThan(0.5);
  expect(grown / 16e6).toBeLessThan(1.25);
});
