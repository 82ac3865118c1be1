import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express from 'express';
import { createCurly } from 'express-curly';
import { CURLY } from './engines/curly';
import type { Engine } from './engines/engine';
import { spell } from './markup';
import { LIST, PAGES, type Page } from './pages';
import { PRESENTERS } from './presenters';
import { scratch } from './scratch';

/** Serves the list through `res.render` on loopback. A peer's view engine is nothing but its compiled function. */
export async function serveList(name: string, engine: Engine): Promise<string> {
  const app = express().set(
    'views',
    scratch(name === 'curly' ? { 'list.curly': spell(LIST, CURLY) } : { 'list.peer': '' }),
  );
  if (name === 'curly') createCurly({ presenters: { list: PRESENTERS.list() } }).install(app);
  else {
    const render = engine.prepare(PAGES.list, 'list');
    app
      .set('view engine', 'peer')
      .engine('peer', (_file, locals, done) => done(null, render(locals as Page['data']) as string));
  }
  const server = app.get('/', (_req, res) => res.render('list', { page: PAGES.list.data.page })).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}
