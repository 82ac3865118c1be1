import { setImmediate } from 'node:timers';
import { types } from 'node:util';
import { CurlyError, messageOf } from '../errors/curly-error';
import { andThen, ignore, isThenable, type MaybeAsync } from '../values/promises';
import type { Store } from './store';

/** How long a store that failed is left alone. After that, one call at a time finds out whether it is back. */
const REST_MS = 1000;
const LATE = Symbol('late');

/** Each `compile` wraps its store anew, so one listener for each store tells whichever wrapper used it last. */
const lastUsers = new WeakMap<Store, GuardedStore>();

/** Wraps a store so that it costs speed at worst: no call throws, rejects, or takes longer than the time-out. */
export class GuardedStore {
  #restingUntil = 0;
  #isProbing = false;
  #batch: Map<string, Array<(value: unknown) => void>> | undefined;

  constructor(
    readonly store: Store,
    private readonly timeoutMs: number,
    private readonly report: (error: Error) => void,
  ) {
    if (!lastUsers.has(store)) GuardedStore.#listenTo(store);
    lastUsers.set(store, this);
  }

  /** Keyv swallows its adapter's failures, and tells only its listeners. */
  static #listenTo(store: Store): void {
    const { on } = store as { on?: (event: 'error', listener: (error: unknown) => void) => void };
    if (typeof on === 'function')
      on.call(store, 'error', (error) => lastUsers.get(store)!.#fail(failure('failed', error)));
  }

  /** The stored value, or `undefined`. A promise only if the store gives one, or reads in batches. */
  get(key: string): unknown {
    if (this.isResting()) return undefined;
    if (!this.store.getMany)
      return andThen(
        this.#call('read', () => this.store.get(key)),
        asText,
      );
    if (!this.#batch) {
      this.#batch = new Map();
      void Promise.resolve().then(() => this.#readBatch());
    }
    const batch = this.#batch;
    return new Promise((resolve) => (batch.get(key) ?? batch.set(key, []).get(key)!).push(resolve));
  }

  set(key: string, text: string, ttlMs: number | undefined): unknown {
    return this.isResting() ? undefined : this.#call('write', () => this.store.set(key, text, ttlMs));
  }

  /** A write that is tried even while the store rests. Gives its failure, if it has one. */
  insist(key: string, text: string, ttlMs: number): MaybeAsync<Error | undefined> {
    let failed: Error | undefined;
    const write = (): unknown =>
      andThen(this.store.set(key, text, ttlMs), (answer) => {
        if (answer === false) throw new Error('it answered false');
      });
    return andThen(
      this.#call('write', write, (error) => (failed = error)),
      () => failed,
    );
  }

  async #readBatch(): Promise<void> {
    const batch = this.#batch!;
    this.#batch = undefined;
    const keys = [...batch.keys()];
    const read = async (): Promise<unknown[]> => {
      const answer = await this.store.getMany!(keys);
      // A store may answer with a promise for each key.
      const values = Array.isArray(answer) ? await Promise.all(answer) : [];
      if (values.length !== keys.length) this.report(failure('did not answer getMany with one value for each key'));
      return values.length === keys.length ? values : [];
    };
    const values = (await this.#call('read', read)) as unknown[] | undefined;
    for (const [index, key] of keys.entries()) for (const resolve of batch.get(key)!) resolve(asText(values?.[index]));
  }

  isResting(): boolean {
    return this.#restingUntil !== 0 && (this.#isProbing || Date.now() < this.#restingUntil);
  }

  #call(action: string, call: () => unknown, onFailure: (error: Error) => void = ignore): unknown {
    lastUsers.set(this.store, this);
    const restedUntil = this.#restingUntil;
    const succeed = (): void => {
      // A slow answer from before the failure says nothing of the store now.
      if (this.#restingUntil === restedUntil) this.#restingUntil = 0;
    };
    const giveUp = (error: Error): undefined => (onFailure(error), this.#fail(error));
    const fail = (error: unknown): undefined => giveUp(failure(`failed to ${action}`, error));
    let answer: Promise<unknown>;
    try {
      const result = call();
      if (!isThenable(result)) return (succeed(), result);
      answer = Promise.resolve(result);
    } catch (error) {
      return fail(error);
    }
    const isProbe = restedUntil !== 0;
    this.#isProbing ||= isProbe;
    let timer: NodeJS.Timeout;
    // After a busy spell timers run before sockets are read, so an answer that has arrived gets its turn first.
    const late = new Promise((resolve) => (timer = setTimeout(() => setImmediate(resolve, LATE), this.timeoutMs)));
    return Promise.race([answer, late])
      .then(
        (value) =>
          value === LATE ? giveUp(failure(`did not ${action} within ${this.timeoutMs} ms`)) : (succeed(), value),
        fail,
      )
      .finally(() => {
        clearTimeout(timer);
        this.#isProbing &&= !isProbe;
      });
  }

  #fail(error: Error): undefined {
    this.#restingUntil = Date.now() + REST_MS;
    this.report(error);
    return undefined;
  }
}

/** A Redis client can be set to answer with Buffers, and those of memcached always do. */
function asText(answer: unknown): unknown {
  if (!types.isUint8Array(answer)) return answer ?? undefined;
  return Buffer.from(answer.buffer, answer.byteOffset, answer.length).toString();
}

export function failure(what: string, cause?: unknown): CurlyError {
  return new CurlyError(
    'cache-failed',
    `The cache store ${what}${cause === undefined ? '.' : `: ${messageOf(cause)}`}`,
    {
      hint: 'Pages are rendered without it in the meantime. Check the store, or raise cacheTimeout if it is only slow.',
      cause,
    },
  );
}
