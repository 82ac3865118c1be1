import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createApp } from '../../app/app';
import { seedPosts } from '../../model/seed';

/** A post whose page fails halfway through its render. */
const broken = { ...seedPosts()[1], slug: 'broken', body: 42 as unknown as string };
const posts = seedPosts();
const apps = { whole: createApp(posts), failing: createApp([broken]) };

// The blog logs each of those failures.
console.error = () => undefined;

const server = createServer();
server.on('request', (req, res) => (req.url === '/posts/broken' ? apps.failing : apps.whole)(req, res));
server.listen(0, '127.0.0.1', () => process.send!((server.address() as AddressInfo).port));

process.on('message', () => {
  gc!();
  process.send!(process.memoryUsage().heapUsed);
});
process.on('disconnect', () => process.exit());
