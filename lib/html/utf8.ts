/**
 * Text that is encoded already, with one character for each byte. V8 joins and copies such a string at the speed of
 * memory, whereas one `€` would make it keep a whole page in two bytes a character, and encode that slowly.
 */
export class Utf8 {
  constructor(readonly bytes: string) {}

  static of(text: string): Utf8 {
    return new Utf8(isAscii(text) ? text : Buffer.from(text).toString('latin1'));
  }

  /** A new one, which nothing else reads or writes. */
  toBuffer(): Buffer {
    return Buffer.from(this.bytes, 'latin1');
  }

  toString(): string {
    return this.toBuffer().toString();
  }
}

export function isAscii(text: string): boolean {
  return !/[^\0-\x7F]/.test(text);
}

/** Whether the text may hold half of a character, whose other half its neighbour has. */
export function isCut(text: string): boolean {
  return (text.charCodeAt(0) & 0xfc00) === 0xdc00 || (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
}
