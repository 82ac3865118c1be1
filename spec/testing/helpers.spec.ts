import { Presenter } from 'express-curly';
import { assertViewsValid, blocksOf, buildPresenter, renderView } from 'express-curly/testing';
import { engineWith } from '../support/project';
import { failureOf } from '../support/render';

class Page extends Presenter.presents('title') {
  static exposesHelpers = ['t', 'kept'];
  cacheKey() {
    return 1;
  }
  setup() {
    this.contentFor('title', this.props.title);
  }
  who() {
    return `${this.context.locals.user} ${this.context.req.path}`;
  }
  part() {
    return this.render('./part');
  }
}
const views = { 'a/page': '{{t.hi}} {{kept}} {{who}}', 'a/part': 'part', 'layouts/application': '[{{yield}}]' };
const curly = engineWith(views, { 'a/page': Page }, { helpers: { t: (_key) => 'real', kept: () => 'kept' } });
const stubs = { curly, helpers: { t: (key) => `stub ${key}` }, locals: { user: 'u' }, req: { path: '/p' } };

test('a view renders with stubs, without its layout or the cache', async () => {
  expect(await renderView('a/page', { title: '<' }, stubs)).toEqual({
    html: 'stub hi kept u /p',
    blocks: { title: '&lt;' },
  });
  expect((await renderView(Page, { title: '' }, { ...stubs, locals: { user: 'v' }, layout: 'application' })).html).toBe(
    '[stub hi kept v /p]',
  );
});

test('a built presenter is set up, and can render', async () => {
  const presenter = await buildPresenter(Page, { title: 'T' }, stubs);
  expect([presenter.who(), String(presenter.part()), blocksOf(presenter)]).toEqual(['u /p', 'part', { title: 'T' }]);
});

test('the blocks of a presenter made with new can be read', () => {
  const presenter = new Page({ title: 'T' });
  presenter.setup();
  expect(blocksOf(presenter)).toEqual({ title: 'T' });
});

test('assertViewsValid rejects with all faults, and where there is nothing to check', async () => {
  await expect(assertViewsValid(curly)).resolves.toBeUndefined();
  expect((await failureOf(assertViewsValid(engineWith({ a: '{{', b: '{{/b}}' })))).diagnostics).toHaveLength(2);
  expect((await failureOf(assertViewsValid(engineWith({})))).code).toBe('missing-view');
});

test('preload rejects with all faults, and otherwise leaves the views ready', async () => {
  expect(
    (await failureOf(engineWith({ a: '{{', b: '{{> c}}' }).preload())).diagnostics.map(({ code }) => code),
  ).toEqual(['syntax', 'missing-partial']);
  await curly.preload();
  expect(await curly.render('a/part')).toBe('[part]');
});

test("an option that is undefined leaves the engine's own", async () =>
  expect((await renderView('a/part', {}, { curly, views: undefined })).html).toBe('part'));
