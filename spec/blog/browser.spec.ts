import { createApp } from '../../app/app';
import { describeWithChromium, launch, serve } from '../support/browser';

describeWithChromium('the blog in Chromium', () => {
  let browser, site;
  beforeAll(async () => (browser = await launch()));
  afterAll(() => browser.close());
  beforeEach(async () => (site = await serve(createApp())));
  afterEach(() => site.close());

  async function open(url, options = {}) {
    const page = await (await browser.newContext(options)).newPage();
    const loads = [];
    page.on('request', (request) => request.isNavigationRequest() && loads.push(new URL(request.url()).pathname));
    await page.goto(site.url + url);
    return { page, loads };
  }

  async function comment(page, body) {
    await page.getByRole('link', { name: 'Templates without logic' }).click();
    await page.getByLabel('Comment').fill(body);
    await page.getByRole('button', { name: 'Post comment' }).click();
    await page.getByText('Give your name.').waitFor();
    await page.getByLabel('Name').fill('A');
    await page.getByRole('button', { name: 'Post comment' }).click();
    await page.getByRole('heading', { name: '3 comments' }).waitFor();
    return page.locator('.comment').last().innerText();
  }

  test('a link, a comment and the way back need no full load', async () => {
    const { page, loads } = await open('/');
    const script = '<script>window.ran = 1</script>';
    expect(await comment(page, script)).toContain(script);
    expect([await page.evaluate('window.ran'), await page.title()]).toEqual([
      undefined,
      'Templates without logic · The Curly Blog',
    ]);
    await page.goBack();
    await page.getByRole('heading', { name: 'Notes on views' }).waitFor();
    expect([await page.locator('.masthead').count(), await page.locator('.card').count(), loads]).toEqual([
      1,
      3,
      ['/'],
    ]);
  });

  test('it works with scripts off', async () => {
    const { page } = await open('/', { javaScriptEnabled: false });
    expect(await comment(page, 'plain')).toContain('plain');
  });

  test('a page with old assets loads in full', async () => {
    const { page, loads } = await open('/');
    await page.evaluate(`document.body.setAttribute('hx-headers:inherited', '{"X-Asset-Version": "old"}')`);
    await page.getByRole('link', { name: 'Templates without logic' }).click();
    await page.getByRole('heading', { name: '2 comments' }).waitFor();
    expect(loads).toEqual(['/', '/posts/templates-without-logic']);
  });

  test('the playground shows a preview or the diagnostics, and runs no script', async () => {
    const { page } = await open('/playground');
    const frame = page.frameLocator('iframe');
    const preview = async (source, selector) => {
      await page.getByLabel('Template').fill(source);
      await page.getByRole('button', { name: 'Preview' }).click();
      return frame.locator(selector).innerText();
    };
    expect(await preview("<h3>{{title}}</h3><script>document.querySelector('h3').append('ran')</script>", 'h3')).toBe(
      'Templates without logic',
    );
    expect(await preview('{{titel}}', 'pre')).toContain('Did you mean `title`?');
  });
});
