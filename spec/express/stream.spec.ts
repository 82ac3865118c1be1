import compression from 'compression';
import express from 'express';
import express4 from 'express4';
import request from 'supertest';
import { describeWithChromium, launch, serve } from '../support/browser';
import { engineWith } from '../support/project';
import { gate, later, showing } from '../support/render';

describe.each<[string, any]>([
  ['5', express],
  ['4', express4],
])('res.renderStream on Express %s', (_, makeApp) => {
  const Page = showing({ slow: () => later('é', 5) });
  function appWith(respond) {
    const templates = { page: 'a{{%f defer}}{{slow}}{{/f}}', plain: 'a', bad: '{{%f defer}}x{{/f}}{{bad}}' };
    const app = makeApp();
    engineWith(templates, { page: Page, bad: showing({ bad: () => JSON.parse('{') }) }).install(app);
    app.get('/', (_req, res) => respond(res));
    return app.use((_error, _req, res, _next) => res.status(500).render('page'));
  }
  const summary = ({ status, text, headers }) => [status, text, 'etag' in headers, headers['x-accel-buffering']];

  test('keeps the status, the type and cookies, and sends no ETag', async () => {
    const app = appWith((res) =>
      res.status(201).cookie('a', 1).set('Content-Type', 'text/x-a; charset=latin1').renderStream(Page),
    );
    const response = await request(app)
      .get('/')
      .expect('Set-Cookie', /^a=1/)
      .expect('Content-Type', 'text/x-a; charset=utf-8');
    expect(summary(response)).toEqual([201, 'aé', false, 'no']);
  });

  test('is res.render for htmx, for HEAD, with nothing deferred, and for the error page', async () => {
    const of = (view) => request(appWith((res) => res.renderStream(view)));
    const responses = [
      of('page').get('/').set('HX-Request', 'true'),
      of('page').head('/'),
      of('plain').get('/'),
      of('bad').get('/'),
    ];
    expect((await Promise.all(responses)).map(summary)).toEqual([
      [200, 'aé', true, undefined],
      [200, undefined, true, undefined],
      [200, 'a', true, undefined],
      [500, 'aé', true, undefined],
    ]);
  });
});

describeWithChromium('a stream in Chromium, compressed and under a strict policy', () => {
  let browser;
  beforeAll(async () => (browser = await launch()));
  afterAll(() => browser.close());

  test('the shell is painted while the gates are shut, and the page ends as that of res.render', async () => {
    const templates = {
      'layouts/application':
        '<!doctype html>\n<html><head><title>{{yield.title}}</title><link rel="stylesheet" href="/a.css"></head>\n<body>{{yield}}</body>\n</html>\n',
      page: `{{$title}}Shop{{/title}}<h1>Shell</h1><img name="currentScript" alt=""><form name="createTreeWalker"></form>
        <ul><li>0</li>{{%list defer}}{{*items}}<li>{{.}}</li>{{/items}}{{else}}<li>list…</li>{{/list}}<li>9</li></ul>
        <table><tbody>{{%rows defer}}{{*rows}}<tr><td>{{.}}</td></tr>{{/rows}}{{else}}<tr><td>rows…</td></tr>{{/rows}}</tbody></table>
        <p>From {{%price defer}}{{price}}<script nonce="n0">window.ran = (window.ran ?? 0) + 1</script>{{else}}price…{{/price}} a year</p>`,
    };
    const gates = { items: gate(), rows: gate(), price: gate() };
    const page = showing(Object.fromEntries(Object.entries(gates).map(([name, { opened }]) => [name, opened])));
    const app = express().use(compression({ threshold: 0 }), (_req, res, next) => {
      res.set(
        'Content-Security-Policy',
        "default-src 'none'; style-src 'self'; script-src 'nonce-n0'; require-trusted-types-for 'script'",
      );
      next();
    });
    engineWith(templates, { page }).install(app);
    app.get('/a.css', (_req, res) => res.type('css').send('h1 { color: rgb(1, 2, 3) }'));
    app.get('/stream', (_req, res) => res.renderStream('page')).get('/whole', (_req, res) => res.render('page'));
    const site = await serve(app);
    const tab = await browser.newPage();
    const problems = [];
    tab.on('pageerror', (error) => problems.push(error));
    const response = await tab.goto(`${site.url}/stream`, { waitUntil: 'commit' });
    await tab.getByText('price…').waitFor();
    const painted = () =>
      new Promise((resolve) => new PerformanceObserver(resolve).observe({ type: 'paint' as any, buffered: true })).then(
        () => true,
      );
    expect([
      await tab.evaluate(painted),
      await tab.evaluate('getComputedStyle(document.querySelector("h1")).color'),
    ]).toEqual([true, 'rgb(1, 2, 3)']);
    gates.rows.open(['<a>', 'b']);
    await tab.getByText('<a>').waitFor();
    expect([await tab.getByText('rows…').count(), await tab.getByText('list…').count()]).toEqual([0, 1]);
    gates.price.open('5 €');
    gates.items.open([1, 2]);
    await tab.waitForLoadState('load');
    const tree =
      'JSON.stringify((function of(n) { return [n.nodeName, n.data, [...n.childNodes].map(of)] })(document)) + document.documentElement.outerHTML + window.ran';
    const streamed = await tab.evaluate(tree);
    await tab.goto(`${site.url}/whole`);
    expect(streamed).toBe(await tab.evaluate(tree));
    expect([problems, response.headers()['content-encoding']]).toEqual([[], expect.stringMatching(/gzip|br/)]);
    await site.close();
  });
});
