/**
 * Text that is encoded already, with one character for each byte. V8 joins and copies such a string at the speed of
 * memory, whereas one `€` would make it keep a whole page in two bytes a character, and encode that slowly.
 */
export class Utf8 {
  readonly size: number = 0;

  /** They stay apart, since joining them would copy the page once more. */
  constructor(readonly pieces: readonly string[]) {
    for (const piece of pieces) this.size += piece.length;
  }

  static of(text: string): Utf8 {
    return new Utf8([isAscii(text) ? text : Buffer.from(text).toString('latin1')]);
  }

  /** A new one, which nothing else reads or writes. */
  toBuffer(): Buffer {
    const buffer = Buffer.allocUnsafe(this.size);
    let end = 0;
    for (const piece of this.pieces) end += buffer.write(piece, end, 'latin1');
    return buffer;
  }

  toString(): string {
    return this.toBuffer().toString();
  }
}

const { charCodeAt } = String.prototype;

export function isAscii(text: string): boolean {
  return !/[^\0-\x7F]/.test(text);
}

/** Whether the text may hold half of a character, whose other half its neighbour has. */
export function isCut(text: string): boolean {
  return (charCodeAt.call(text, 0) & 0xfc00) === 0xdc00 || (charCodeAt.call(text, text.length - 1) & 0xfc00) === 0xd800;
}
