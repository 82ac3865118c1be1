import { CurlyError } from '../errors/curly-error';
import { kindOf } from '../errors/diagnostic';
import { ignore } from '../values/promises';
import { KEY_PREFIX } from './key';
import { asOwnStore, type OwnStore } from './store';

type Send = (command: string[]) => Promise<unknown>;

/** What differs between the clients. */
interface Driver {
  /** Sends a command whose second word is a key. */
  readonly send: Send;
  readonly isCluster: boolean;
  /** For each server that holds keys, a way to send it commands without any `keyPrefix` being added. */
  servers(): Promise<Send[]>;
  /** The client's own `keyPrefix`. */
  readonly keyPrefix: string;
}

interface IoRedis {
  readonly isCluster?: boolean;
  readonly options?: { readonly keyPrefix?: string };
  call(command: string, ...args: string[]): Promise<unknown>;
  nodes(role: 'master'): IoRedis[];
}

interface NodeRedis {
  readonly masters?: unknown[];
  /** A cluster shows its `keyPrefix` nowhere else. */
  readonly _self?: { readonly _keyPrefix?: string | Buffer };
  sendCommand(...args: unknown[]): Promise<unknown>;
  nodeClient(node: unknown): NodeRedis | Promise<NodeRedis>;
}

/**
 * Keeps fragments in Redis, so that processes share them. `client` is a node-redis or ioredis client, of one server
 * or of a cluster. `prefix` keeps apps apart that share a database.
 */
export function redisStore(client: object, { prefix = '' }: { prefix?: string } = {}): OwnStore {
  const { send, isCluster, servers, keyPrefix } = driverFor(client);
  // Without a listener, a lost connection ends the process. The commands that fail are reported to onCacheError.
  (client as { on?: (event: string, listener: () => void) => void }).on?.('error', ignore);
  const get = (key: string): Promise<unknown> => send(['GET', prefix + key]);
  return asOwnStore({
    get,
    // The keys of one MGET must share a slot in a cluster. Single reads go out together, to each server at once.
    getMany: (keys) => (isCluster ? Promise.all(keys.map(get)) : send(['MGET', ...keys.map((key) => prefix + key)])),
    set: (key, text, ttlMs) =>
      send(['SET', prefix + key, text, ...(ttlMs === undefined ? [] : ['PX', String(Math.ceil(ttlMs))])]),
    async clear(): Promise<void> {
      const pattern = `${(keyPrefix + prefix + KEY_PREFIX).replace(/[*?[\]\\]/g, '\\$&')}*`;
      for (const server of await servers()) {
        let cursor = '0';
        do {
          const [next, keys] = (await server(['SCAN', cursor, 'MATCH', pattern, 'COUNT', '1000'])) as [
            string,
            string[],
          ];
          const ours = keys
            .map((key) => key.slice(keyPrefix.length))
            .filter((key) => isStoredKey(key.slice(prefix.length)));
          await Promise.all(ours.map((key) => send(['UNLINK', key])));
          cursor = String(next);
        } while (cursor !== '0');
      }
    },
  });
}

/** An app may have keys of its own that start with `curly:`. */
function isStoredKey(key: string): boolean {
  return /^curly:[^:]*:[\w-]{27}:/.test(key);
}

function driverFor(client: object): Driver {
  const { call, sendCommand } = Object(client) as Partial<IoRedis & NodeRedis>;
  if (typeof call === 'function' && typeof sendCommand === 'function') return ioRedisDriver(client as IoRedis);
  if (typeof sendCommand === 'function') return nodeRedisDriver(client as NodeRedis);
  throw new CurlyError('invalid-option', `redisStore was given ${kindOf(client)}, which is not a Redis client.`, {
    hint: "Pass the result of createClient() or createCluster() from 'redis', or a Redis or Cluster from 'ioredis'.",
  });
}

function ioRedisDriver(client: IoRedis): Driver {
  const sender =
    (to: IoRedis): Send =>
    ([command, ...args]) =>
      to.call(command.toLowerCase(), ...args);
  return {
    send: sender(client),
    isCluster: client.isCluster === true,
    servers: async () => (client.isCluster ? client.nodes('master') : [client]).map(sender),
    keyPrefix: client.options?.keyPrefix ?? '',
  };
}

function nodeRedisDriver(client: NodeRedis): Driver {
  const isCluster = typeof client.nodeClient === 'function';
  const keyPrefix = String(client._self?._keyPrefix ?? '');
  const sender =
    (to: NodeRedis): Send =>
    (command) =>
      to.sendCommand(command);
  return {
    // Unlike its named commands, sendCommand leaves keys as they are.
    send([name, ...args]) {
      const command = [name, ...args.map((arg, index) => (index === 0 || name === 'MGET' ? keyPrefix + arg : arg))];
      return isCluster ? client.sendCommand(command[1], name === 'GET', command) : client.sendCommand(command);
    },
    isCluster,
    servers: async () =>
      (isCluster ? await Promise.all(client.masters!.map((node) => client.nodeClient(node))) : [client]).map(sender),
    keyPrefix,
  };
}
