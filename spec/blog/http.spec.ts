import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Redis } from 'ioredis';
import request from 'supertest';
import { createApp } from '../../app/app';
import { ROOT } from '../support/project';
import { describeWithRedis, startRedis, until } from '../support/redis';

const POST = '/posts/templates-without-logic';
const warnings = jest.spyOn(console, 'warn');
afterEach(() => expect(warnings).not.toHaveBeenCalled());

const tokenIn = ({ text }) => /name="csrf" value="([^"]+)"/.exec(text)[1];

async function visitor(app = createApp()) {
  const agent = request.agent(app);
  const csrf = tokenIn(await agent.get(POST));
  return {
    agent,
    csrf,
    comment: (form) =>
      agent
        .post(`${POST}/comments`)
        .type('form')
        .send({ csrf, ...form }),
  };
}

test.each([
  ['/', 200, /<title>Posts · [^]*<section class="card">/],
  [POST, 200, /<title>Templates without logic · [^]*<strong>name<\/strong>/],
  ['/posts/nope', 404, /<title>Page not found/],
  ['/feed.xml', 200, /^<\?xml[^]*<title>Why &lt;script&gt; &amp;/],
])('%s answers %d', async (url, status, pattern) => {
  expect(await request(createApp()).get(url).buffer()).toMatchObject({ status, text: expect.stringMatching(pattern) });
});

test('each visitor finds a token of their own in the cached form', async () => {
  const app = createApp();
  const [first, second] = [await visitor(app), await visitor(app)];
  expect(first.csrf).not.toBe(second.csrf);
  await second.comment({ csrf: first.csrf, author: 'a', body: 'kept' }).expect(403, /expired[^]*>kept</);
});

test('a comment appears, and a faulty one comes back with its errors and its text', async () => {
  const { agent, comment } = await visitor();
  await comment({ author: '', body: '<kept>' }).expect(422, /Give your name[^]*&lt;kept&gt;/);
  await comment({ author: 'a', body: '*new*' }).expect(303);
  await agent.get(POST).expect(/3 comments[^]*<em>new<\/em>/);
  await agent.get('/').expect(/3 comments/);
});

test('the comments follow a placeholder, and stand in place once they are cached', async () => {
  const app = createApp();
  await request(app)
    .get(POST)
    .expect(/Loading comments[^]*<\/footer>[^]*2 comments/);
  expect((await request(app).get(POST)).text).toMatch(/<\/article>\s*<section id="discussion">\s*<h2>2 comments/);
});

test('the same presenters answer JSON', async () => {
  const { body, headers } = await request(createApp()).get(POST).accept('json');
  expect([body.title, body.comments[0].author, body.summary, headers.vary]).toEqual([
    'Templates without logic',
    'Sample reader',
    undefined,
    'Accept',
  ]);
});

test('the playground stops a template that asks for too much', () =>
  request(createApp())
    .post('/playground/preview')
    .type('form')
    .send({ source: 'x'.repeat(10_001) })
    .expect('Content-Security-Policy', /^sandbox/)
    .expect(422, /limit-source-bytes/));

describeWithRedis('started as the README says', () => {
  test('it listens on PORT and caches in REDIS_URL', async () => {
    const redis = await startRedis();
    const admin = new Redis(redis.url);
    const blog = spawn('npm', ['start'], {
      cwd: ROOT,
      detached: true,
      env: { ...process.env, PORT: '0', REDIS_URL: redis.url },
    });
    try {
      let output = '';
      blog.stdout.on('data', (text) => (output += text));
      await until(() => /:\d+\n/.test(output));
      const [url] = /http:\S+/.exec(output);
      await until(
        async () => (await (await fetch(url + POST)).text()).includes('<h1>') && (await admin.dbsize()) === 6,
      );
      expect(await admin.keys('blog:curly:*')).toHaveLength(6);
    } finally {
      process.kill(-blog.pid);
      admin.disconnect();
      await Promise.all([once(blog, 'exit'), redis.kill()]);
    }
  });
});
