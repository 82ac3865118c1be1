import { all, andThen, type MaybeAsync } from '../values/promises';
import { failure, type GuardedStore } from './guarded-store';
import { tagKey } from './key';

/** A tag, with the version that it had before some methods ran. */
export type TagVersion = readonly [tag: string, version: string];

/** A store may drop a version at any time, and is asked to after this. No entry can outlast its versions. */
const VERSION_LIFE_MS = 24 * 60 * 60 * 1000;
/** For this long after a version is made, a render may still hold data that was loaded before that. */
const UNSETTLED_MS = 10_000;
/** Each write has its own time limit, which a longer queue would use up. */
const MOST_WRITES_AT_ONCE = 500;

const VERSION = /^\d{1,16}-[\w-]{16}$/;

export function isVersion(value: unknown): value is string {
  return typeof value === 'string' && VERSION.test(value);
}

/** When an entry must end, whose data may have been loaded shortly before `since`. */
export function endOfTrust(versions: readonly TagVersion[], since: number): number {
  let end = Date.now() + VERSION_LIFE_MS;
  for (const [, version] of versions) {
    const settledAt = parseInt(version, 10) + UNSETTLED_MS;
    if (since < settledAt) end = Math.min(end, settledAt);
  }
  return end;
}

/** Those who ask for one tag at the same time. They share a new version, or each would outdate the one before. */
interface Askers {
  made?: MaybeAsync<string | undefined>;
}

/**
 * The versions of tags in a store. A version is random and is written once, so one that has been replaced or lost never
 * stands again. No answer is kept or shared: only a read that starts after an invalidation is sure to see it.
 */
export class TagVersions {
  readonly #askers = new Map<string, Askers>();

  constructor(
    private readonly store: GuardedStore,
    private readonly report: (error: Error) => void,
  ) {}

  allStand(versions: readonly TagVersion[]): MaybeAsync<boolean> {
    return andThen(all(versions.map(([tag]) => this.store.get(tagKey(tag)))), (found) =>
      versions.every(([, version], index) => found[index] === version),
    );
  }

  /** Versions that the store has held by the time they are given, or nothing if it fails. */
  of(tags: readonly string[]): MaybeAsync<TagVersion[] | undefined> {
    return andThen(all(tags.map((tag) => this.#findOrMake(tagKey(tag)))), (found) =>
      found.includes(undefined) ? undefined : tags.map((tag, index) => [tag, found[index]!] as const),
    );
  }

  /** Tries every tag, and then throws the first failure. */
  async replace(tags: readonly string[]): Promise<void> {
    let failed: Error | undefined;
    for (let from = 0; from < tags.length; from += MOST_WRITES_AT_ONCE) {
      const some = tags.slice(from, from + MOST_WRITES_AT_ONCE);
      const errors = await all(some.map((tag) => this.store.insist(tagKey(tag), newVersion(), VERSION_LIFE_MS)));
      failed ??= errors.find((error) => error !== undefined);
    }
    if (failed) throw failed;
  }

  #findOrMake(key: string): MaybeAsync<string | undefined> {
    const askers = this.#askers.get(key) ?? {};
    this.#askers.set(key, askers);
    const version = andThen(this.store.get(key), (found) => {
      if (isVersion(found)) return found;
      if (found !== undefined) this.report(failure('returned something that is not the version of a tag'));
      return (askers.made ??= this.#make(key));
    });
    return andThen(version, (known) => {
      if (this.#askers.get(key) === askers) this.#askers.delete(key);
      return known;
    });
  }

  /** Methods wait for this write. If it landed after they had run, it could undo an invalidation. */
  #make(key: string): MaybeAsync<string | undefined> {
    if (this.store.isResting()) return undefined;
    const version = newVersion();
    return andThen(this.store.insist(key, version, VERSION_LIFE_MS), (error) => (error ? undefined : version));
  }
}

function newVersion(): string {
  const { randomBytes } = require('node:crypto') as typeof import('node:crypto');
  return `${Date.now()}-${randomBytes(12).toString('base64url')}`;
}
