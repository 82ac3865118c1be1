import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import request from 'supertest';
import { createApp } from '../../app/app';
import { ROOT, TSX, outputOf, project } from '../support/project';

const PATHS = [
  '/',
  '/posts/templates-without-logic',
  '/feed.xml',
  '/playground',
  '/playground/preview',
  '/nothing',
  '/assets/blog.css',
];
const STRANGERS = ['{{title}}', '{{body}}', '{{*comments}}{{nope}}{{/comments}}'];
/** The ids of placeholders, and the version that live reload compares. */
const OF_ONE_RUN = /curly-[\da-f]+-[\da-f]+|version!=="[^"]*"/g;
const bundles = project();

async function pagesOf(server) {
  const headers = { Host: 'blog.test', Cookie: `csrf=${'a'.repeat(32)}` };
  const responses = [];
  for (const path of PATHS) responses.push(await request(server).get(path).set(headers).buffer());
  for (const source of STRANGERS)
    responses.push(await request(server).post('/playground/preview').set(headers).type('form').send({ source }));
  return responses.map(({ status, text }) => [status, text.replace(OF_ONE_RUN, '')]);
}

beforeAll(() => void outputOf(bundles.node([TSX, 'app/bundle.ts', bundles.root], { cwd: ROOT })));

test.each(['blog.cjs', 'blog.mjs'])('%s serves the same pages from a folder that holds nothing else', async (name) => {
  const { root } = project({ [name]: readFileSync(bundles.at(name)) });
  const server = spawn(process.execPath, [name], {
    cwd: root,
    env: { PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const [line] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
    const pages = await pagesOf(/http\S+/.exec(String(line))[0]);
    expect(pages.map(([status]) => status)).toEqual([200, 200, 200, 200, 200, 404, 200, 200, 422, 422]);
    expect(pages).toEqual(await pagesOf(createApp()));
  } finally {
    server.kill();
  }
});
