import { types } from 'node:util';
import { CurlyError } from '../errors/curly-error';
import { kindOf } from '../errors/diagnostic';
import { unicodeEscape } from '../html/escape/script';
import { digest } from '../values/digest';
import { isMap } from '../values/is-map';

/** Every key that we store starts with this, and `clear` removes no other. */
export const KEY_PREFIX = 'curly:';

const NEEDS_NO_ESCAPE = /^[\w ./:-]*$/;
const DEEPEST = 32;
const LONGEST_PLAIN_KEY = 96;

/** Where a key came from. */
export interface KeyOrigin {
  /** Names it in errors. */
  readonly subject: string;
  /** Elsewhere, `undefined` is most often a misspelled field, which would leave the fragment stale for good. */
  readonly allowsUndefined?: boolean;
}

/** Stands for an object that has no key at present. No string gives it, and its length keeps it from any plain key. */
const NO_KEY = '\0'.repeat(LONGEST_PLAIN_KEY + 1);

/** A string as a literal in printable ASCII, which every store takes in a key. */
export function spellText(text: string): string {
  return NEEDS_NO_ESCAPE.test(text) ? `"${text}"` : JSON.stringify(text).replace(/[^ -~]/g, unicodeEscape);
}

/** Spells a key so that different keys give different text. */
export function spellKey(key: unknown, from: KeyOrigin, depth = 0): string {
  if (typeof key === 'string') return spellText(key);
  if (key === undefined && !from.allowsUndefined)
    throw badKey(
      from,
      '`undefined`',
      'Check the name of the field. Where a value may be missing, write `value ?? null`.',
    );
  if (typeof key === 'number' || typeof key === 'boolean' || key === null || key === undefined) return String(key);
  if (typeof key === 'bigint') return `${key}n`;
  if (depth >= DEEPEST) throw badKey(from, 'a key that contains itself');
  if (Array.isArray(key)) {
    let spelled = '[';
    for (let index = 0; index < key.length; index++)
      spelled += (index > 0 ? ',' : '') + spellKey(key[index], from, depth + 1);
    return `${spelled}]`;
  }
  const spell = (member: unknown): string => spellKey(member, from, depth + 1);
  if (types.isDate(key)) {
    if (Number.isNaN(key.getTime())) throw badKey(from, 'an invalid date');
    return `@${key.getTime()}`;
  }
  const { cacheKey } = key as { cacheKey?: unknown };
  if (typeof cacheKey === 'function') {
    const inner: unknown = cacheKey.call(key);
    if (inner === null || inner === undefined) return NO_KEY;
    // The class is part of the key, or a post and a user that both answer 1 would collide.
    return `${isMap(key) ? '' : spellText(key.constructor.name)}(${spell(inner)})`;
  }
  if (!isMap(key) || Object.getOwnPropertySymbols(key).length > 0) throw badKey(from, kindOf(key));
  const members = Object.keys(key).sort();
  return `{${members.map((name) => `${spellText(name)}:${spell(key[name])}`).join(',')}}`;
}

/** Short keys stay readable, which also spares a hit the cost of hashing. Gives nothing if a part has no key. */
export function storedKey(namespace: string, codeDigest: string, spelled: string): string | undefined {
  const start = `${KEY_PREFIX}${namespace}:${codeDigest}:`;
  if (spelled.length <= LONGEST_PLAIN_KEY) return start + spelled;
  return spelled.includes(NO_KEY) ? undefined : `${start}#${digest(spelled)}`;
}

/** No namespace has a `#`, so no entry has such a key. */
const TAG_PREFIX = `${KEY_PREFIX}#tag:`;

/** Where the version of a tag is stored. */
export function tagKey(tag: string): string {
  const spelled = spellText(tag);
  return TAG_PREFIX + (spelled.length <= LONGEST_PLAIN_KEY ? spelled : `#${digest(spelled)}`);
}

export function isTagKey(key: string): boolean {
  return key.startsWith(TAG_PREFIX);
}

/** An app may have keys of its own that start with `curly:`. */
export function isStoredKey(key: string): boolean {
  return /^curly:[^:]*:[\w-]{27}:/.test(key) || isTagKey(key);
}

function badKey(
  { subject }: KeyOrigin,
  what: string,
  hint = 'Use strings, numbers, booleans, dates, null, arrays, plain objects, or objects with a cacheKey() method. For an id write String(id), and for a record its id and time of change.',
): CurlyError {
  return new CurlyError('invalid-cache-key', `${subject} gave ${what}, which cannot be part of a cache key.`, { hint });
}
