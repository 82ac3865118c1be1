import { Presenter } from 'express-curly';
import request from 'supertest';
import { project } from '../support/project';
import { later, showing } from '../support/render';

class Page extends Presenter.presents('name') {
  name() {
    return this.props.name;
  }
  keys() {
    return Object.keys(this.context.locals).sort().join();
  }
  url() {
    return this.context.req?.url ?? 'no request';
  }
}
const rejecting = (message, turns) => () =>
  later(0, turns).then(() => Promise.reject(Object.assign(new Error(message), { status: 418 })));
const presenters = {
  page: Page,
  keys: Page,
  url: Page,
  feed: Page,
  mail: Page,
  api: Page,
  twice: showing({ a: rejecting('first', 1), b: rejecting('second', 3) }),
  falsy: showing({ a: () => Promise.reject() }),
};
const FILES = {
  'views/page.curly': '{{%part}}{{name}}{{/part}}!',
  'views/page.mobile.curly': 'mobile',
  'views/keys.curly': '{{keys}}',
  'views/url.curly': '{{url}}',
  'views/twice.curly': 'half{{a}}{{b}}',
  'views/falsy.curly': '{{a}}',
  'views/orphan.curly': '{{a}}',
  'views/feed.xml.curly': '<a>{{name}}</a>',
  'views/mail.txt.curly': '{{name}}',
  'views/api.json.curly': '[{{name}}]',
  'views/old.ejs': '<%= name %> by ejs',
  'views/older.pug': 'p #{name} by pug',
  'views/layouts/application.curly': '[{{yield}}]',
  'views/layouts/print.curly': '({{yield}})',
  'other/page.curly': 'other {{name}}',
  'secret.curly': 'secret',
  'secret.ejs': 'secret',
};

describe.each(['express4', 'express'])('with %s', (version) => {
  const express = require(version);
  const site = project(FILES);

  function appWith(mode, route, { options = {}, views = 'views' } = {}) {
    const app = express().set('views', site.at(views));
    const curly = site.curly({ presenters, views: undefined });
    if (mode === 'install') curly.install(app, options);
    else app.engine('curly', curly.engine).set('view engine', 'curly');
    app.all('/', route);
    return app.use((error, _req, res, _next) =>
      res.status(error.status ?? 500).send(`${error.code}: ${error.message}`),
    );
  }

  describe.each(['install', 'app.engine'])('through %s', (mode) => {
    const get = (route, url = '/') => request(appWith(mode, route)).get(url);

    test('a view is sent in its layout', () =>
      get((_req, res) => res.render('page', { name: '<' }))
        .expect('Content-Type', 'text/html; charset=utf-8')
        .expect(200, '[&lt;!]'));

    test("the render's locals win over the response's, and those over the app's", async () => {
      const app = appWith(mode, (req, res) => {
        if (req.query.res) res.locals.name = 'res';
        res.render('page', req.query.own ? { name: 'own' } : {});
      });
      app.locals.name = 'app';
      for (const [query, name] of [
        ['', 'app'],
        ['res=1', 'res'],
        ['res=1&own=1', 'own'],
      ])
        await request(app).get(`/?${query}`).expect(`[${name}!]`);
    });

    test("Express's own entries are no locals", () =>
      get((_req, res) => res.render('keys', { name: 1 })).expect('[name]'));

    test.each([
      { settings: { views: site.at('other'), 'view options': { layout: 'print' }, 'view engine': 'ejs' } },
      { cache: 'yes', helpers: 1, escape: 'entities', presenters: 'x', views: site.at('other') },
      JSON.parse('{"__proto__": {"layout": "print", "fragment": "part"}}'),
    ])('locals %# configure nothing', (query) =>
      get((_req, res) => res.render('page', { name: '<', ...query })).expect('[&lt;!]'),
    );

    test('a layout in the query reads nothing outside', () =>
      get((req, res) => res.render('page', req.query), '/?name=a&layout=../../secret').expect(
        500,
        /^invalid-view-name/,
      ));

    test.each(['../secret', site.at('secret')])('a name cannot leave the folder (%#)', (name) =>
      get((_req, res) => res.render(name)).expect(500, /^invalid-view-name/),
    );

    test('the callback comes once and later, with a primitive string', async () => {
      const callback = jest.fn();
      appWith(mode, () => {}).render('url', { name: 1 }, callback);
      expect(callback).not.toHaveBeenCalled();
      await later(0, 3);
      expect(callback.mock.calls).toEqual([[null, '[no request]']]);
    });

    test('two rejections give one error, with its status', async () => {
      await get((_req, res) => res.render('twice')).expect(418, 'undefined: first');
      await later(0, 5);
    });

    test('a falsy rejection is no empty 200', () =>
      get((_req, res) => res.render('falsy')).expect(500, /^render-failed/));

    test('a missing presenter lists the paths that were tried', async () => {
      const app = express().set('views', site.at('views'));
      if (mode === 'install') site.curly().install(app);
      else app.engine('curly', site.curly().engine);
      const error: any = await new Promise((resolve) => app.render('orphan.curly', resolve));
      expect(error.message).toMatch(/orphan\.curly:1:3 missing-presenter[^]*presenters\/orphan_presenter\.ts/);
    });

    test('views of other engines keep rendering', async () => {
      await get((_req, res) => res.render('old.ejs', { name: 'a' })).expect('a by ejs');
      await get((_req, res) => res.render('older.pug', { name: 'a' })).expect('<p>a by pug</p>');
    });

    test('two apps with a view of one name stay apart', async () => {
      const route = (_req, res) => res.render('page', { name: 'a' });
      const app = appWith(mode, route).use('/sub', appWith(mode, route, { views: 'other' }));
      for (const [url, page] of [
        ['/', '[a!]'],
        ['/sub', 'other a'],
        ['/', '[a!]'],
      ])
        await request(app).get(url).expect(page);
    });
  });

  describe('under install', () => {
    const get = (route, settings?) => request(appWith('install', route, settings)).get('/');
    const page =
      (locals = {}) =>
      (_req, res) =>
        res.render('page', { name: 'a', ...locals });

    test('the context has the request', () => get((_req, res) => res.render('url', { name: 1 })).expect('[/]'));
    test('res.present finds the view of a class', () =>
      get((_req, res) => res.present(Page, { name: 'a', fragment: 'part' })).expect('a'));
    test('a dot in a name is no engine', () =>
      get((_req, res) => res.render('page.mobile', { name: 1 })).expect('[mobile]'));
    test('no name makes Express require a module', () =>
      get((_req, res) => res.render('nope.fs')).expect(500, /^missing-view[^]*nope\.fs\.curly/));
    test("another engine's name cannot leave the folder either", () =>
      get((_req, res) => res.render('../secret.ejs')).expect(500, /^invalid-view-name/));

    test.each([
      ['feed.xml', 'application/xml', '<a>&lt;</a>'],
      ['mail.txt', 'text/plain', '<'],
      ['api.json', 'application/json', '["\\u003c"]'],
    ])('%s is sent as %s', async (view, type, text) => {
      expect(await get((_req, res) => res.render(view, { name: '<' })).buffer()).toMatchObject({ type, text });
    });

    test('a Content-Type that is set stays', () =>
      get((_req, res) => res.type('atom').render('feed.xml', { name: 1 })).expect('Content-Type', /atom/));

    test('an app moves from its default engine one view at a time', async () => {
      const app = express().set('views', site.at('views')).set('view engine', 'ejs');
      site.curly({ presenters }).install(app);
      app.get('/:view', (req, res) => res.render(req.params.view, { name: 'a' }));
      await request(app).get('/old').expect('a by ejs');
      await request(app).get('/page').expect('[a!]');
    });

    test('one engine serves an app and its sub-app, each from its own folder', async () => {
      const curly = site.curly({ presenters, views: undefined });
      const [app, sub] = ['views', 'other'].map((views) => express().get('/', page()).set('views', site.at(views)));
      curly.install(sub);
      curly.install(app.use('/sub', sub));
      await request(app).get('/').expect('[a!]');
      await request(app).get('/sub').expect('other a');
    });

    test('a response that was sent in the meantime does not crash the process', async () => {
      const onError = jest.fn((_error, _req, _res, _next) => {});
      const app = express().set('views', site.at('views'));
      site.curly({ presenters }).install(app);
      app.get('/', (req, res) => (page()(req, res), res.send('first'))).use(onError);
      await request(app).get('/').expect('first');
      expect(onError.mock.calls[0][0].code).toBe('ERR_HTTP_HEADERS_SENT');
    });

    test.each([
      [{}, '[a!]'],
      [{ 'HX-Request': 'true' }, 'a!'],
      [{ 'HX-Request': 'true', 'HX-Request-Type': 'partial' }, 'a!'],
      [{ 'HX-Request': 'true', 'HX-Request-Type': 'full' }, '[a!]'],
      [{ 'HX-Request': 'true', 'HX-Boosted': 'true' }, '[a!]'],
      [{ 'HX-Request': 'true', 'HX-History-Restore-Request': 'true' }, '[a!]'],
    ])('the htmx headers %j give %s', (headers, text) =>
      get((req, res) => page()(req, res.vary('Cookie')))
        .set(headers)
        .expect('Vary', 'Cookie, HX-Request, HX-Boosted, HX-History-Restore-Request, HX-Request-Type')
        .expect(text),
    );

    test('an explicit layout wins over htmx, and the rule can be turned off', async () => {
      await get(page({ layout: 'print' }))
        .set('HX-Request', 'true')
        .expect('(a!)');
      const response = await get(page(), { options: { htmx: false } })
        .set('HX-Request', 'true')
        .expect('[a!]');
      expect(response.headers.vary).toBeUndefined();
    });

    test('a render to a callback, as for a mail, keeps its layout and sets no header', () =>
      get((_req, res) => res.render('page', { name: 'a' }, (_error, mail) => res.json(mail)))
        .set('HX-Request', 'true')
        .expect('Content-Type', /json/)
        .expect('"[a!]"'));
  });
});

test('app.render without a callback says so at once', () => {
  const app = require('express')();
  project(FILES).curly().install(app);
  expect(() => app.render('page', {})).toThrow('curly.render(view, locals)');
});
