import { writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import compression from 'compression';
import express5 from 'express';
import { html } from 'express-curly';
import fc from 'fast-check';
import request from 'supertest';
import { asInProduction } from '../support/environment';
import { engineWith, project } from '../support/project';
import { later, showing } from '../support/render';
import { seeded } from '../support/seeded';

asInProduction();

const LONG = '<p>é€😀</p>'.repeat(400);
const bytesOf = (test) =>
  test.buffer().parse((res, done) => {
    const chunks = [];
    res.on('data', (chunk) => chunks.push(chunk)).on('end', () => done(null, Buffer.concat(chunks)));
  });

test('a response has the bytes of the text that a callback gets', async () => {
  const unit = fc.constantFrom(...'a &<"\'\0\x7F\x80é\u07FF\u0800€\uFFFF😀', '\uD83D', '\uDE00');
  const text = fc.oneof(fc.string({ unit, maxLength: 3 }), fc.string({ unit, maxLength: 90, size: 'max' }));
  const piece = fc.constantFrom(
    ...[
      '{{.}}',
      '{{.}}{{.}}',
      '€',
      'x'.repeat(300),
      '<a title="{{.}}" href="/a?{{.}}">',
      '<a href="{{.}}">',
      '{{> part v=@.}}',
    ],
    ...['{{< card}}é{{.}}{{/card}}', '{{$title}}{{.}}{{/title}}', '{{> slow v=@.}}', '{{> kept v=@.}}'],
  );
  const v = function () {
    return this.props.v;
  };
  const presenters = {
    page: showing({
      rows() {
        return this.props.rows;
      },
    }).presents('rows'),
    part: showing({
      v() {
        return html`${this.props.v}`;
      },
    }).presents('v'),
    slow: showing({
      v() {
        return later(this.props.v);
      },
    }).presents('v'),
    kept: showing({
      v,
      cacheKey: v,
      token() {
        return this.context.live('token');
      },
    }).presents('v'),
  };
  const site = project({
    'views/part.curly': '{{v}}',
    'views/slow.curly': '{{#v?}}ü{{v}}{{/v?}}{{v}}',
    'views/kept.curly': `{{v}}${'ß'.repeat(1000)}{{token}}${'ß'.repeat(1000)}{{v}}`,
    'views/card.curly': '<div>{{yield}}</div>',
    'views/layouts/application.curly': `<title>{{yield.title}}</title>{{#yield?}}{{yield}}{{/yield?}}${LONG}`,
  });
  await fc.assert(
    fc.asyncProperty(
      fc.array(piece, { minLength: 1, maxLength: 4 }),
      fc.array(text, { minLength: 1 }),
      async (pieces, values) => {
        writeFileSync(site.at('views/page.curly'), `{{*rows}}${pieces.join('')}{{/rows}}`);
        const [curly, app] = [site.curly({ presenters }), express5()];
        curly.install(app);
        const locals = { rows: Array(12).fill(values).flat(), token: values[0] };
        // The view is emitted again once it is hot.
        for (let run = 0; run < 50; run++) await curly.render('page', { ...locals, rows: [] });
        const { body } = await bytesOf(request(app.get('/', (_req, res) => res.render('page', locals))).get('/'));
        expect(body.toString('latin1')).toBe(Buffer.from(await curly.render('page', locals)).toString('latin1'));
      },
    ),
    seeded(60),
  );
});

test('every character comes through a long value as it does through a string', async () => {
  const rows = Array.from({ length: 0x11100 / 128 }, (_, row) =>
    String.fromCodePoint(0x10ffff - row, ...Array.from({ length: 128 }, (_, index) => row * 128 + index)),
  );
  const [curly, app] = [engineWith({ page: '{{*rows}}<p>{{.}}{{/rows}}' }, { page: showing({ rows }) }), express5()];
  curly.install(app);
  const { body } = await bytesOf(request(app.get('/', (_req, res) => res.render('page'))).get('/'));
  expect(body.equals(Buffer.from(await curly.render('page')))).toBe(true);
});

describe.each([
  ['5', express5],
  ['4', require('express4')],
])('under Express %s', (_, express) => {
  function appWith(prepare) {
    const app = express();
    prepare(app);
    engineWith({ page: LONG }).install(app);
    return app.get('/page', (_req, res) => res.render('page')).get('/text', (_req, res) => res.send(LONG));
  }
  const typed = (type) => (app) => app.use((_req, res, next) => (res.setHeader('Content-Type', type), next()));

  test.each([
    ['nothing set', () => {}],
    ['strong tags', (app) => app.set('etag', 'strong')],
    ['no tags', (app) => app.set('etag', false)],
    ['tags of its own', (app) => app.set('etag', (body) => `"${body.length}"`)],
    ['another charset', typed('text/html; charset=latin1')],
    ['a bare type', typed('image/svg+xml')],
  ])('with %s, a page is sent as its text would be', async (_name, prepare) => {
    const app = appWith(prepare);
    const seen = ({ status, body, headers }) => [
      status,
      body,
      headers.etag,
      headers['content-type'],
      headers['content-length'],
    ];
    const expected = await bytesOf(request(app).get('/text'));
    expect(seen(await bytesOf(request(app).get('/page')))).toEqual(seen(expected));
    expect(seen(await request(app).head('/page'))).toEqual(seen(await request(app).head('/text')));
    const { etag } = expected.headers;
    expect(
      (
        await request(app)
          .get('/page')
          .set('If-None-Match', etag ?? '"a"')
      ).status,
    ).toBe(etag ? 304 : 200);
  });

  test('compression gets the page', async () => {
    const server = appWith((app) => app.use(compression())).listen(0, '127.0.0.1');
    await new Promise((resolve) => server.once('listening', resolve));
    const zipped = await new Promise<Buffer>((resolve) =>
      require('node:http').get(
        {
          host: '127.0.0.1',
          port: server.address().port,
          path: '/page',
          agent: false,
          headers: { 'Accept-Encoding': 'gzip' },
        },
        (res) => resolve(require('node:stream/consumers').buffer(res)),
      ),
    );
    server.close();
    expect(gunzipSync(zipped).toString()).toBe(LONG);
  });

  test('middleware that wraps res.send gets a string', async () => {
    const app = appWith((own) =>
      own.use((_req, res, next) => {
        const { send } = res;
        res.send = (body) => send.call(res, `${typeof body} ${body === LONG}`);
        next();
      }),
    );
    expect((await request(app).get('/page')).text).toBe('string true');
  });
});
