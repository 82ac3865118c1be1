import { createCurly } from 'express-curly';
import { engineWith } from '../support/project';
import { failureOf, later, showing } from '../support/render';

const VIEWS = {
  page: 'p',
  'layouts/application': 'app({{yield}})',
  'layouts/admin': 'admin({{yield}})',
  'layouts/print': 'print({{yield}})',
  secret: 'secret',
};

test('the local comes before the presenter, and the presenter before the engine', async () => {
  const chosen = engineWith(VIEWS, { page: showing({ layout: () => later('admin') }) });
  expect(await chosen.render('page', { layout: 'print' })).toBe('print(p)');
  expect(await chosen.render('page', { layout: 'print' }, { layout: false })).toBe('p');
  expect(await chosen.render('page')).toBe('admin(p)');
  expect(await engineWith(VIEWS).render('page')).toBe('app(p)');
  expect(await engineWith(VIEWS, {}, { layout: 'print' }).render('page')).toBe('print(p)');
  expect(await engineWith(VIEWS, {}, { layout: false }).render('page')).toBe('p');
  expect(await engineWith({ page: 'p' }).render('page')).toBe('p');
});

test("a layout's presenter may name a layout, and blocks pass through both", async () => {
  const views = {
    page: '{{> part}}',
    part: 'p',
    'layouts/admin': '{{$title}} | Admin{{/title}}({{yield}})',
    'layouts/application': '{{yield.title}}:{{yield}}{{^yield.none?}}.{{/yield.none?}}',
  };
  const presenters = {
    part: showing({
      setup() {
        this.contentFor('title', 'T&');
      },
    }),
    'layouts/admin': showing({ layout: 'application' }),
  };
  expect(await engineWith(views, presenters).render('page', { layout: 'admin' })).toBe('T&amp; | Admin:(p).');
});

test('layouts that name each other hit the limit', async () => {
  const presenters = { 'layouts/admin': showing({ layout: 'print' }), 'layouts/print': showing({ layout: 'admin' }) };
  expect((await failureOf(engineWith(VIEWS, presenters).render('page', { layout: 'admin' }))).code).toBe(
    'limit-render-depth',
  );
});

test.each(
  ['nope', '../secret', '../../package.json', '/secret', ['admin'], { toString: 1 }, ''].map((layout) => [layout]),
)('the layout %j is refused', async (layout) => {
  expect((await failureOf(engineWith(VIEWS).render('page', { layout }))).code).toMatch(
    /^(missing-layout|invalid-view-name)$/,
  );
});

test('another format takes no HTML layout, but one of its own, and prefers partials of its own', async () => {
  const views = {
    ...VIEWS,
    'mail.txt': '{{v}}{{> sign}}',
    'sign.txt': ' text',
    sign: ' html',
    'feed.xml': '{{v}}',
    'layouts/application.xml': '<x>{{yield}}</x>',
  };
  const curly = engineWith(views, { mail: showing({ v: '<' }), feed: showing({ v: '<' }) });
  expect([
    await curly.render('mail.txt'),
    await curly.render('mail.txt', { layout: 'admin' }),
    await curly.render('feed.xml'),
  ]).toEqual(['< text', '< text', '<x>&lt;</x>']);
});

test.each([
  [{ view: 'views' }, 'Did you mean `views`?'],
  [{ layout: true }, 'a name or false'],
  [{ cache: true }, 'a store with get and set'],
  [{ presenters: { a: {} } }, 'extends Presenter'],
  [{ mustache: { local: true } }, 'Did you mean `locals`?'],
])('the options %j are refused', (options, hint) => expect(() => createCurly(options as any)).toThrow(hint));

test('usual slips are told their remedy', async () => {
  const curly = engineWith({ 'mail/order.txt': '', 'layouts/old': '{{body}}', page: '' });
  expect((await failureOf(curly.render('mail/order'))).message).toContain('Did you mean `mail/order.txt`?');
  expect((await failureOf(curly.render('page', { layout: 'old' }))).message).toContain('{{yield}}');
});
