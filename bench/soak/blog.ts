import { createHook } from 'node:async_hooks';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { createApp } from '../../app/app';
import { curly } from '../../app/curly';
import { tagOf } from '../../model/posts';
import { seedPosts } from '../../model/seed';

/** Longer than any query of the blog, and than the second for which Node keeps its Date header. */
const QUIET_MS = 1200;

/** A post whose page fails halfway through its render. */
const broken = { ...seedPosts()[1], slug: 'broken', body: 42 as unknown as string };
/** One whose comments are never cached for long, and so are streamed. */
const busy = { ...seedPosts()[0], slug: 'busy' };
const posts = seedPosts();
const apps = { whole: createApp(posts), others: createApp([broken, busy]) };

// The blog logs each of those failures.
console.error = () => undefined;

const server = createServer();
// On a busy machine, an idle connection could time out just as a request is sent on it.
server.keepAliveTimeout = 0;
server.on('request', async (req, res) => {
  if (req.url === '/posts/busy') await curly.cache.invalidate(tagOf(busy));
  (/^\/posts\/(?:broken|busy)$/.test(req.url!) ? apps.others : apps.whole)(req, res);
});
server.listen(0, '127.0.0.1', () => process.send!((server.address() as AddressInfo).port));

/** Timers that do not keep the process alive are counted too. */
const timers = new Set<number>();
createHook({
  init: (id, type) => void (type === 'Timeout' && timers.add(id)),
  destroy: (id) => void timers.delete(id),
}).enable();
let warnings = 0;
// Node warns of listeners that pile up.
process.on('warning', () => warnings++);

process.on('message', async () => {
  server.closeIdleConnections();
  await sleep(QUIET_MS);
  gc!();
  process.send!({ heap: process.memoryUsage().heapUsed, timers: timers.size, warnings });
});
process.on('disconnect', () => process.exit());
