import type { LRUCache } from 'lru-cache';
import { CurlyError } from '../errors/curly-error';
import { isAscii } from '../html/utf8';
import { encodeEntry, type Entry } from './entry';
import { asOwnStore, type OwnStore, type Store } from './store';

/** What an entry costs besides its characters: its strings' headers, its records, and its slots in the tables. */
const BYTES_PER_ENTRY = 480;

/** The contents of a memory store. Entries are kept as they are, so that a hit has nothing to decode or to copy. */
export class Shelf {
  #kept: LRUCache<string, { readonly value: Entry | string; readonly expiresAt: number }> | undefined;

  constructor(private readonly maxBytes: number) {}

  get(key: string): Entry | string | undefined {
    const kept = this.#kept?.get(key);
    // Expiry goes by Date, as that of entries does, so that one fake clock moves both.
    if (!kept || kept.expiresAt === Infinity || Date.now() < kept.expiresAt) return kept?.value;
    this.#kept?.delete(key);
    return undefined;
  }

  set(key: string, value: Entry | string, ttlMs = Infinity): void {
    this.#kept ??= new (require('lru-cache') as typeof import('lru-cache')).LRUCache({ maxSize: this.maxBytes });
    const size = bytesOf(key) + (typeof value === 'string' ? bytesOf(value) : bytesOfEntry(value)) + BYTES_PER_ENTRY;
    this.#kept.set(key, { value, expiresAt: Date.now() + ttlMs }, { size });
  }

  clear(): void {
    this.#kept = undefined;
  }
}

export const shelves = new WeakMap<Store, Shelf>();

/** Keeps fragments in this process, and drops the least recently used ones beyond `maxBytes`. */
export function memoryStore({ maxBytes = 64 * 1024 * 1024 }: { maxBytes?: number | undefined } = {}): OwnStore {
  if (!Number.isSafeInteger(maxBytes) || maxBytes <= 0) {
    throw new CurlyError('invalid-option', `memoryStore was given ${String(maxBytes)} as maxBytes.`, {
      hint: 'Give a whole number of bytes above zero, as in 64 * 1024 * 1024.',
    });
  }
  const shelf = new Shelf(maxBytes);
  const store = asOwnStore({
    get(key) {
      const value = shelf.get(key);
      return typeof value === 'object' ? encodeEntry(key, value) : value;
    },
    set: (key, text, ttlMs) => shelf.set(key, text, ttlMs),
    clear: () => shelf.clear(),
  });
  shelves.set(store, shelf);
  return store;
}

const BYTES_PER_LIST = 80;

function bytesOfEntry({ text, extras }: Entry): number {
  if (!extras) return bytesWhenEncodedToo(text);
  const json = JSON.stringify(extras);
  return bytesWhenEncodedToo(text) + bytesWhenEncodedToo(json) + json.split('[').length * BYTES_PER_LIST;
}

/** A hit keeps the UTF-8 of a text, which for ASCII is the text itself. */
function bytesWhenEncodedToo(text: string): number {
  return isAscii(text) ? text.length : bytesOf(text) + Buffer.byteLength(text);
}

/** V8 keeps a string in one byte for each character if all of them fit, and else in two. The test also flattens it. */
function bytesOf(text: string): number {
  return /[^\0-\xFF]/.test(text) ? text.length * 2 : text.length;
}
