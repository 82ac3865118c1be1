import { fork } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { presenterSource, project } from '../support/project';
import { describeWithRedis, until } from '../support/redis';
import { CLIENTS, CLUSTERS, redisServers } from '../support/redis-clients';

const FILES = {
  'views/page.curly': '{{*items}}{{run}}{{/items}}',
  'presenters/page.js': presenterSource('items() { return Array.from({ length: 100 }, (_, n) => n); }'),
  'presenters/item.js': presenterSource(
    'cacheKey() { return this.props.item; } cacheOptions() { return { tags: [`item:${this.props.item}`] }; } run() { return this.props.run; }',
    "'item', 'run'",
  ),
};

const SERVER = {
  'views/record.curly': '{{count}}',
  'presenters/record.js': presenterSource(
    `cacheKey() { return this.props.id; }
     cacheOptions() { return { tags: ['record:' + this.props.id] }; }
     async count() {
       const count = require('node:fs').statSync('record' + this.props.id).size;
       await new Promise((resolve) => setTimeout(resolve, count % 4));
       return count;
     }`,
    "'id'",
  ),
  'server.js': `
    const [, , client, url] = process.argv;
    const redis = client === 'ioredis'
      ? new (require('ioredis').Redis)(url, { retryStrategy: () => 50 })
      : require('redis').createClient({ url, socket: { reconnectStrategy: 50 } });
    const cache = require('express-curly/redis').redisStore(redis);
    const curly = require('express-curly').createCurly({ cache, reload: false, onCacheError() {} });
    let hits = 0;
    require('node:diagnostics_channel').subscribe('express-curly:cache:hit', () => hits++);
    const app = require('express')();
    curly.install(app);
    app.get('/hits', (req, res) => res.json(hits));
    app.get('/:id', (req, res) => res.render('record', req.params));
    app.post('/:id', (req, res) => curly.cache.invalidate('record:' + req.params.id).then(() => res.json(true), () => res.json(false)));
    Promise.resolve(client === 'ioredis' ? redis.ping() : redis.connect()).then(() => {
      const server = app.listen(0, '127.0.0.1', () => process.send(server.address().port));
    });`,
};

describeWithRedis('tags on Redis', () => {
  const { cleanups, start, startNode, startCluster, storeOn } = redisServers();
  const engineOn = (client) =>
    project(FILES).curly({ cache: storeOn(client), reload: false, cacheTimeout: 30_000, onWarning() {} });
  // A version is new for ten seconds, which a slow machine may use up.
  const stopClock = () => jest.spyOn(Date, 'now').mockReturnValue(Date.now());
  afterEach(() => jest.restoreAllMocks());
  const sizeOf = async (nodes) => (await Promise.all(nodes.map(({ admin }) => admin.dbsize()))).reduce((a, b) => a + b);

  describe.each(Object.keys(CLIENTS))('through %s', (name) => {
    test('100 tags cost two reads, every key expires, and clear removes the versions', async () => {
      const { port, admin } = await start();
      const curly = engineOn(await CLIENTS[name](port));
      stopClock();
      await curly.render('page', { run: 'a' });
      await until(async () => (await admin.dbsize()) === 200);
      await admin.config('RESETSTAT');
      expect(await curly.render('page', { run: 'b' })).toBe('a'.repeat(100));
      expect((await admin.info('commandstats')).match(/cmdstat_m?[gs]et:calls=\d+/g)).toEqual(['cmdstat_mget:calls=2']);
      await curly.cache.invalidate('item:0', 'never used');
      expect(await admin.info('keyspace')).toContain('keys=201,expires=201');
      expect(await curly.render('page', { run: 'b' })).toBe(`b${'a'.repeat(99)}`);
      await until(async () => (await curly.render('page', { run: 'c' })).startsWith('b'));
      await curly.cache.clear();
      expect(await admin.dbsize()).toBe(0);
    });

    test('a cluster whose replicas are read gives versions from its masters', async () => {
      const masters = await startCluster();
      const replicas = [];
      for (const master of masters) {
        const replica = await startNode(master);
        const id = await master.admin.call('cluster', 'myid');
        await until(() => replica.admin.call('cluster', 'replicate', id).catch(() => false));
        replicas.push(replica);
      }
      for (const { admin } of masters) await admin.set('{a}', 1, 'PX', 1).catch(() => {});
      const knowsAll = async ({ admin }) => (await admin.call('cluster', 'slots')).flat().length === 12;
      for (const node of [...masters, ...replicas]) await until(() => knowsAll(node));
      const options = name === 'ioredis' ? { scaleReads: 'slave' } : { useReplicas: true };
      const curly = engineOn(await CLUSTERS[name](masters[0].port, options));
      stopClock();
      await curly.render('page', { run: 'a' });
      await until(async () => (await sizeOf(replicas)) === 200);
      expect(await curly.render('page', { run: 'b' })).toBe('a'.repeat(100));
      // From here on the replicas answer reads, and apply no writes of their masters.
      for (const { admin } of masters) await admin.call('acl', 'setuser', 'default', '-psync', '-sync');
      for (const { admin } of masters) await admin.call('client', 'kill', 'type', 'replica');
      await curly.cache.invalidate(...Array.from({ length: 100 }, (_, n) => `item:${n}`));
      expect(await curly.render('page', { run: 'c' })).toBe('c'.repeat(100));
    });
  });

  test('two servers never show what was invalidated, while Redis is killed and restarted', async () => {
    const redis = await start();
    const site = project({ ...SERVER, record0: '', record1: '', record2: '' }).link('express', 'redis', 'ioredis');
    const urls = [];
    for (const client of Object.keys(CLIENTS)) {
      const child = fork(site.at('server.js'), [client, redis.url], { cwd: site.root });
      cleanups.push(() => child.kill());
      urls.push(`http://127.0.0.1:${(await once(child, 'message'))[0]}`);
    }
    const ask = async (turn, path, method = 'GET') => (await fetch(`${urls[turn % 2]}/${path}`, { method })).json();
    const [written, invalidated] = [
      [0, 0, 0],
      [0, 0, 0],
    ];
    const counts = { pages: 0, stale: 0, invalidated: 0, rejected: 0 };
    const write = async (turn, id) => {
      const count = ++written[id];
      writeFileSync(site.at(`record${id}`), '.', { flag: 'a' });
      if (!(await ask(turn, id, 'POST'))) return counts.rejected++;
      invalidated[id] = Math.max(invalidated[id], count);
      return counts.invalidated++;
    };
    const read = async (turn, id) => {
      const least = invalidated[id];
      if ((await ask(turn, id)) < least) counts.stale++;
      counts.pages++;
    };
    let turn = 0;
    const load = async (requests) => {
      const hits = async () => ((await ask(0, 'hits')) as number) + ((await ask(1, 'hits')) as number);
      const [end, before] = [turn + requests, await hits()];
      const visitor = async () => {
        while (turn < end) await (++turn % 25 === 0 ? write : read)(turn, turn % 3);
      };
      await Promise.all(Array.from({ length: 20 }, visitor));
      return (await hits()) - before;
    };
    const hitsBefore = await load(2000);
    const killing = until(() => turn > 2200).then(redis.kill);
    await Promise.all([load(1000), killing]);
    await load(500);
    await Promise.all([load(500), start(redis.port)]);
    for (const server of [0, 1]) await until(() => ask(server, 0, 'POST'));
    const hitsAfter = await load(2000);
    if (process.env.SHOW_COUNTS) console.log({ ...counts, hitsBefore, hitsAfter });
    expect([counts.stale, counts.pages]).toEqual([0, 5760]);
    expect(Math.min(hitsBefore, hitsAfter, counts.invalidated, counts.rejected)).toBeGreaterThan(0);
  });
});
