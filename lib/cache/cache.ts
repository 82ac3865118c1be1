import { CurlyError, messageOf } from '../errors/curly-error';
import { toError } from '../errors/locate';
import { ignore } from '../values/promises';
import { decodeEntry, encodeEntry, isOtherVersion, type Entry } from './entry';
import { Flight, type Landing } from './flight';
import { GuardedStore, failure } from './guarded-store';
import { shelves, type Shelf } from './memory-store';
import { isOwnStore, type Store } from './store';
import { TagVersions } from './tag-versions';

export interface CacheSettings {
  readonly timeoutMs: number;
  readonly onError: ((error: Error) => unknown) | undefined;
}

/** A render that never ends must not hold up every later request for its key. */
export const LONGEST_WAIT_MS = 10_000;
const WARNING_INTERVAL_MS = 60_000;
const MOST_FAILED_REFRESHES = 10_000;

/** Entries in a store, and the renders under way that will fill it. */
export class Cache {
  readonly tags: TagVersions;
  readonly #store: GuardedStore;
  readonly #shelf: Shelf | undefined;
  readonly #flights = new Map<string, Flight>();
  /** When each refresh that is under way started. */
  readonly #refreshing = new Map<string, number>();
  readonly #failedRefreshes = new Set<string>();
  #warnedAt = -Infinity;
  /** Counts calls of `clear`, so that a render which began before one does not store after it. */
  generation = 0;

  constructor(
    store: Store,
    private readonly settings: CacheSettings,
  ) {
    const report = (error: Error): void => this.report(error);
    this.#store = new GuardedStore(store, settings.timeoutMs, report);
    this.tags = new TagVersions(this.#store, report);
    this.#shelf = shelves.get(store);
  }

  read(key: string): Entry | undefined | Promise<Entry | undefined> {
    const kept = this.#shelf?.get(key);
    if (typeof kept === 'object') return kept;
    const stored = this.#shelf ? kept : this.#store.get(key);
    return stored instanceof Promise ? stored.then((value) => this.#decode(key, value)) : this.#decode(key, stored);
  }

  flightFor(key: string): Flight | undefined {
    return this.#flights.size === 0 ? undefined : this.#flights.get(key);
  }

  /** Those who wait for an earlier flight of the key go on to wait for this one. */
  takeOff(key: string): Flight {
    const flight = new Flight();
    this.#flights.get(key)?.land('given up');
    this.#flights.set(key, flight);
    return flight;
  }

  /** Ends a flight without writing. */
  land(key: string, flight: Flight | undefined, landing: Landing): void {
    flight?.land(landing);
    this.#forget(key, flight);
  }

  /** Ends a flight with a new entry. The page does not wait for the store. */
  write(key: string, flight: Flight | undefined, entry: Entry, lifeMs: number): void {
    flight?.land(entry);
    this.#failedRefreshes.delete(key);
    const ttlMs = entry.usableUntil < Number.MAX_SAFE_INTEGER ? lifeMs : undefined;
    const written = this.#shelf
      ? this.#shelf.set(key, entry, ttlMs)
      : this.#store.set(key, encodeEntry(key, entry), ttlMs);
    if (written instanceof Promise) void written.then(() => this.#forget(key, flight));
    else this.#forget(key, flight);
  }

  /**
   * Runs `render` unless this key is being refreshed already. A failure leaves the stale entry in place. It may have
   * come from outliving the request, so the next refresh gives a flight for its request to wait for.
   */
  refresh(key: string, render: () => Promise<unknown>): Flight | undefined {
    const now = Date.now();
    if (now - (this.#refreshing.get(key) ?? -Infinity) < LONGEST_WAIT_MS) return undefined;
    this.#refreshing.set(key, now);
    const fail = (error: unknown): void => {
      if (this.#failedRefreshes.size >= MOST_FAILED_REFRESHES) this.#failedRefreshes.clear();
      this.#failedRefreshes.add(key);
      this.report(toError(error));
    };
    const flight = new Flight();
    const end = (): void => void (this.#refreshing.delete(key), flight.land(undefined));
    void render().catch(fail).then(end);
    return this.#failedRefreshes.delete(key) ? flight : undefined;
  }

  async clear(): Promise<void> {
    const { store } = this.#store;
    if (!isOwnStore(store)) {
      throw new CurlyError('invalid-option', 'Only a memoryStore or a redisStore can be cleared from here.', {
        hint: "Another store's clear() may remove more than fragments. Call it yourself if that is what you want.",
      });
    }
    this.generation++;
    this.#flights.clear();
    await store.clear();
  }

  report(error: Error): void {
    const { onError } = this.settings;
    if (onError) {
      // A faulty listener must not cost the page either.
      new Promise((resolve) => resolve(onError(error))).catch(ignore);
    } else if (Date.now() - this.#warnedAt >= WARNING_INTERVAL_MS) {
      this.#warnedAt = Date.now();
      process.emitWarning(messageOf(error), 'CurlyCacheWarning');
    }
  }

  #forget(key: string, flight: Flight | undefined): void {
    if (flight && this.#flights.get(key) === flight) this.#flights.delete(key);
  }

  #decode(key: string, stored: unknown): Entry | undefined {
    if (stored === undefined) return undefined;
    const entry = decodeEntry(key, stored);
    if (!entry && !isOtherVersion(stored)) this.report(failure('returned something that is not a cache entry'));
    return entry;
  }
}
