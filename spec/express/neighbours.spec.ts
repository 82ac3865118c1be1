import { Presenter } from 'express-curly';
import request from 'supertest';
import { outputOf, project } from '../support/project';

class Page extends Presenter {
  url() {
    return this.context.req?.url;
  }
}
class Inline extends Presenter {
  static template = 'inline';
}

const site = project({
  'views/page.curly': '{{url}}',
  'views/plain.curly': 'plain',
  'views/mail.txt.curly': 'text',
  'views/old.ejs': '<%= 1 + 1 %>',
  'views/layouts/application.curly': '[{{yield}}]',
}).link('express', 'express4', 'ejs');

describe.each(['express4', 'express'])('with %s', (version) => {
  const express = require(version);
  const curly = site.curly({ presenters: { page: Page, inline: Inline } });
  const installed = (app = express()) => (curly.install(app.set('views', site.at('views'))), app);
  const byName = (app) => app.get('/:view', (req, res) => res.render(req.params.view));
  const showingErrors = (app) => app.use((error, _req, res, _next) => res.status(500).send(error.message));

  test("a sub-app that is mounted after install renders views of its parent's engine", () =>
    request(express().set('view engine', 'ejs').use(byName(installed())))
      .get('/old')
      .expect(200, '2'));

  test("the app's own view class gets the names that are not ours, but none that leaves the folder", async () => {
    class Stored {
      constructor(readonly path) {}
      render(locals, done) {
        done(null, `${this.path} for ${locals.user}`);
      }
    }
    const app = installed(express().set('view', Stored));
    app.use((_req, res, next) => ((res.locals.user = 'Ann'), next()));
    showingErrors(byName(app));
    await request(app).get('/old.html').expect(200, 'old.html for Ann');
    await request(app).get('/page').expect(200, '[/page]');
    await request(app).get('/inline').expect(200, '[inline]');
    await request(app).get('/..%2Fold.html').expect(500);
  });

  test('a wrapper of app.render sees each res.render, which works as without it', async () => {
    const app = byName(installed());
    const [{ render }, seen] = [app, []];
    app.render = (view, locals, done) =>
      render.call(app, view, { ...locals }, (error, text) => (seen.push([view, text]), done(error, text)));
    await request(app)
      .get('/page')
      .set('HX-Request', 'true')
      .expect('Vary', /HX-Request/)
      .expect(200, '/page');
    await request(app)
      .get('/mail.txt')
      .expect('Content-Type', /text\/plain/)
      .expect(200, 'text');
    expect(seen).toEqual([
      ['page', '/page'],
      ['mail.txt', 'text'],
    ]);
  });

  test.each([
    ['the status of the response', 404, {}, 404, undefined],
    ['500 for a status that is no error', 201, {}, 500, undefined],
    ['the status and headers of the error', 404, { status: 429, headers: { 'Retry-After': '5' } }, 429, '5'],
    ['no headers of an error without a status', 200, { headers: { 'Retry-After': '5' } }, 500, undefined],
  ])('the error page takes %s, as Express does', async (_, before, fields, status, retry) => {
    const failing = () =>
      express().use((_req, res, next) => (res.status(before), next(Object.assign(new Error('no'), fields))));
    for (const app of [failing(), failing().use(curly.errorPage())])
      expect((await request(app).get('/').expect(status)).headers['retry-after']).toBe(retry);
  });

  describe.each([
    [
      'throws',
      () => {
        throw new Error('late');
      },
      /^late$/,
    ],
    ['rejects', () => Promise.reject(new Error('late')), /^late$/],
    ['rejects with nothing', () => Promise.reject(), /callback of a render threw/],
  ])('a callback that %s', (_, fail, message) => {
    test.each([
      ['render', 'page'],
      ['render', 'missing'],
      ['render', 'old.ejs'],
      ['present', Page],
    ])('in res.%s of %p is called once, and its error goes to next', async (method, view) => {
      const callback = jest.fn<unknown, []>(fail);
      const app = installed().get('/', (_req, res) => res[method](view, {}, callback));
      await request(showingErrors(app)).get('/').expect(500, message);
      expect(callback).toHaveBeenCalledTimes(1);
    });
  });

  test('without a request, a failing callback is a warning and the process lives', () => {
    const script = `const [express, curly] = [require('${version}'), require('express-curly').createCurly()];
      const [app, plain] = [express(), express().engine('curly', curly.engine)];
      curly.install(app);
      let [calls, warnings] = [0, 0];
      process.on('warning', ({ name }) => (warnings += name === 'CurlyCallbackWarning'));
      for (const [one, view] of [[app, 'plain'], [app, 'old.ejs'], [plain, 'plain.curly']]) {
        one.render(view, () => { calls++; throw new Error('late'); });
        one.render(view, async () => { calls++; throw null; });
      }
      process.on('exit', () => console.log(calls, warnings));`;
    expect(outputOf(site.node(['-e', script]))).toBe('6 6\n');
  });
});

test('a Nest application is told how to reach its Express app', () => {
  const nest = { engine() {}, render() {}, getHttpAdapter() {} };
  expect(() => site.curly().install(nest as never)).toThrow('getHttpAdapter().getInstance()');
});
