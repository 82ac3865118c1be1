import { fork } from 'node:child_process';
import { once } from 'node:events';
import express from 'express';
import request from 'supertest';
import { describeWithChromium, launch } from '../support/browser';
import { engineWith, presenterSource, project } from '../support/project';
import { freePort } from '../support/redis';

describe('the script of liveReload', () => {
  function appIn(env) {
    const curly = engineWith({ page: '<body>{{%part}}a{{/part}}</body></html>\n', 'page.json': '1' });
    const app = express().set('env', env).use(curly.liveReload());
    curly.install(app);
    app.get('/mail', (_req, res) => res.render('page', (_error, text) => res.send(text)));
    return app.all('/:view', (req, res) => res.render(req.params.view, req.query));
  }

  test('stands at the end of a page', () =>
    request(appIn('development'))
      .get('/page')
      .expect(/^<body>a<script>[^<]+<\/script><\/body><\/html>\n$/));

  test('is in no fragment, JSON, mail or answer to a form, and nowhere in production', async () => {
    const [site, live] = ['development', 'production'].map((env) => request(appIn(env)));
    const responses = await Promise.all([
      site.get('/page?fragment=part'),
      site.get('/page').set('HX-Request', 'true'),
      site.get('/page').set('Sec-Fetch-Dest', 'empty'),
      site.get('/page.json'),
      site.get('/mail'),
      site.post('/page'),
      live.get('/page'),
    ]);
    expect(responses.filter(({ status, text }) => status !== 200 || text.includes('<script'))).toEqual([]);
    await live.get('/__curly/version').expect(404);
  });
});

describe('liveReload', () => {
  const site = project({ 'views/page.curly': 'a', 'views/broken.curly': '{{' });
  const curly = site.curly();
  const app = express().use(curly.liveReload());
  curly.install(app);
  app.get('/:view', (req, res) => res.set(req.query).render(req.params.view)).use(curly.errorPage());
  const version = async () => (await request(app).get('/__curly/version')).body.version;

  test("takes an editor's scraps for no change, and a new template for one", async () => {
    await request(app).get('/page');
    const first = await version();
    for (const name of ['#page.curly#', 'page.curly~', '4913', '.page.curly.swp'])
      site.write({ [`views/${name}`]: '' });
    expect(await version()).toBe(first);
    site.write({ 'views/_page.curly': '' });
    expect(await version()).not.toBe(first);
  });

  test.each([
    [{ 'Content-Disposition': 'attachment' }, /^a$/],
    [{ 'Content-Disposition': 'inline; filename="a.html"' }, /^a<script>/],
    [
      { 'Content-Security-Policy': "style-src 'nonce-s'; default-src 'nonce-d'; script-src 'self' 'nonce-n+/='" },
      /^a<script nonce="n\+\/=">/,
    ],
    [{ 'Content-Security-Policy': "script-src 'nonce-a' 'nonce-b', script-src 'nonce-b'" }, /nonce="b"/],
    [{ 'Content-Security-Policy': "style-src 'nonce-s'" }, /^a<script>/],
  ])('follows the header %j', (headers, page) => request(app).get('/page').query(headers).expect(page));

  test("leaves the page's reporting policy off the error page", async () => {
    const policy = { 'Content-Security-Policy-Report-Only': "default-src 'none'" };
    const { headers } = await request(app).get('/broken').query(policy).expect(500);
    expect(headers).not.toHaveProperty('content-security-policy-report-only');
  });
});

describeWithChromium('liveReload in Chromium, under a strict policy', () => {
  const SERVER = `
    const curly = require('express-curly').createCurly({ nonce: ({ locals }) => locals.nonce });
    const app = require('express')();
    curly.install(app);
    app.use(curly.liveReload(), (req, res, next) => {
      res.locals.nonce = require('node:crypto').randomUUID();
      res.set('Content-Security-Policy', "default-src 'none'; script-src 'nonce-" + res.locals.nonce + "'");
      next();
    });
    app.get('/', (req, res) => res[process.argv[3]]('page')).use(curly.errorPage());
    app.listen(process.argv[2], '127.0.0.1', () => process.send('up'));`;
  const slow = (text) => presenterSource(`slow() { return new Promise((done) => setTimeout(done, 50, '${text}')); }`);
  const page = (text) => `<h1>${text} {{%slow defer}}{{slow}}{{else}}…{{/slow}}</h1>`;
  let browser, server;
  beforeAll(async () => (browser = await launch()));
  afterAll(() => browser.close());
  afterEach(() => server.kill());

  test.each(['render', 'renderStream'])(
    'with res.%s, it follows edits, a fault, its mend and a restart',
    async (method) => {
      const site = project({
        'app.js': SERVER,
        'views/page.curly': page('one'),
        'presenters/page.js': slow('old'),
      }).link('express');
      const port = await freePort();
      const start = () => once((server = fork('app.js', [port, method], { cwd: site.root })), 'message');
      await start();
      const tab = await browser.newPage();
      let loads = 0;
      tab.on('request', (one) => one.isNavigationRequest() && loads++);
      await tab.goto(`http://127.0.0.1:${port}`);
      for (const [source, heading] of [
        [page('two'), 'two old'],
        ['{{nope}}', 'no public method'],
        [page('three'), 'three old'],
      ]) {
        site.write({ 'views/page.curly': source });
        await tab.getByRole('heading', { name: heading }).waitFor();
      }
      server.kill();
      await once(server, 'exit');
      site.write({ 'presenters/page.js': slow('new') });
      await start();
      await tab.getByRole('heading', { name: 'three new' }).waitFor();
      for (let poll = 0; poll < 2; poll++) await tab.waitForResponse(/version/);
      expect(loads).toBe(5);
    },
  );
});
