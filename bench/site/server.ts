import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express, { type Express } from 'express';
import { warmOtherPresenters } from '../presenters';

/** `pages` are what the floor sends, by name. */
export type ServerOrder =
  { readonly do: 'serve'; readonly pages?: Readonly<Record<string, string>> } | { readonly do: 'report' };

const [, , name] = process.argv;

/** No render at all: ready bytes, which Express hashes and sends. */
function floorApp(pages: Readonly<Record<string, string>>): Express {
  const app = express();
  for (const [page, text] of Object.entries(pages)) {
    const bytes = Buffer.from(text);
    app.get(`/${page}`, (_req, res) => res.set('Content-Type', 'text/html; charset=utf-8').send(bytes));
  }
  return app;
}

function engineApp(): Express {
  if (!name.startsWith('curly')) return (require(`./${name}/app`) as { createApp(): Express }).createApp();
  warmOtherPresenters();
  return (require('./curly/app') as typeof import('./curly/app')).createApp({ cachesListing: name === 'curly-cached' });
}

async function serve(app: Express): Promise<string> {
  const server = app.listen(0, '127.0.0.1');
  // Connections stay open while the others take their turns.
  server.keepAliveTimeout = 0;
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

let reported = 0;

/** Microseconds on all threads since the last report, so that what the collector does after a turn counts too. */
function report(): number {
  const { user, system } = process.cpuUsage();
  const spent = user + system - reported;
  reported += spent;
  return spent;
}

process.on('message', async (order: ServerOrder) => {
  process.send!(order.do === 'report' ? report() : await serve(order.pages ? floorApp(order.pages) : engineApp()));
});
process.on('disconnect', () => process.exit());
