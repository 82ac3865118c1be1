import { spellingLengths, spellingWords } from './escape/escape-text';
import { ESCAPERS } from './escape/escapers';

/*
 * Output as bytes of Latin-1. Adding a piece to a string, and flattening it later, costs as much as copying dozens of
 * bytes, so a loop with many short pieces writes them here and makes one string of them all. Each function takes any
 * text: what does not suit the buffer is spilled into a string, after the bytes so far.
 */

/** The native ways of strings are faster for anything longer. */
const LONGEST_VALUE = 64;
const LONGEST_STATIC = 2048;
export const FULL_AT = 32 * 1024;

// The room after the mark holds the longest single write.
const buffer = Buffer.allocUnsafeSlow(FULL_AT + 2 * LONGEST_STATIC);
export const words = new DataView(buffer.buffer);
const { charCodeAt } = String.prototype;

/** `bytes` and `takes` count since the last `resetBytes`. */
export const written = { end: 0, spilled: '', bytes: 0, takes: 0 };

export function resetBytes(): void {
  written.end = written.bytes = written.takes = 0;
  written.spilled = '';
}

/** All that was written since the last call. */
export function takeBytes(): string {
  const { end, spilled } = written;
  written.spilled = '';
  if (end === 0) return spilled;
  written.end = 0;
  written.bytes += end;
  written.takes++;
  return spilled + buffer.toString('latin1', 0, end);
}

export function spill(text: string): void {
  written.spilled = takeBytes() + text;
}

/** Static text in words of eight bytes. Nothing if it is beyond Latin-1, or if a word could be a NaN, whose bits may change. */
export function wordsOf(text: string): Float64Array | undefined {
  if (text.length > LONGEST_STATIC || /[^\t-\x7E\x80-\xFE]/.test(text)) return undefined;
  const bytes = Buffer.alloc(Math.ceil(text.length / 8) * 8, text, 'latin1');
  return Float64Array.from({ length: bytes.length / 8 }, (_, index) => bytes.readDoubleLE(index * 8));
}

export function putWords(text: Float64Array, length: number): void {
  if (written.end > FULL_AT) spill('');
  const { end } = written;
  for (let index = 0; index < text.length; index++) words.setFloat64(end + index * 8, text[index], true);
  written.end = end + length;
}

/** Text that is escaped already. */
export function putString(text: string): void {
  const { length } = text;
  const { end } = written;
  if (length > LONGEST_VALUE || end > FULL_AT) return spill(text);
  for (let index = 0; index < length; index++) {
    const code = charCodeAt.call(text, index);
    if (code > 255) return spill(text);
    buffer[end + index] = code;
  }
  written.end = end + length;
}

/**
 * Tables of the bytes that each character takes, with zero for one that is not expected. They share one array, which
 * V8 can then treat as a constant. There is room for a table for each escaper.
 */
const lengths = new Uint8Array(256 * Object.keys(ESCAPERS).length);
const tables = new Map<RegExp, number>();

/** Where the table for these characters starts. */
export function tableFor(character: RegExp): number {
  if (!tables.has(character)) {
    const table = spellingLengths.map((length, code) => (character.test(String.fromCharCode(code)) ? length : 0));
    lengths.set(table, tables.size * 256);
    tables.set(character, tables.size * 256);
  }
  return tables.get(character)!;
}

/** Writes text with entities, and says whether it could. */
export function putEntities(text: string, table: number): boolean {
  const length = text.length | 0;
  const from = table | 0;
  let end = written.end | 0;
  if (length > LONGEST_VALUE || end > FULL_AT) return false;
  for (let index = 0; index < length; index++) {
    const code = charCodeAt.call(text, index);
    const size = code > 255 ? 0 : lengths[(from + code) | 0];
    if (size === 0) return false;
    words.setFloat64(end, spellingWords.getFloat64(code * 8, true), true);
    end = (end + size) | 0;
  }
  written.end = end;
  return true;
}

export function putNumber(value: number): void {
  if (value !== (value | 0) || value < 0 || written.end > FULL_AT) return putString(String(value));
  let end = written.end + 1;
  for (let bound = 10; bound <= value; bound *= 10) end++;
  written.end = end;
  let rest = value | 0;
  do {
    buffer[--end] = 48 + (rest % 10);
    rest = (rest / 10) | 0;
  } while (rest > 0);
}
