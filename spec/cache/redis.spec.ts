import express from 'express';
import { redisStore } from 'express-curly/redis';
import { Cluster } from 'ioredis';
import { RESP_TYPES, createClient, createClientPool, createCluster, createSentinel } from 'redis';
import { createClient as createClient4 } from 'redis4';
import { serve } from '../support/browser';
import { outputOf, presenterSource, project } from '../support/project';
import { describeWithRedis, startSentinel, until } from '../support/redis';
import { CLIENTS, CLUSTERS, host, redisServers } from '../support/redis-clients';

const FILES = {
  'views/page.curly': '{{*items}}{{item}}{{run}},{{/items}}',
  'presenters/page.js': presenterSource(
    'items() { return Array.from({ length: this.props.count }, (_, n) => n); }',
    '{ count: optional(100) }',
  ),
  'presenters/item.js': presenterSource(
    "cacheKey() { return this.props.item; } cacheDuration() { return '1h'; } item() { return this.props.item; } run() { return this.props.run; }",
    "'item', 'run'",
  ),
};
const pageOf = (run, count = 100) => Array.from({ length: count }, (_, n) => `${n}${run},`).join('');

describeWithRedis('on Redis', () => {
  const { cleanups, start, startCluster, storeOn } = redisServers();
  const engineOn = (client, options = {}) =>
    project(FILES).curly({ cache: storeOn(client), reload: false, cacheTimeout: 30_000, onWarning() {}, ...options });

  describe.each(Object.keys(CLIENTS))('through %s', (name) => {
    test('100 items cost one read, and expire', async () => {
      const { port, admin } = await start();
      const curly = engineOn(await CLIENTS[name](port));
      await curly.render('page', { run: 'é😀' });
      await until(async () => (await admin.dbsize()) === 100);
      await admin.config('RESETSTAT');
      expect(await curly.render('page', { run: 'b' })).toBe(pageOf('é😀'));
      expect((await admin.info('commandstats')).match(/cmdstat_m?[gs]et:calls=\d+/g)).toEqual(['cmdstat_mget:calls=1']);
      expect(await admin.ttl(await admin.randomkey())).toBeGreaterThan(3000);
    });

    test("clear removes our keys, under the client's prefix, and no others", async () => {
      const { port, admin } = await start();
      const curly = engineOn(await CLIENTS[name](port, { keyPrefix: 'a*:' }));
      const theirs = ['a*:curly:hair', 'a*:session', `ab:curly::${'x'.repeat(27)}:1`];
      for (const key of theirs) await admin.set(key, 'kept');
      await curly.render('page', { run: 'a' });
      await until(async () => (await admin.keys('a\\*:curly::*')).length === 100);
      expect(await curly.render('page', { run: 'b' })).toBe(pageOf('a'));
      await curly.cache.clear();
      expect((await admin.keys('*')).sort()).toEqual(theirs);
    });

    test('a cluster is read, written and cleared', async () => {
      const nodes = await startCluster();
      const sizes = () => Promise.all(nodes.map(({ admin }) => admin.dbsize()));
      const onCacheError = jest.fn();
      const curly = engineOn(await CLUSTERS[name](nodes[0].port, { keyPrefix: 'app:' }), { onCacheError });
      await curly.render('page', { run: 'a' });
      await until(async () => (await sizes()).reduce((sum, size) => sum + size) === 100);
      expect(await curly.render('page', { run: 'b' })).toBe(pageOf('a'));
      expect((await nodes[1].admin.keys('app:curly:*')).length).toBeGreaterThan(0);
      await curly.cache.clear();
      expect([await sizes(), onCacheError.mock.calls]).toEqual([[0, 0, 0], []]);
      for (const lazyConnect of name === 'ioredis' ? [false, true] : []) {
        await curly.render('page', { run: 'a' });
        await until(async () => (await sizes()).reduce((sum, size) => sum + size) === 100);
        await engineOn(new Cluster([{ host, port: nodes[0].port }], { keyPrefix: 'app:', lazyConnect })).cache.clear();
        expect(await sizes()).toEqual([0, 0, 0]);
      }
    });

    test.each(['kill', 'pause'])(
      'after a %s amid 2,000 requests, all are right and caching resumes',
      async (outage) => {
        const server = await start();
        const onCacheError = jest.fn();
        const curly = engineOn(await CLIENTS[name](server.port), { onCacheError, cacheTimeout: 100 });
        const app = express();
        curly.install(app);
        const site = await serve(
          app.get('/:count', (req, res) => res.render('page', { run: 'a', count: Number(req.params.count) })),
        );
        cleanups.push(site.close);
        let [sent, right] = [0, 0];
        const visitor = async () => {
          while (sent < 2000) {
            if (++sent === 700) server[outage]();
            const count = sent % 9;
            const page = await (await fetch(`${site.url}/${count}`)).text();
            if (page === pageOf('a', count)) right++;
          }
        };
        await Promise.all(Array.from({ length: 20 }, visitor));
        expect(right).toBe(2000);
        expect(onCacheError).toHaveBeenCalled();
        if (outage === 'pause') server.resume();
        else await start(server.port);
        let run = 0;
        await until(
          async () => (await curly.render('page', { run: `r${++run}`, count: 20 })).endsWith(`r${run},`) === false,
        );
      },
    );
  });

  const sentinelFor = async (port) => {
    const config = project({ 'sentinel.conf': `sentinel monitor main ${host} ${port} 1\n` }).at('sentinel.conf');
    const sentinel = await startSentinel(config);
    cleanups.push(sentinel.kill);
    return createSentinel({
      name: 'main',
      sentinelRootNodes: [{ host, port: sentinel.port }],
      keyPrefix: 'é:',
    }).connect();
  };
  const commandOptions = { typeMapping: { [RESP_TYPES.BLOB_STRING]: Buffer } };
  const keyPrefix = Buffer.from([0xff, 0x2a, 0xc3]);

  test.each<[string, any]>([
    [
      'Buffer replies and a prefix beyond ASCII',
      (port) => CLIENTS['node-redis'](port, { commandOptions, keyPrefix: 'é:' }),
    ],
    ['a prefix of bytes in node-redis', (port) => CLIENTS['node-redis'](port, { keyPrefix })],
    ['RESP2', (port) => CLIENTS['node-redis'](port, { RESP: 2 })],
    ['RESP3', (port) => CLIENTS['node-redis'](port, { RESP: 3 })],
    ['lazyConnect', (port) => CLIENTS.ioredis(port, { lazyConnect: true })],
    [
      'a pool',
      async (port) => {
        const pool = createClientPool({ socket: { host, port }, keyPrefix: 'é:' });
        await pool.connect();
        return pool;
      },
    ],
    ['sentinels', sentinelFor],
    ['version 4', (port) => createClient4({ socket: { host, port } }).connect()],
    ["version 4's legacyMode", (port) => createClient4({ socket: { host, port }, legacyMode: true }).connect()],
  ])('a client with %s hits and clears', async (_, connect) => {
    const { port, admin } = await start();
    const onCacheError = jest.fn();
    const curly = engineOn(await connect(port), { onCacheError });
    await curly.render('page', { run: 'é' });
    await until(async () => (await admin.dbsize()) === 100);
    expect(await curly.render('page', { run: 'b' })).toBe(pageOf('é'));
    await curly.cache.clear();
    expect([await admin.dbsize(), onCacheError.mock.calls]).toEqual([0, []]);
  });

  test('clear rejects on a node-redis cluster that was never connected', async () => {
    const { url } = await start();
    await expect(redisStore(createCluster({ rootNodes: [{ url }] })).clear()).rejects.toThrow('not connected');
  });

  test('a second process hits what the first stored', async () => {
    const { url } = await start();
    const script = `
      const client = require('redis').createClient({ url: '${url}' });
      const curly = require('express-curly').createCurly({ cache: require('express-curly/redis').redisStore(client), cacheTimeout: 30000 });
      client.connect().then(() => curly.render('page', { run: process.argv[2] })).then(console.log).then(() => client.close());`;
    const pages = ['first', 'second'].map((run) =>
      outputOf(
        project({ ...FILES, 'run.js': script })
          .link('redis')
          .node(['run.js', run]),
      ).trim(),
    );
    expect(pages).toEqual([pageOf('first'), pageOf('first')]);
  });
});

test('a client that takes callbacks is refused', () =>
  expect(() => redisStore(createClient().legacy())).toThrow('takes callbacks'));

test('something that is no client is refused', () => expect(() => redisStore({})).toThrow('not a Redis client'));
