import { ENTITIES, spellingWords } from './escape/escape-text';
import { isCut } from './utf8';

/*
 * The one buffer that an `Output` can borrow, and the ways to write UTF-8 into it. Each takes the offset to write at
 * and gives the next one, or `UNSUITED` if the text has to be added as a string instead.
 */

export const UNSUITED = -1;

/** A loop of ours beats a call of Node's up to about this length. */
const LONGEST_VALUE = 64;
export const FULL_AT = 60 * 1024;
/** Before this, encoding a text would cost more than it has saved. */
const USES_BEFORE_BYTES = 100;
/** Making a string of the buffer costs about what this many static texts save. */
const FEWEST_CHUNKS_THAT_PAY = 16;
const MOST_BYTES_FOR_A_CHUNK = 250;
const LONGEST_REST = 20_000;

// The room after the mark holds any write that does not look at its size.
const buffer = Buffer.allocUnsafeSlow(FULL_AT + 4096);
export const words = new DataView(buffer.buffer);
const { charCodeAt } = String.prototype;

export function textOfBytes(end: number): string {
  return buffer.toString('latin1', 0, end);
}

/** One static text of a template: its bytes, and whether it pays for a string to start writing bytes at it. */
export class Encoded {
  usesUntilBytes = USES_BEFORE_BYTES;
  private rest = 0;
  private known: Uint8Array | undefined = undefined;

  constructor(private readonly text: string) {}

  get bytes(): Uint8Array {
    return (this.known ??= isCut(this.text) ? NO_BYTES : Buffer.from(this.text));
  }

  get isAscii(): boolean {
    return this.bytes.length === this.text.length;
  }

  /** Words of eight bytes. None is a NaN, whose bits may change: that takes a byte or a pair that UTF-8 lacks. */
  get words(): number[] {
    const padded = Buffer.concat([this.bytes], Math.ceil(this.bytes.length / 8) * 8);
    return Array.from({ length: padded.length / 8 }, (_, index) => padded.readDoubleLE(index * 8));
  }

  /** Hears how the bytes went that started here. */
  learn(chunks: number, bytes: number): void {
    const paid = chunks >= FEWEST_CHUNKS_THAT_PAY && bytes <= chunks * MOST_BYTES_FOR_A_CHUNK;
    this.usesUntilBytes = this.rest = paid ? 0 : Math.min(this.rest * 4 + 1, LONGEST_REST);
  }
}

const NO_BYTES = Buffer.alloc(0);

export function putStatic(end: number, { bytes }: Encoded): number {
  const { length } = bytes;
  if (length === 0 || end + length > FULL_AT) return UNSUITED;
  buffer.set(bytes, end);
  return end + length;
}

/** Text of any length that needs no escaping. */
export function putText(end: number, text: string): number {
  return end + text.length * 3 > FULL_AT || isCut(text) ? UNSUITED : end + buffer.write(text, end);
}

/** The table for text that is escaped already. */
export const AS_IT_IS = new Uint8Array(128).fill(1);

/** Short text with entities. `lengths` has a zero for each character of ASCII that is not expected. */
export function putEntities(start: number, text: string, lengths: Uint8Array, takesAll: boolean): number {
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
    if ((a | b | c | d) > 127 || lengths[a] * lengths[b] * lengths[c] * lengths[d] !== 1) break;
    words.setInt32(end, a | (b << 8) | (c << 16) | (d << 24), true);
  }
  for (; index < length; index++) {
    const code = charCodeAt.call(text, index);
    if (code < 128) {
      const size = lengths[code];
      if (size === 1) buffer[end] = code;
      else if (size === 0) return UNSUITED;
      else words.setFloat64(end, spellingWords.getFloat64(code * 8, true), true);
      end = (end + size) | 0;
    } else if (!takesAll || (code & 0xf800) === 0xd800) return UNSUITED;
    else if (code < 0x800) {
      words.setUint16(end, 0xc080 | ((code & 0x7c0) << 2) | (code & 63));
      end = (end + 2) | 0;
    } else end = putThreeBytes(end, code);
  }
  return end;
}

/** Characters below this take one or two bytes. They are those of most alphabets. */
const FIRST_OF_THREE_BYTES = 0x800;
const LONGEST_SPELLING = '&quot;'.length;
const copy = Buffer.allocUnsafeSlow(Math.ceil(FULL_AT / LONGEST_SPELLING) * 2);
const units = new DataView(copy.buffer);
/** Eight bytes for each such character: its entity or its UTF-8, and in the last byte how long that is. */
const spellings = Buffer.from(new ArrayBuffer(FIRST_OF_THREE_BYTES * 8));
const spelledWords = new DataView(spellings.buffer);
let isSpelled = false;

function spellAll(): void {
  for (let code = 0; code < FIRST_OF_THREE_BYTES; code++) {
    const character = String.fromCharCode(code);
    spellings[code * 8 + 7] = spellings.write(ENTITIES[character] ?? character, code * 8);
  }
  isSpelled = true;
}

/** Long text with entities, escaped and encoded in one pass. A copy is read faster than a string, and a table needs no branch. */
export function putLongEntities(start: number, text: string): number {
  const length = text.length | 0;
  let end = start | 0;
  if (end + length * LONGEST_SPELLING > FULL_AT) return UNSUITED;
  if (!isSpelled) spellAll();
  copy.write(text, 'utf16le');
  for (let index = 0; index < length; index++) {
    const code = units.getUint16(index << 1, true);
    if (code < FIRST_OF_THREE_BYTES) {
      words.setFloat64(end, spelledWords.getFloat64(code << 3, true), true);
      end = (end + spellings[(code << 3) | 7]) | 0;
    } else if ((code & 0xf800) !== 0xd800) end = putThreeBytes(end, code);
    else {
      const point = text.codePointAt(index++)!;
      // Half of a character may have its other half in the text beside this one.
      if (point <= 0xffff) return UNSUITED;
      end = putFourBytes(end, point);
    }
  }
  return end;
}

function putFourBytes(end: number, point: number): number {
  const bits = ((point & 0x1c0000) << 6) | ((point & 0x3f000) << 4) | ((point & 0xfc0) << 2) | (point & 63);
  words.setInt32(end, 0xf0808080 | bits);
  return (end + 4) | 0;
}

function putThreeBytes(end: number, code: number): number {
  words.setInt32(end, 0x8080e0 | (code >> 12) | ((code & 0xfc0) << 2) | ((code & 63) << 16), true);
  return (end + 3) | 0;
}

export function putNumber(start: number, value: number): number {
  if (value !== (value | 0) || value < 0 || start > FULL_AT) return putEntities(start, String(value), AS_IT_IS, false);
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
