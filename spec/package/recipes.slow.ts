import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import request from 'supertest';
import { describeWithChromium, launch } from '../support/browser';
import { examplesIn, settingsOfExamples } from '../support/examples';
import { install, packed } from '../support/npm';
import { TSC, project } from '../support/project';

jest.setTimeout(900_000);

const LIBRARIES = `
  express@5 @types/express@5 @types/node@20 tsx@4 i18next@25 i18next-http-middleware@3
  express-session@1 @types/express-session@1 connect-flash@0.1 @types/connect-flash@0 csrf-sync@4 helmet@8
  zod@4 htmx.org@4 mongoose@8 vue@3 nodemailer@7 @types/nodemailer@7
  @nestjs/common@11 @nestjs/core@11 @nestjs/platform-express@11 reflect-metadata@0.2 rxjs@7`;

const site = project({
  ...Object.fromEntries(examplesIn('docs/recipes.md').map(({ file, code }) => [file, code])),
  ...settingsOfExamples({ experimentalDecorators: true, checkJs: false }),
  'host.mjs': readFileSync(path.join(__dirname, 'recipes-host.mjs')),
});

let host;
let urls;
let complaints = '';

beforeAll(async () => {
  install(site, [packed(), ...LIBRARIES.trim().split(/\s+/)]);
  // Under "test", Express would keep its errors to itself.
  const env = { ...process.env, NODE_ENV: 'development', SECRET: 'for the spec' };
  host = fork('host.mjs', { cwd: site.root, execArgv: ['--import', 'tsx'], env, stdio: [0, 'ignore', 'pipe', 'ipc'] });
  host.stderr.on('data', (text) => (complaints += text));
  urls = await new Promise((resolve, reject) => {
    host.once('message', resolve).once('close', () => reject(new Error(`The recipes did not start:\n${complaints}`)));
  });
});

afterAll(() => host?.kill() && once(host, 'close'));

/** The views that came from the cache since the last call. */
const hits = async () => (await request(urls.probe).get('/hits')).body;

function takeComplaints() {
  const taken = complaints;
  complaints = '';
  return taken;
}

// Warnings go to standard error. The round trip lets what was written there arrive.
afterEach(async () => {
  await hits();
  expect(takeComplaints()).toBe('');
});

test('the recipes have the right types', () => expect(site.node([TSC])).toMatchObject({ status: 0, stdout: '' }));

describe('i18next', () => {
  const cart = async (language, query) =>
    (await request(urls.shop).get('/cart').query(query).set('Accept-Language', language).expect(200)).text;

  test.each([
    ['en', 1, 'one item'],
    ['en', 2, '2 items'],
    ['pl', 1, 'jedna rzecz'],
    ['pl', 22, '22 produkty'],
    ['pl', 5, '5 produktów'],
    ['fr', 0, '0 items'],
  ])('a request in %s gets the plural of %i', async (language, count, text) =>
    expect(await cart(language, { count })).toContain(`<p>Guest: ${text}</p>`),
  );

  test('a value in a translation is escaped once', async () =>
    expect(await cart('en', { name: 'A & <B>' })).toContain('<p>A &amp; &lt;B&gt;: 0 items</p>'));

  test('each language has its own entry in the cache', async () => {
    const both = () => Promise.all(['en', 'pl'].map((language) => cart(language, { name: 'Ola' })));
    const pages = await both();
    expect(pages).toEqual([expect.stringContaining('<h1>Cart</h1>'), expect.stringContaining('<h1>Koszyk</h1>')]);
    expect(await both()).toEqual(pages);
    expect(await hits()).toEqual(['cart', 'cart']);
  });
});

test('flash messages are shown once, and only to their visitor', async () => {
  const visitor = request.agent(urls.notes);
  for (const title of ['<one>', 'two']) await visitor.post('/notes').type('form').send({ title }).expect(303);
  expect((await request(urls.notes).get('/notes').expect(200)).text).not.toContain('<ul');
  expect((await visitor.get('/notes')).text).toContain('<li>Saved &lt;one&gt;.</li><li>Saved two.</li></ul>');
  expect((await visitor.get('/notes').expect(200)).text).not.toContain('<ul');
});

describe('a cached form', () => {
  async function visit() {
    const visitor = request.agent(urls.contact);
    const { text, headers } = await visitor.get('/contact').expect(200);
    const [token, nonce] = [/value="(.+?)"/, /nonce="(.+?)"/].map((pattern) => pattern.exec(text)![1]);
    const post = (_csrf) => visitor.post('/contact').type('form').send({ _csrf });
    return { token, nonce, post, policy: headers['content-security-policy'] };
  }

  test('has the nonce of each response', async () => {
    const visits = [await visit(), await visit()];
    expect(await hits()).toContain('contact');
    expect(visits[0].nonce).not.toBe(visits[1].nonce);
    for (const { policy, nonce } of visits) expect(policy).toContain(`script-src 'nonce-${nonce}'`);
  });

  test("has each visitor's own token", async () => {
    const [first, second] = [await visit(), await visit()];
    expect(await hits()).toContain('contact');
    await second.post(second.token).expect(200);
    await second.post(first.token).expect(403);
    await hits();
    expect(takeComplaints()).toMatch(/^ForbiddenError: invalid csrf token\n([ }].*\n)+$/);
  });
});

describe('a form with errors', () => {
  const post = (fields) => request(urls.signup).post('/signup').type('form').send(fields);
  const errorsIn = ({ text }) => [...text.matchAll(/class="error">(.*?)</g)].map(([, message]) => message);

  test('starts empty', async () => {
    const { text } = await request(urls.signup).get('/signup').expect(200);
    expect(text).toContain('name="email" value=""');
    expect(text).not.toMatch(/error|checked|selected/);
  });

  test('keeps the text, the choice and the tick', async () => {
    const response = await post({ email: '"ann"', plan: 'Team', terms: 'on' }).expect(422);
    expect(errorsIn(response)).toEqual(['Give an email address.']);
    expect(response.text).toContain('value="&quot;ann&quot;"');
    expect(response.text).toContain('<option value="Free">Free</option><option value="Team" selected>');
    expect(response.text).toContain('name="terms" checked');
  });

  test.each([undefined, 'email=a&email=b&plan=Free&plan=Team'])('names each wrong field of the body %s', async (body) =>
    expect(errorsIn(await (body ? post(body) : request(urls.signup).post('/signup')).expect(422))).toEqual([
      'Give an email address.',
      'Choose a plan.',
      'Accept the terms.',
    ]),
  );

  test('lets good values through', () => post({ email: 'ann@example.com', plan: 'Free', terms: 'on' }).expect(303));
});

describe('a Mongoose document', () => {
  const page = async (id) => (await request(urls.library).get(`/books/${id}`).expect(200)).text;

  test('shows its fields, virtuals, ids, dates, arrays and references', async () => {
    const text = await page('b'.repeat(24));
    expect(text).toContain(`<a href="/books/${'b'.repeat(24)}">&lt;Style&gt;</a>`);
    expect(text).toContain(`<a href="/authors/${'a'.repeat(24)}">Strunk &amp; White</a>, 1959-04-01`);
    expect(text).toContain('<p>Guide, Classic</p>');
  });

  test('may refer to one that is gone', async () => expect(await page('c'.repeat(24))).toContain('<p>Anonymous, '));
});

test('a Nest controller renders a view', async () => {
  const { text } = await request(urls.nest).get('/cats/Tom%20&%20Co').expect(200).expect('Content-Type', /html/);
  expect(text.trim()).toBe('<h1>Tom &amp; Co</h1>');
});

test('a mail has an escaped part and a plain one', async () => {
  const items = [
    { title: '<Desk>', quantity: 1 },
    { title: 'Lamp', quantity: 2 },
  ];
  const order = { email: 'ann@example.com', name: 'Ann & Bo', items };
  const { body } = await request(urls.probe).post('/receipt').send(order).expect(200);
  expect(body).toMatchObject({
    to: [{ address: order.email }],
    html: '<p>Thank you, Ann &amp; Bo.</p>\n<ul><li>1 × &lt;Desk&gt;</li><li>2 × Lamp</li></ul>\n',
    text: 'Thank you, Ann & Bo.\n- 1 × <Desk>\n- 2 × Lamp\n',
  });
});

describeWithChromium('in a browser', () => {
  let browser;
  beforeAll(async () => (browser = await launch()));
  afterAll(() => browser?.close());

  async function open(url) {
    const page = await browser.newPage();
    await page.goto(url);
    return page;
  }

  test('the script of a cached form runs under the policy, and the form is accepted', async () => {
    await request(urls.contact).get('/contact');
    const page = await open(`${urls.contact}/contact`);
    expect(await hits()).toContain('contact');
    expect(await page.evaluate('document.activeElement.name')).toBe('message');
    await page.click('button');
    await page.getByText('Thank you.').waitFor();
  });

  test('htmx adds to a cached list, and the next page has it too', async () => {
    await request(urls.tasks).get('/tasks');
    const page = await open(`${urls.tasks}/tasks`);
    expect(await hits()).toEqual(['tasks']);
    for (const title of ['<one>', 'two']) {
      await page.fill('input', title);
      await page.click('button');
      await page.getByRole('listitem').getByText(title).waitFor();
    }
    expect(await page.locator('form').count()).toBe(1);
    await page.reload();
    expect(await page.locator('li').allTextContents()).toEqual(['<one>', 'two']);
  });

  const CODE = `{{ $emit.constructor('window.ran = true')() }}`;
  const comment = (text) => `${urls.comments}/comment?${new URLSearchParams({ author: text, body: text })}`;

  test.each([CODE, `</p>${CODE}`, `"'+(window.ran = true)+'`])(
    'a Vue region works, and shows %s as text',
    async (text) => {
      const page = await open(comment(text));
      await page.click('button');
      expect(await page.locator('h2, p, button').allTextContents()).toEqual([text, text, '3 likes']);
      expect(await page.evaluate('window.ran')).toBeUndefined();
    },
  );

  test('without v-pre, Vue would run that text, as the recipe warns', async () => {
    const template = readFileSync(site.at('views/comment.curly'), 'utf8');
    site.write({ 'views/comment.curly': template.replace(' v-pre', '') });
    try {
      expect(await (await open(comment(CODE))).evaluate('window.ran')).toBe(true);
    } finally {
      site.write({ 'views/comment.curly': template });
    }
  });
});
