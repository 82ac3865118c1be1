import { spellingWords } from './escape/escape-text';

/*
 * The one buffer that an `Output` can borrow, and the ways to write Latin-1 into it. Each takes the offset to write at
 * and gives the next one, or `UNSUITED` if the text has to be added as a string instead.
 */

export const UNSUITED = -1;

/** The native ways of strings are faster for anything longer. */
const LONGEST_VALUE = 64;
const LONGEST_STATIC = 2048;
export const FULL_AT = 32 * 1024;
/** Before this, encoding a text would cost more than it has saved. */
const USES_BEFORE_BYTES = 100;
/** Making a string of the buffer costs about what this many static texts save. */
const FEWEST_CHUNKS_THAT_PAY = 16;
const MOST_BYTES_FOR_A_CHUNK = 250;
const LONGEST_REST = 20_000;

// The room after the mark holds the longest single write.
const buffer = Buffer.allocUnsafeSlow(FULL_AT + 2 * LONGEST_STATIC);
export const words = new DataView(buffer.buffer);
const { charCodeAt } = String.prototype;

export function textOfBytes(end: number): string {
  return buffer.toString('latin1', 0, end);
}

/** One static text of a template: its bytes, and whether it pays to start writing bytes at it. */
export class Encoded {
  usesUntilBytes = USES_BEFORE_BYTES;
  private rest = 0;
  private known: number[] | undefined = undefined;

  constructor(private readonly text: string) {}

  /** Words of eight bytes. None if the text cannot be written as bytes. */
  get words(): readonly number[] {
    return (this.known ??= wordsOf(this.text));
  }

  /** Hears how the bytes went that started here. */
  learn(chunks: number, bytes: number): void {
    const paid = chunks >= FEWEST_CHUNKS_THAT_PAY && bytes <= chunks * MOST_BYTES_FOR_A_CHUNK;
    this.usesUntilBytes = this.rest = paid ? 0 : Math.min(this.rest * 4 + 1, LONGEST_REST);
  }
}

function wordsOf(text: string): number[] {
  // Without these characters no word is a NaN, whose bits may change.
  if (text.length > LONGEST_STATIC || /[^\t-\x7E\x80-\xFE]/.test(text)) return [];
  const bytes = Buffer.alloc(Math.ceil(text.length / 8) * 8, text, 'latin1');
  return Array.from({ length: bytes.length / 8 }, (_, index) => bytes.readDoubleLE(index * 8));
}

export function putStatic(end: number, own: readonly number[], length: number): number {
  if (own.length === 0 || end > FULL_AT) return UNSUITED;
  for (let index = 0; index < own.length; index++) words.setFloat64(end + index * 8, own[index], true);
  return end + length;
}

/** The table for text that is escaped already. */
export const AS_IT_IS = new Uint8Array(256).fill(1);

/** Text with entities. `lengths` has a zero for each character that is not expected. */
export function putEntities(start: number, text: string, lengths: Uint8Array): number {
  const length = text.length | 0;
  let end = start | 0;
  let index = 0;
  if (length > LONGEST_VALUE || end > FULL_AT) return UNSUITED;
  // Four at a time, for as long as each stands for itself.
  for (; index + 3 < length; index += 4, end = (end + 4) | 0) {
    const a = charCodeAt.call(text, index);
    const b = charCodeAt.call(text, index + 1);
    const c = charCodeAt.call(text, index + 2);
    const d = charCodeAt.call(text, index + 3);
    if ((a | b | c | d) > 255 || lengths[a] * lengths[b] * lengths[c] * lengths[d] !== 1) break;
    words.setInt32(end, a | (b << 8) | (c << 16) | (d << 24), true);
  }
  for (; index < length; index++) {
    const code = charCodeAt.call(text, index);
    const size = code > 255 ? 0 : lengths[code];
    if (size === 1) buffer[end] = code;
    else if (size === 0) return UNSUITED;
    else words.setFloat64(end, spellingWords.getFloat64(code * 8, true), true);
    end = (end + size) | 0;
  }
  return end;
}

export function putNumber(start: number, value: number): number {
  if (value !== (value | 0) || value < 0 || start > FULL_AT) return putEntities(start, String(value), AS_IT_IS);
  let end = start + 1;
  for (let bound = 10; bound <= value; bound *= 10) end++;
  let digit = end;
  let rest = value | 0;
  do {
    buffer[--digit] = 48 + (rest % 10);
    rest = (rest / 10) | 0;
  } while (rest > 0);
  return end;
}
