import { outputOf, project } from '../support/project';

/** Runs in a process of its own, which an unhandled rejection would end. `cases` are functions that give a promise. */
function outcomesOf(cases) {
  const script = `
    const { Presenter, compile, createCurly, optional } = require('express-curly');
    const sleep = (ms, value) => new Promise((resolve) => setTimeout(resolve, ms, value));
    const failing = () => sleep(5).then(() => Promise.reject(new Error('late')));
    const refuse = () => { throw new Error('unreadable'); };
    const { proxy: revoked, revoke } = Proxy.revocable({}, {});
    revoke();
    const ODD = [
      Object.create(null), Symbol(), revoked, { toString: refuse }, { get status() { refuse(); } }, Object.freeze(new Error()),
      Object.assign(new Error(), { stack: 1, message: Object.create(null) }),
      Object.defineProperty(new Error(), 'message', { get: refuse }),
    ];
    const page = (members, props = {}) => {
      const Page = class extends Presenter.presents(props) {};
      Object.assign(Page.prototype, members);
      return Page;
    };
    Promise.all((${cases}).map((run) => run().catch((error) => (error instanceof Error ? error.message === 'late' ? 'late' : 'error' : 'no error'))))
      .then((all) => sleep(50, all))
      .then((all) => console.log([...new Set(all)].join()));`;
  return outputOf(project().link().node(['-e', script])).trim();
}

test('a store that fails with any value costs speed only', () => {
  const cases = `ODD.flatMap((odd) => {
    const [reject, fail] = [() => Promise.reject(odd), () => { throw odd; }];
    const stores = [
      { get() {}, set: reject }, { get: reject, set: fail }, { get: fail, set() {} }, { get: () => odd, set: () => odd },
      { get() {}, getMany: reject, set() {} }, { get() {}, getMany: fail, set() {} }, { get() {}, getMany: () => [reject()], set() {} },
      { get: () => ({ then: fail }), set: () => ({ get then() { throw odd; } }) },
    ];
    return stores.map((cache) => async () => {
      const template = compile('{{a}}', page({ cacheKey: () => 1, a: () => 'right' }), { cache });
      return (await template.render()) + (await template.render());
    });
  })`;
  expect(outcomesOf(cases)).toBe('rightright');
});

test('whatever a method, a hook or a refresh throws, its render gets an error and the key is free', () => {
  const cases = `ODD.flatMap((odd) => ['a', 'setup', 'cacheKey', 'cacheDuration'].flatMap((name) =>
    [() => { throw odd; }, () => sleep(1).then(() => Promise.reject(odd))].map((fail) => async () => {
      const template = compile('{{a}}', page({ cacheKey: () => 1, a() {}, [name]: fail }));
      const outcomes = await Promise.allSettled([template.render(), template.render()]);
      return outcomes.every(({ reason }) => reason instanceof Error) ? 'error' : 'no error';
    })).concat(async () => {
      let calls = 0;
      const hooks = { cacheKey: () => 1, cacheDuration: () => 1, cacheOptions: () => ({ staleWhileRevalidate: '1h' }) };
      const template = compile('{{a}}', page({ ...hooks, a: () => (calls++ ? Promise.reject(odd) : 'error') }));
      return template.render().then(() => sleep(5)).then(() => template.render());
    }))`;
  expect(outcomesOf(cases)).toBe('error');
});

test('a promise that rejects before its tag is reached fails that render', () => {
  const cases = `[
    [{ a() { return this.props.given; } }, { given: optional() }, () => ({ given: failing() })],
    [{ a() { return this.props.given.inner; } }, { given: optional() }, () => ({ given: { inner: failing() } })],
    [{ a() { return this.props.given; } }, { given: optional() }, () => ({ given: [failing()] })],
    [{ a() { return this.props.given; } }, { given: optional(failing) }, () => ({})],
    [{ setup() { this.loaded = failing(); }, a() { return this.loaded; } }, {}, () => ({})],
    [{ async setup() { this.loaded = failing(); await sleep(30); }, a() { return this.loaded; } }, {}, () => ({})],
  ].map(([members, props, locals]) => () =>
    compile('{{#slow?}}{{a}}{{/slow?}}', page({ slow: () => sleep(30, true), ...members }, props)).render(locals()))`;
  expect(outcomesOf(cases)).toBe('late');
});

test('a promise that no tag uses does no harm', () => {
  const cases = `[
    () => compile('right').render({ unused: failing() }),
    () => compile('right').with({ unused: failing() }).render(),
    () => compile('{{a}}', page({ a() { return this.render(compile('right'), { unused: failing() }); } })).render(),
    () => compile('', page({ cacheKey: () => [Symbol(), failing()] })).render().catch(() => 'right'),
  ]`;
  expect(outcomesOf(cases)).toBe('right');
});
