import express from 'express';
import request from 'supertest';
import { describeWithChromium, launch, serve } from '../support/browser';
import { presenterSource, project } from '../support/project';

let logged;
beforeEach(() => (logged = jest.spyOn(console, 'error').mockImplementation(() => {})));
afterEach(() => logged.mockRestore());

function appIn(env) {
  const curly = project({
    'views/typo.curly': '<h1>{{titel}}</h1>\n{{nope}}',
    'views/boom.curly': '\n<b>{{boom}}</b>',
    'views/wide.curly': `<p>above</p>\n${'<td class="cell">x</td>'.repeat(5)}{{nope}}</tr>\n<p>below</p>\n`,
    'presenters/typo.js': presenterSource('title() {}'),
    'presenters/boom.js': presenterSource(
      "boom() { throw Object.assign(new Error('<script>bad</script>'), { status: 404 }); }",
    ),
  }).curly();
  const app = express().set('env', env);
  curly.install(app);
  return app
    .get('/route', () => {
      throw new Error('in the route');
    })
    .get('/:view', (req, res) => res.render(req.params.view))
    .use(curly.errorPage(), (_error, _req, res, _next) => res.status(500).send('passed on'));
}

test("a thrown error is shown with the excerpt, the presenter's file and the stack", async () => {
  const { text } = await request(appIn('development')).get('/boom').expect(404);
  for (const part of [
    '&lt;script&gt;bad',
    'boom.curly:2:6',
    '&lt;b&gt;{{boom}}',
    'presenters/boom.js</p>',
    'at Sample.boom',
  ])
    expect(text).toContain(part);
});

test('every fault of a template is shown', () =>
  request(appIn('development'))
    .get('/typo')
    .expect(500, /typo\.curly:1:7[^]*Did you mean <code>title[^]*typo\.curly:2:3/));

test('in production the error is passed on', () => request(appIn('production')).get('/boom').expect('passed on'));

test.each([
  ['development', [[expect.stringMatching(/^Error: in the route\n +at /)]]],
  ['test', []],
])('in %s the error is logged as Express would', async (env, calls) => {
  await request(appIn(env)).get('/route').expect(500);
  expect(logged.mock.calls).toEqual(calls);
});

test("the user's frames come first, even for a fault that the compiler found", async () => {
  const { text } = await request(appIn('development')).get('/typo');
  expect(text).toMatch(/<h2>Stack<\/h2>\s*<pre class="frames"><span>at [^<]*error-page\.spec\.ts/);
});

describeWithChromium('in a browser', () => {
  test('a fault at column 118 is in sight, between its neighbouring lines, in a wide and a narrow window', async () => {
    const [browser, server] = await Promise.all([launch(), serve(appIn('development'))]);
    try {
      for (const width of [1280, 360]) {
        const page = await browser.newPage({ viewport: { width, height: 720 } });
        await page.goto(`${server.url}/wide`);
        const box = await page.locator('mark').boundingBox();
        expect(box.x + box.width).toBeLessThan(width);
        expect(box.y + box.height).toBeLessThan(720);
        expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
        expect(await page.locator('.listing').innerText()).toMatch(/above[^]*nope[^]*below/);
      }
    } finally {
      await Promise.all([browser.close(), server.close()]);
    }
  }, 60_000);
});
