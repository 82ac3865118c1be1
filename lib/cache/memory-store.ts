import type { LRUCache } from 'lru-cache';
import { CurlyError } from '../errors/curly-error';
import { asOwnStore, type OwnStore } from './store';

interface Kept {
  readonly text: string;
  readonly expiresAt: number;
}

/** What an entry costs besides its characters: two strings, its record, and its slots in the cache's tables. */
const BYTES_PER_ENTRY = 240;

/** Keeps fragments in this process, and drops the least recently used ones beyond `maxBytes`. */
export function memoryStore({ maxBytes = 64 * 1024 * 1024 }: { maxBytes?: number } = {}): OwnStore {
  if (!Number.isSafeInteger(maxBytes) || maxBytes <= 0) {
    throw new CurlyError('invalid-option', `memoryStore was given ${String(maxBytes)} as maxBytes.`, {
      hint: 'Give a whole number of bytes above zero, as in 64 * 1024 * 1024.',
    });
  }
  let entries: LRUCache<string, Kept> | undefined;
  return asOwnStore({
    get(key: string): string | undefined {
      const kept = entries?.get(key);
      // Expiry goes by Date, as that of entries does, so that one fake clock moves both.
      if (!kept || kept.expiresAt === Infinity || Date.now() < kept.expiresAt) return kept?.text;
      entries?.delete(key);
      return undefined;
    },
    set(key: string, text: string, ttlMs = Infinity): void {
      entries ??= new (require('lru-cache') as typeof import('lru-cache')).LRUCache({ maxSize: maxBytes });
      entries.set(
        key,
        { text, expiresAt: Date.now() + ttlMs },
        { size: bytesOf(key) + bytesOf(text) + BYTES_PER_ENTRY },
      );
    },
    clear(): void {
      entries = undefined;
    },
  });
}

/** V8 keeps a string in one byte for each character if all of them fit, and else in two. */
function bytesOf(text: string): number {
  return /[^\0-\xFF]/.test(text) ? text.length * 2 : text.length;
}
