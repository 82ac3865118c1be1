import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import request from 'supertest';
import { examplesIn } from '../support/examples';
import { packed, slowly } from '../support/npm';
import { ROOT, outputOf, project } from '../support/project';

jest.setTimeout(900_000);

const PAGE = 'docs/tutorial.md';
const text = readFileSync(path.join(ROOT, PAGE), 'utf8');
const [setUp, check] = [...text.matchAll(/^```sh\n([^]*?)^```$/gm)].map(([, commands]) => commands);
const mistakes = [...text.matchAll(/^\| `(.+?)` to `(.+?)` +\| `(.+?)`/gm)].map(([, ...cells]) => cells);

const LISTEN = "const server = app.listen(0, '127.0.0.1', () => console.log(Object(server.address()).port));";
const files = Object.fromEntries(
  examplesIn(PAGE).map(({ file, code }) => [file, code.replace('app.listen(3000);', LISTEN)]),
);

const site = project();
const shell = (commands) => site.run('sh', ['-ec', commands], slowly);

beforeAll(() => outputOf(shell(setUp.replace(' express-curly', ` ${packed()}`))));
beforeEach(() => site.write(files));

test('its files have the right types, and pass the check', () => {
  expect(outputOf(shell('npx tsc --noEmit'))).toBe('');
  expect(outputOf(shell(check))).toContain('no faults');
});

test.each(mistakes)('changing %s to %s gives %s', (right, wrong, code) => {
  const [file, source] = Object.entries(files).find(([, source]) => source.includes(right));
  site.write({ [file]: source.replace(right, wrong) });
  expect(shell(check)).toMatchObject({ status: 1, stdout: expect.stringContaining(code) });
});

test('its page is cached, and is new after a like', async () => {
  const env = { ...process.env, NODE_ENV: 'development' };
  const server = spawn(process.execPath, ['--import', 'tsx', 'app.ts'], { cwd: site.root, env });
  let logged = '';
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (chunk) => (logged += chunk));
  try {
    await once(server.stdout, 'data');
    const visit = request(`http://127.0.0.1:${Number(logged)}`);
    logged = '';

    const first = await visit.get('/').expect(200);
    expect(first.text).toContain('<title>Books</title>');
    expect(first.text).toContain('Fathers &amp; Sons (1862) <button>Likes: 0</button>');
    expect((await visit.get('/')).text).toBe(first.text);

    await visit.post('/books/2/likes').expect(303);
    expect((await visit.get('/')).text).toContain('Fathers &amp; Sons (1862) <button>Likes: 1</button>');
  } finally {
    server.kill();
    await once(server, 'close');
  }
  expect(logged).toBe('Loading books\n'.repeat(2));
});
