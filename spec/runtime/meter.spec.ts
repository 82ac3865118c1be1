import { Presenter, compile } from 'express-curly';
import { engineWith, outputOf, project } from '../support/project';
import { failureOf, later, showing } from '../support/render';

const never = () => new Promise(() => {});
const inProcess = (script, files = {}) =>
  outputOf(
    project(files)
      .link()
      .node([
        '--max-old-space-size=256',
        '-e',
        `const { Presenter, compile, createCurly, html } = require('express-curly');${script}`,
      ]),
  ).trim();

describe('one clock', () => {
  beforeEach(() => jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate'] }));
  afterEach(() => jest.useRealTimers());
  const slow = () => new Promise((resolve) => setTimeout(resolve, 160, 'x'));

  test.each([
    ['a layout() that never answers', 'render', { a: 1, layout: never }],
    ['a view and its layout', 'render', { a: slow }],
    ['curly.data', 'data', { a: never }],
    ['the setup of curly.data', 'data', { a: 1, setup: never }],
  ])('runs for %s', async (_, method, members) => {
    const presenters = { page: showing(members), 'layouts/application': showing({ a: slow }) };
    const curly = engineWith({ page: '{{a}}', 'layouts/application': '{{a}}' }, presenters, {
      limits: { timeMs: 200 },
    });
    const failure = failureOf(curly[method]('page'));
    await later();
    await jest.advanceTimersByTimeAsync(400);
    expect((await failure).code).toBe('limit-time');
  });
});

test('a view and its layout share their steps, and the bytes of the view count once', async () => {
  const presenters = { page: showing({ a: 'xxxxx' }), 'layouts/application': showing({ a: '' }) };
  const render = (limits) =>
    engineWith({ page: '{{a}}{{a}}', 'layouts/application': '{{a}}{{yield}}' }, presenters, { limits }).render('page');
  expect(await render({ steps: 3, outputBytes: 10 })).toBe('x'.repeat(10));
  expect((await failureOf(render({ steps: 2 }))).code).toBe('limit-steps');
  expect((await failureOf(render({ outputBytes: 9 }))).code).toBe('limit-output-bytes');
});

test.each([
  [{ steps: 5 }, 'limit-steps'],
  [{ outputBytes: 5 }, 'limit-output-bytes'],
])('curly.data and a compiled template under an engine hold %j', async (limits, code) => {
  const page = showing({ items: [...'abcdefgh'] });
  const curly = engineWith({ page: '{{*items}}{{.}}{{/items}}' }, { page }, { limits });
  const template: any = compile('{{*items}}{{.}}{{/items}}', page);
  for (const work of [curly.data('page'), curly.render(template)].map(failureOf)) expect((await work).code).toBe(code);
});

test('a template keeps its own limits inside a render that has looser ones', async () => {
  const inner = compile('{{a}}', showing({ a: 'long' }), { limits: { outputBytes: 3 } });
  const Page = showing({
    own() {
      return this.render(inner);
    },
  });
  for (const source of ['{{> inner}}', '{{own}}']) {
    const outer = compile(source, Page, { partials: { inner }, limits: { timeMs: 60_000 } });
    expect((await failureOf(outer.render())).code).toBe('limit-output-bytes');
  }
});

test.each([
  ['on a miss', 'null', 'nest("{{token}}")'],
  ['on hits', '1', 'nest("{{token}}")'],
  ['inside markup and a URL', 'null', 'nest(\'{{marked}}<a href="{{token}}{{token}}">\')'],
  ['in one long list', 'null', '"{{many}}"'],
])('a live value that is multiplied %s is stopped in a process of 256 MB', (_, key, source) => {
  const script = `
    class Page extends Presenter {
      static exposes = ['xs', 'token', 'marked', 'many'];
      static get nested() { return { x: Page }; }
      cacheKey() { return ${key}; }
      xs() { return Array(10).fill(0); }
      token() { return this.context.live('token'); }
      marked() { return html\`<b>\${this.token()}</b>\`; }
      many() { return Array(1e5).fill(this.context.locals.token); }
    }
    const nest = (inner) => '{{*xs}}'.repeat(5) + inner + '{{/xs}}'.repeat(5);
    const template = compile(${source}, Page, { untrusted: true, limits: { timeMs: Infinity } });
    template.render({ token: 'a' }).then(() => template.render({ token: '<'.repeat(4096) })).catch((error) => console.log(error.code));`;
  expect(inProcess(script)).toBe('limit-output-bytes');
});

test.each([
  ['memory', 'undefined'],
  ['a store that answers later', '{ async get() {}, set() {} }'],
])(
  'an endless async view with a key for each instance, cached in %s, is refused in a process of 256 MB',
  (_, cache) => {
    const script = `
    let count = 0;
    const tree = class extends Presenter { cacheKey() { return ++count; } async more() { return true; } };
    createCurly({ presenters: { tree }, cache: ${cache} }).render('tree').catch((error) => console.log(error.code));`;
    expect(inProcess(script, { 'views/tree.curly': '{{#more?}}{{> tree}}{{> tree}}{{/more?}}' })).toBe(
      'limit-render-depth',
    );
  },
);

test('curly.data of nested loops is stopped in a process of 256 MB', () => {
  const script = `
    const page = class extends Presenter { static get nested() { return { x: page }; } xs() { return Array(1000).fill(0); } };
    createCurly({ presenters: { page }, limits: { steps: 1e6 } }).data('page').catch((error) => console.log(error.code));`;
  expect(inProcess(script, { 'views/page.curly': '{{*xs}}{{*xs}}{{*xs}}{{.}}{{/xs}}{{/xs}}{{/xs}}' })).toBe(
    'limit-steps',
  );
});

test('what contentFor is given counts before it is yielded', () => {
  let fills = 0;
  class Page extends Presenter {
    fill() {
      while (++fills < 1000) this.contentFor('never', 'x'.repeat(100));
    }
  }
  expect(() => compile('{{fill}}', Page, { limits: { outputBytes: 1000 } }).renderSync()).toThrow('limit-output-bytes');
  expect(fills).toBe(11);
});
