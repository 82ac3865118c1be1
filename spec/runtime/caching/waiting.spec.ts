import { AsyncLocalStorage } from 'node:async_hooks';
import { Presenter, compile } from 'express-curly';
import { engineWith } from '../../support/project';
import { failureOf, later, showing } from '../../support/render';

const never = () => new Promise(() => {});
const stale = { cacheDuration: 1000, cacheOptions: { staleWhileRevalidate: '1h' } };

beforeEach(() => jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate'] }));
afterEach(() => jest.useRealTimers());

async function pass(ms) {
  await later(0, 3);
  await jest.advanceTimersByTimeAsync(ms);
  await later(0, 3);
}

describe('an entry matches its key', () => {
  const greeting = (hooks, name) =>
    showing({
      ...hooks,
      name,
      cacheKey() {
        return this.context.locals.user.id;
      },
    });
  function name() {
    return this.context.locals.user.name;
  }
  const USERS = [
    { id: 1, name: 'Ann' },
    { id: 2, name: 'Bob' },
  ];

  test.each([
    ['sets a local', (locals, user) => (locals.user = user)],
    ['changes an object in place', (locals, user) => Object.assign(locals.user, user)],
  ])('when a loop %s between renders of stale entries', async (_, change) => {
    const template = compile('{{name}}', greeting(stale, name));
    const locals = { user: {} };
    for (let round = 0; round < 3; round++) {
      expect(USERS.map((user) => (change(locals, user), template.renderSync(locals)))).toEqual(['Ann', 'Bob']);
      await later(0, 3);
      jest.advanceTimersByTime(2000);
    }
  });

  test('when a loop sets a local while the store has yet to answer', async () => {
    const entries = new Map();
    const cache = { get: async (key) => entries.get(key), set: (key, text) => entries.set(key, text) };
    const template = compile('{{name}}', greeting({}, name), { cache });
    const locals: any = {};
    for (let round = 0; round < 2; round++)
      expect(await Promise.all(USERS.map((user) => template.render(Object.assign(locals, { user }))))).toEqual([
        'Ann',
        'Bob',
      ]);
  });
});

test('a refresh that needs its request recovers, and no request fails for it', async () => {
  const transactions = new AsyncLocalStorage<{ isOpen: boolean }>();
  let version = 0;
  const n = () => later().then(() => (transactions.getStore().isOpen ? ++version : Promise.reject(new Error('ended'))));
  const onCacheError = jest.fn();
  const curly = engineWith({ page: '{{n}}' }, { page: showing({ ...stale, cacheKey: 1, n }) }, { onCacheError });
  const pages = [];
  for (const ms of [2000, 0, 0, 0]) {
    const transaction = { isOpen: true };
    pages.push(await transactions.run(transaction, () => curly.render('page')));
    transaction.isOpen = false;
    await pass(ms);
  }
  expect([pages, onCacheError.mock.calls.length]).toEqual([['1', '1', '1', '2'], 1]);
});

describe('under three cached levels, where the first call never ends', () => {
  const engineOf = (limits?) => {
    const value = jest.fn(async (): Promise<unknown> => 'v').mockImplementationOnce(never);
    const Level = showing({ cacheKey: 1, value: () => value() });
    return engineWith({ a: '{{> b}}', b: '{{> c}}', c: '{{value}}' }, { a: Level, b: Level, c: Level }, { limits });
  };

  test('others wait ten seconds in all', async () => {
    const curly = engineOf();
    const done = jest.fn();
    void curly.render('a');
    void curly.render('a').then(done);
    await pass(9000);
    expect(done).not.toHaveBeenCalled();
    await pass(1000);
    expect(done).toHaveBeenCalledWith('v');
    expect(await curly.render('c')).toBe('v');
  });

  test('a render that runs out of time lets go at once', async () => {
    const curly = engineOf({ timeMs: 200 });
    const [first, second] = [failureOf(curly.render('a')), curly.render('a')];
    await pass(201);
    expect([(await first).code, await second, await curly.render('a')]).toEqual(['limit-time', 'v', 'v']);
  });
});

test.each([1, 3])('of 100 misses, one takes over from each of %i that fail', async (failures) => {
  let calls = 0;
  const value = () => later(++calls).then((call) => (call > failures ? 'v' : Promise.reject(new Error('no'))));
  const template = compile('{{value}}', showing({ cacheKey: 1, value }));
  const outcomes = await Promise.allSettled(Array.from({ length: 100 }, () => template.render()));
  expect([outcomes.filter(({ status }) => status === 'rejected').length, calls]).toEqual([failures, failures + 1]);
});

test('a render that fails elsewhere lets go of a key that it was stuck on', async () => {
  const value = jest.fn(async (): Promise<unknown> => 'v').mockImplementationOnce(never);
  const presenters = {
    page: showing({ boom: () => Promise.reject(new Error('boom')) }),
    part: showing({ cacheKey: 1, value: () => value() }),
  };
  const curly = engineWith({ page: '{{> part}}{{boom}}', part: '{{value}}' }, presenters);
  await failureOf(curly.render('page'));
  expect(await curly.render('part')).toBe('v');
});

test('a silent store does not use the clock up', async () => {
  const options = { cache: { get: never, set: never }, limits: { timeMs: 50 }, onCacheError() {} };
  const curly = engineWith({ page: '{{a}}' }, { page: showing({ cacheKey: 1, a: 'a' }) }, options);
  for (let probe = 0; probe < 2; probe++) {
    const page = curly.render('page');
    await pass(250);
    expect(await page).toBe('a');
    await pass(2000);
  }
});

test('a refresh reads the data that its key was made from, although the caller reuses one object', async () => {
  class Greeting extends Presenter.presents('user') {
    id;
    setup() {
      this.id = this.props.user.id;
    }
    cacheKey() {
      return this.id;
    }
    cacheDuration() {
      return 1000;
    }
    cacheOptions() {
      return { staleWhileRevalidate: '1h' };
    }
    name() {
      return this.props.user.id;
    }
  }
  const template = compile('{{name}}', Greeting);
  const user = { id: '' };
  const now = jest.spyOn(Date, 'now');
  for (const time of [0, 2000, 4000]) {
    now.mockReturnValue(time);
    const pages = ['alice', 'bob'].map((id) => template.renderSync({ user: Object.assign(user, { id }) }));
    expect(pages).toEqual(['alice', 'bob']);
    await later(undefined, 3);
  }
  now.mockRestore();
});
