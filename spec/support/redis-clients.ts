import { redisStore } from 'express-curly/redis';
import { Cluster, Redis } from 'ioredis';
import { createClient, createCluster } from 'redis';
import { freePort, startRedis, until } from './redis';

export const host = '127.0.0.1';

export const CLIENTS = {
  'node-redis': (port, options = {}) =>
    createClient({ socket: { host, port, reconnectStrategy: 50 }, ...options }).connect(),
  ioredis: async (port, options = {}) => new Redis({ host, port, retryStrategy: () => 50, ...options }),
};
export const CLUSTERS = {
  'node-redis': (port, options) => createCluster({ rootNodes: [{ socket: { host, port } }], ...options }).connect(),
  ioredis: async (port, options) => new Cluster([{ host, port }], options),
};

const SLOTS = [
  [0, 5000],
  [5001, 11000],
  [11001, 16383],
];

/** Servers and stores that end with each test. */
export function redisServers() {
  const cleanups = [];
  afterEach(async () => {
    for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
  });
  const start = async (port?, ...flags) => {
    const server = await startRedis(port, ...flags);
    const admin = new Redis({ host, port: server.port }).on('error', () => {});
    cleanups.push(server.kill, () => admin.disconnect());
    return { ...server, admin };
  };
  const startNode = async (other?) => {
    const bus = await freePort();
    const flags = ['--cluster-enabled', 'yes', '--cluster-port', bus, '--cluster-announce-ip', host];
    const node = await start(undefined, ...flags, '--repl-diskless-sync-delay', 0);
    await other?.admin.call('cluster', 'meet', host, node.port, bus);
    return node;
  };
  const startCluster = async () => {
    const nodes = [];
    for (const slots of SLOTS) {
      nodes.push(await startNode(nodes[0]));
      await nodes.at(-1).admin.call('cluster', 'addslotsrange', ...slots);
    }
    for (const { admin } of nodes)
      await until(async () => (await admin.call('cluster', 'info')).includes('cluster_state:ok'));
    return nodes;
  };
  const storeOn = (client) => {
    cleanups.push(() => (client.destroy ?? client.disconnect).call(client));
    return redisStore(client);
  };
  return { cleanups, start, startNode, startCluster, storeOn };
}
