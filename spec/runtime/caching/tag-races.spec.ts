import { Presenter } from 'express-curly';
import fc from 'fast-check';
import { project } from '../../support/project';
import { later } from '../../support/render';
import { seeded } from '../../support/seeded';

const RECORDS = [0, 1, 2];
const site = project({
  'views/page.curly': '{{read}}{{*items}}{{read}}{{/items}}',
  'views/plain.curly': '{{> page}}',
});

const record = fc.constantFrom(...RECORDS);
const engine = fc.nat(2);
const step = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(fc.constant('render'), engine, fc.constantFrom('page', 'plain'), record) },
  { weight: 3, arbitrary: fc.tuple(fc.constant('write'), engine, record) },
  { weight: 14, arbitrary: fc.tuple(fc.constant('release'), fc.nat(7)) },
  { weight: 4, arbitrary: fc.tuple(fc.constant('drain')) },
  { weight: 1, arbitrary: fc.tuple(fc.constant('evict'), fc.nat()) },
  { weight: 1, arbitrary: fc.tuple(fc.constant('fail'), fc.boolean()) },
  { weight: 3, arbitrary: fc.tuple(fc.constant('pass'), fc.constantFrom(1500, 4000, 11_000)) },
);

/** Records, a store and engines, in which every call of the store and every read waits until it is released. */
function world(hasGetMany) {
  const waiting = [];
  const turn = () => new Promise((resolve) => waiting.push(resolve));
  const [written, invalidated] = [RECORDS.map(() => 0), RECORDS.map(() => 0)];
  const kept = new Map();
  const failures = [];
  const counts = { reads: 0, shown: 0 };
  const stale = [];
  const call = async (work) => {
    await turn();
    const failsAfterWork = failures.shift();
    const result = failsAfterWork === false ? undefined : work();
    await turn();
    if (failsAfterWork !== undefined) throw new Error('away');
    return result;
  };
  const cache = {
    get: (key) => call(() => kept.get(key)),
    set: (key, text) => call(() => void kept.set(key, text)),
    ...(hasGetMany && { getMany: (keys) => call(() => keys.map((key) => kept.get(key))) }),
  };
  const reading = (prop): any =>
    class extends Presenter.presents(prop) {
      cacheKey() {
        return this.props[prop];
      }
      cacheDuration() {
        return 3000;
      }
      cacheOptions() {
        return { tags: [`record:${this.props[prop]}`], staleWhileRevalidate: '1m' };
      }
      items() {
        return RECORDS.slice(0, 2);
      }
      async read() {
        const id = this.props[prop] as number;
        const text = `${id}=${written[id]};`;
        counts.reads++;
        await turn();
        return text;
      }
    };
  const plain = class extends Presenter.presents('id') {
    cacheKey() {
      return this.props.id;
    }
  };
  const presenters = { page: reading('id'), item: reading('item'), plain };
  const options = { presenters, cache, cacheTimeout: 600_000, reload: false, onCacheError() {}, onWarning() {} };
  const engines = [0, 1, 2].map(() => site.curly(options));
  const work = [];
  const actions = {
    render(by, view, id) {
      const least = [...invalidated];
      const check = (page) => {
        const shown = [...page.matchAll(/(\d)=(\d+);/g)];
        expect(shown.map(([, record]) => Number(record))).toEqual([id, 0, 1]);
        stale.push(...shown.filter(([, record, count]) => Number(count) < least[record]).map(([text]) => text));
        counts.shown += shown.length;
      };
      work.push(engines[by].render(view, { id }).then(check));
    },
    write(by, id) {
      const count = ++written[id];
      const note = () => (invalidated[id] = Math.max(invalidated[id], count));
      work.push(
        engines[by].cache.invalidate(`record:${id}`).then(note, ({ code }) => expect(code).toBe('cache-failed')),
      );
    },
    release: (index) => waiting.splice(index % waiting.length, 1)[0]?.(),
    async drain() {
      for (await later(0, 2); waiting.length > 0; await later(0, 2)) waiting.splice(0).forEach((go) => go());
    },
    evict: (index) => kept.delete([...kept.keys()][index % kept.size]),
    fail: (afterWork) => failures.push(afterWork),
    pass: (ms) => jest.spyOn(Date, 'now').mockReturnValue(Date.now() + ms),
  };
  return { actions, work, stale, counts };
}

afterEach(() => jest.restoreAllMocks());

test('a render that starts after an invalidation never shows what was read before it', async () => {
  let spared = 0;
  await fc.assert(
    fc.asyncProperty(fc.boolean(), fc.array(step, { minLength: 40, maxLength: 150 }), async (hasGetMany, steps) => {
      const { actions, work, stale, counts } = world(hasGetMany);
      actions.pass(0);
      for (const [name, ...args] of steps) await later(await (actions[name] as any)(...args));
      await actions.drain();
      await Promise.all(work);
      expect(stale).toEqual([]);
      spared += counts.shown - counts.reads;
    }),
    seeded(200),
  );
  // A cache that never hit would pass the rest.
  expect(spared).toBeGreaterThan(1000);
});
