import type { Cache } from '../../cache/cache';
import type { Entry } from '../../cache/entry';
import type { TagVersion } from '../../cache/tag-versions';
import { CurlyError, messageOf } from '../../errors/curly-error';
import { kindOf } from '../../errors/diagnostic';
import type { MaybeAsync } from '../../values/promises';
import { cacheInvalidations } from '../events';
import type { Scope } from '../scope';
import { spoil, witnesses } from './recording';

/*
 * How tags outdate an entry.
 *
 * A unit reads the versions of its tags before its methods run, and its entry holds them, with those of every fragment
 * inside it. A render serves the entry only after it has itself read that they all still stand. An invalidation replaces
 * a version, so a render that starts after one never takes an entry whose methods ran before it.
 */

/** The tags, each once. `owner` names where they came from. */
export function readTags(tags: readonly unknown[], owner: string): string[] {
  const index = tags.findIndex((tag) => typeof tag !== 'string');
  if (index < 0) return [...new Set(tags as string[])];
  throw new CurlyError('invalid-option', `${owner} was given ${kindOf(tags[index])} as tag ${index + 1}.`, {
    hint: Array.isArray(tags[index])
      ? 'A tag is a string. Spread the list, as in ...tags.'
      : 'A tag is a string, such as `post:${post.id}`.',
  });
}

/** Whether the entry was made under all these tags. A presenter may give other tags for the same key. */
export function hasTags(entry: Entry, tags: readonly string[]): boolean {
  const held = new Map(entry.extras?.tags);
  return tags.every((tag) => held.has(tag));
}

/** Asked once in a render, so that a fragment which a page repeats costs no more trips to the store. */
export function isStanding({ render }: Scope, tags: readonly TagVersion[]): MaybeAsync<boolean> {
  return render.remember(tags, () => render.settings.cache!.tags.allStand(tags));
}

/**
 * Makes the open recordings depend on these versions, as of the time `at`. Without versions the store has failed. Where
 * one has an older version, its data may have reached the others, so none is stored.
 */
export function noteTags(scope: Scope, versions: readonly TagVersion[] | undefined, at: number): void {
  const open = witnesses(scope);
  if (!versions || open.some(({ tags }) => versions.some(([tag, version]) => (tags?.get(tag) ?? version) !== version)))
    return spoil(open);
  const since = Math.min(at, ...open.map((recording) => recording.since));
  for (const recording of open) {
    recording.since = since;
    recording.tags ??= new Map();
    if (recording.flight) recording.flight.tags = recording.tags;
    for (const [tag, version] of versions) recording.tags.set(tag, version);
  }
}

/** `curly.cache.invalidate`. */
export async function invalidate(cache: Cache | undefined, given: readonly unknown[]): Promise<void> {
  const tags = readTags(given, 'curly.cache.invalidate');
  try {
    await cache?.tags.replace(tags);
  } catch (cause) {
    const [reason] = messageOf(cause).split('\n');
    const error = new CurlyError('cache-failed', `Tags could not be invalidated. ${reason}`, {
      hint: 'Outdated fragments may be served until a call succeeds. Check the store, and call invalidate again.',
      cause,
    });
    cacheInvalidations.publish({ tags, error });
    throw error;
  }
  cacheInvalidations.publish({ tags });
}
