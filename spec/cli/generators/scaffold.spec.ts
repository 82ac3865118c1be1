import { spawn } from 'node:child_process';
import { once } from 'node:events';
import request from 'supertest';
import { TSC, outputOf, project } from '../../support/project';

const FIELDS = [
  'lent:boolean',
  'title',
  "shelf:select:fiction,it's <new>",
  'pages:integer',
  'price:number',
  'due:date',
];
const BOOK = { title: 'Emma', shelf: "it's <new>", pages: '0', price: '1.5', due: '2030-01-31', lent: 'on' };

describe.each(['ts', 'js'])('a scaffold in %s with each kind of field', (language) => {
  const compilerOptions = { strict: true, module: 'node16', target: 'es2022', declaration: true, skipLibCheck: true };
  const site = project({
    'package.json': '{}',
    ...(language === 'ts' && {
      'tsconfig.json': JSON.stringify({ compilerOptions: { ...compilerOptions, outDir: 'built' } }),
    }),
  }).link('express', '@types');
  const code = language === 'ts' ? './built' : '.';
  let server, origin;
  const send = (url, form) => request(origin).post(url).type('form').send(form);

  beforeAll(async () => {
    outputOf(site.cli(['init']));
    outputOf(site.cli(['scaffold', 'book', ...FIELDS]));
    outputOf(site.cli(['scaffold', 'flag', 'flag:boolean']));
    if (language === 'ts') outputOf(site.node([TSC]));
    site.write({
      'app.cjs': `const app = require('express')();
        const onWarning = ({ message }) => { throw new Error(message); };
        require('express-curly').createCurly({ presenters: '${code}/presenters', onWarning }).install(app);
        for (const name of ['books', 'flags']) {
          const routes = require('${code}/routes/' + name);
          app.use('/' + name, routes.default ?? routes);
        }
        const server = app.listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port));`,
    });
    server = spawn(process.execPath, ['app.cjs'], { cwd: site.root, stdio: ['ignore', 'pipe', 'inherit'] });
    origin = String(await once(server.stdout, 'data')).trim();
  }, 120_000);
  afterAll(() => server?.kill());

  test('has no fault and nothing unused', () =>
    expect(outputOf(site.cli(['check', '--unused']))).toBe('Checked 12 views: no faults.\n'));

  test('starts with nothing checked or chosen', async () => {
    const { text } = await request(origin).get('/books/new').expect(200);
    expect(text).toContain('<input type="checkbox" name="lent">');
    expect(text).toContain('<select name="shelf"><option value="fiction">fiction</option><option');
    expect(text).not.toMatch(/selected|alert/);
  });

  test('gives a refused form back with its errors and its values', async () => {
    const { text } = await send('/books', { ...BOOK, title: '', pages: '1.5', price: '"x' }).expect(422);
    expect(text.match(/(?<=alert">)[^<]+/g)).toEqual([
      'Title cannot be empty.',
      'Pages must be a whole number.',
      'Price must be a number.',
    ]);
    expect(text).toMatch(
      /name="lent" checked[^]* selected>it&#39;s &lt;new&gt;<[^]*"1.5"[^]*"&quot;x"[^]*"2030-01-31"/,
    );
  });

  test.each([
    [{ shelf: 'other' }, /Shelf must be one of the choices/],
    [{ due: '2030-02-31' }, /Due must be a date/],
    [{ due: 'soon' }, /Due must be a date/],
  ])('refuses %j', (change, error) => send('/books', { ...BOOK, ...change }).expect(422, error));

  test('saves a record, fills its form, and lets a box be unchecked and a number emptied', async () => {
    const { location } = (await send('/books', BOOK).expect(303)).headers;
    const get = (url) => request(origin).get(url);
    await get(location).expect(200, /<title>Emma<[^]*Lent:<\/strong> Yes[^]*Pages:<\/strong> 0</);
    await get(`${location}/edit`).expect(
      200,
      /action="\/books\/1"[^]*name="lent" checked[^]* selected>it[^]*value="0"/,
    );
    await send(location, { shelf: 'fiction' }).expect(422, /action="\/books\/1"[^]*name="lent">[^]*selected>fiction/);
    await send(location, { title: 'Emma', shelf: 'fiction' }).expect(303);
    await get(location).expect(200, /Lent:<\/strong> No[^]*Pages:<\/strong> </);
  });

  test('names a record by its id where all fields are checkboxes', async () => {
    await send('/flags', {}).expect(303);
    await request(origin)
      .get('/flags')
      .expect(200, />Flag 1</);
    await request(origin)
      .get('/flags/1')
      .expect(200, /<h1>Flag 1<[^]*> No</);
  });
});
