import { CurlyError } from '../errors/curly-error';
import { kindOf } from '../errors/diagnostic';
import { ignore } from '../values/promises';
import { KEY_PREFIX, isStoredKey, isTagKey } from './key';
import { asOwnStore, type OwnStore } from './store';

type Word = string | Buffer;
type Send<Words = string[]> = (command: Words) => Promise<unknown>;

/** What differs between the clients. */
interface Driver {
  /** Sends a command whose second word is a key. */
  readonly send: Send;
  readonly isCluster: boolean;
  /** Reads a key where a replica, which may lag, will not do. */
  getFromMaster(key: string): Promise<unknown>;
  /** For each server that holds keys, a way to send it commands without any `keyPrefix` being added. */
  servers(): Promise<Array<Send<Word[]>>>;
  /** The client's own `keyPrefix`. */
  readonly keyPrefix: Word;
}

interface IoRedis {
  readonly isCluster?: boolean;
  readonly options?: { readonly keyPrefix?: Word; readonly scaleReads?: unknown };
  call(command: string, ...args: Word[]): Promise<unknown>;
  nodes(role: 'master'): IoRedis[];
}

interface NodeRedis {
  readonly masters?: unknown[];
  /** A cluster shows its `keyPrefix` nowhere else. */
  readonly _self?: { readonly _keyPrefix?: Word };
  readonly options?: { readonly legacyMode?: boolean };
  /** In version 4's `legacyMode`, the commands that give promises. */
  readonly v4: NodeRedis;
  sendCommand(...args: unknown[]): Promise<unknown>;
  nodeClient(node: unknown): NodeRedis | Promise<NodeRedis>;
}

/**
 * Keeps fragments in Redis, so that processes share them. `client` is a node-redis or ioredis client, of one server,
 * of sentinels or of a cluster. `prefix` keeps apps apart that share a database.
 */
export function redisStore(client: object, { prefix = '' }: { prefix?: string | undefined } = {}): OwnStore {
  const { send, getFromMaster, isCluster, servers, keyPrefix } = driverFor(client);
  // Without a listener, a lost connection ends the process. The commands that fail are reported to onCacheError.
  (client as { on?: (event: string, listener: () => void) => void }).on?.('error', ignore);
  const get = (key: string): Promise<unknown> =>
    (isTagKey(key) ? getFromMaster(prefix + key) : send(['GET', prefix + key])).then(asText);
  return asOwnStore({
    get,
    // The keys of one MGET must share a slot in a cluster. Single reads go out together, to each server at once.
    getMany: (keys) =>
      isCluster
        ? Promise.all(keys.map(get))
        : send(['MGET', ...keys.map((key) => prefix + key)]).then((found) => (found as unknown[]).map(asText)),
    set: (key, text, ttlMs) =>
      send(['SET', prefix + key, text, ...(ttlMs === undefined ? [] : ['PX', String(Math.ceil(ttlMs))])]),
    async clear(): Promise<void> {
      const pattern = startingWith(joined(keyPrefix, prefix + KEY_PREFIX));
      const all = await servers();
      if (all.length === 0)
        throw refusal('The Redis cluster is not connected, so nothing was cleared.', 'Await client.connect() first.');
      for (const server of all) {
        let cursor = '0';
        do {
          const [next, keys] = (await server(['SCAN', cursor, 'MATCH', pattern, 'COUNT', '1000'])) as [Word, Word[]];
          const ours = keys
            .map((key) => String(key).slice(String(keyPrefix).length))
            .filter((key) => isStoredKey(key.slice(prefix.length)));
          await Promise.all(ours.map((key) => send(['UNLINK', key])));
          cursor = String(next);
        } while (cursor !== '0');
      }
    },
  });
}

/** A client can be set to reply with Buffers. */
function asText(reply: unknown): unknown {
  return Buffer.isBuffer(reply) ? reply.toString() : reply;
}

/** A prefix that is a Buffer need not be valid text. */
function joined(keyPrefix: Word, key: string): Word {
  return typeof keyPrefix === 'string' ? keyPrefix + key : Buffer.concat([keyPrefix, Buffer.from(key)]);
}

function startingWith(start: Word): Word {
  const pattern = (text: string): string => `${text.replace(/[*?[\]\\]/g, '\\$&')}*`;
  return typeof start === 'string' ? pattern(start) : Buffer.from(pattern(start.toString('latin1')), 'latin1');
}

function refusal(message: string, hint: string): CurlyError {
  return new CurlyError('invalid-option', message, { hint });
}

function takesCallbacks(): CurlyError {
  return refusal(
    'redisStore was given a Redis client that takes callbacks and gives no promises.',
    "Pass the result of createClient() itself, from version 4 or later of 'redis', and not that of its legacy().",
  );
}

function driverFor(client: object): Driver {
  const { call, sendCommand } = Object(client) as Partial<IoRedis & NodeRedis>;
  if (typeof call === 'function' && typeof sendCommand === 'function') return ioRedisDriver(client as IoRedis);
  if (client?.constructor?.name === 'RedisLegacyClient') throw takesCallbacks();
  if (typeof sendCommand === 'function') return nodeRedisDriver(client as NodeRedis);
  throw new CurlyError('invalid-option', `redisStore was given ${kindOf(client)}, which is not a Redis client.`, {
    hint: "Pass the result of createClient(), createClientPool(), createSentinel() or createCluster() from 'redis', or a Redis or Cluster from 'ioredis'.",
  });
}

function ioRedisDriver(client: IoRedis): Driver {
  const sender =
    (to: IoRedis): Send<Word[]> =>
    ([command, ...args]) =>
      to.call(String(command).toLowerCase(), ...args);
  const readsReplicas = (client.options?.scaleReads ?? 'master') !== 'master';
  return {
    send: sender(client),
    // Without options GETEX only reads, but it counts as a write, and so goes to the master.
    getFromMaster: (key) => client.call(readsReplicas ? 'getex' : 'get', key),
    isCluster: client.isCluster === true,
    async servers() {
      if (!client.isCluster) return [sender(client)];
      // Until it has answered, a cluster knows none of its servers, or only those that it was given.
      await client.call('ping');
      return client.nodes('master').map(sender);
    },
    keyPrefix: client.options?.keyPrefix ?? '',
  };
}

async function sendToOne(client: NodeRedis, command: Word[]): Promise<unknown> {
  // Sentinels, and the clients that they lend, first ask whether a replica will do.
  if ('getMasterNode' in client || 'release' in client) return client.sendCommand(false, command);
  const reply = (client.options?.legacyMode ? client.v4 : client).sendCommand(command);
  if (typeof reply?.then !== 'function') throw takesCallbacks();
  return reply;
}

function nodeRedisDriver(client: NodeRedis): Driver {
  const isCluster = typeof client.nodeClient === 'function';
  const keyPrefix = client._self?._keyPrefix ?? '';
  // Unlike its named commands, sendCommand leaves keys as they are.
  const send = ([name, ...args]: string[], replicaWillDo = name === 'GET'): Promise<unknown> => {
    const command = [
      name,
      ...args.map((arg, index) => (index === 0 || name === 'MGET' ? joined(keyPrefix, arg) : arg)),
    ];
    return isCluster ? client.sendCommand(command[1], replicaWillDo, command) : sendToOne(client, command);
  };
  return {
    send,
    getFromMaster: (key) => send(['GET', key], false),
    isCluster,
    servers: async () =>
      (isCluster ? await Promise.all(client.masters!.map((node) => client.nodeClient(node))) : [client]).map(
        (to) => (command) => sendToOne(to, command),
      ),
    keyPrefix,
  };
}
