import {
  AS_IT_IS,
  Encoded,
  UNSUITED,
  putEntities,
  putLongEntities,
  putNumber,
  putStatic,
  putText,
  textOfBytes,
} from './bytes';
import type { Escaper } from './escape/escapers';
import { Fills, type Part } from './parts';
import { Utf8 } from './utf8';

const NO_SCHEMES: readonly string[] = [];

/** What `end` is while the buffer is not borrowed: for an output that will be a string, and for one that will be bytes. */
export const IDLE_STRING = -1;
const IDLE_BYTES = -2;

/** The output whose latest text is in the buffer, and the static text at which that began. */
const loan = { borrower: undefined as Output | undefined, start: new Encoded('') };

/** Stands before output that may never be printed. */
export interface Gate {
  readonly outer: Gate | undefined;
  whenOpen(then: () => void): void;
}

/**
 * What all output is written to, in document order: by generated code, the builders, the cache and the layouts.
 *
 * Text runs on in one string. What is not text yet, such as a promise or a hole, ends that string with a part, and the
 * writing goes on at once. Adding to a string, and flattening it later, costs as much as copying dozens of bytes, so an
 * output borrows the one buffer and writes UTF-8 there. It gives that back when a chunk does not suit it, when it is
 * read, or when another output wants it. Output for a socket always borrows, and keeps its bytes as a part. Any other
 * would have to decode them, so it borrows only for many short chunks of ASCII. No writer can tell which way is in use.
 */
export class Output {
  /** What came before `text`. */
  private parts: Part[] | undefined = undefined;
  /** Besides the methods here, only `compiler/emit/writes.ts` touches these three. */
  text = '';
  /** Where the bytes that follow `text` end, while the buffer is borrowed. */
  end: number;
  /** How many static texts those bytes hold. */
  chunks = 0;

  /** `schemes` are the engine's `urlSchemes`. The builders know no engine, and give none. */
  constructor(
    readonly schemes?: readonly string[],
    readonly isForSocket = false,
    readonly gate?: Gate,
  ) {
    this.end = isForSocket ? IDLE_BYTES : IDLE_STRING;
  }

  /** An empty output for a chunk of the same page, which code will look at. */
  fork(gate = this.gate): Output {
    return new Output(this.schemes, false, gate);
  }

  /** An empty output for what goes here later. */
  sequel(): Output {
    return new Output(this.schemes, this.isForSocket, this.gate);
  }

  /** A template's static text. */
  markup(text: string, encoded: Encoded): void {
    if (this.end < 0) {
      if (!this.isForSocket && --encoded.usesUntilBytes > 0) return void (this.text += text);
      this.borrow(encoded);
    }
    this.chunks++;
    this.advance(this.isForSocket || encoded.isAscii ? putStatic(this.end, encoded) : UNSUITED, text);
  }

  /** Text that is escaped already. */
  write(text: string): void {
    if (this.end < 0) return void (this.text += text);
    const end = putEntities(this.end, text, AS_IT_IS, this.isForSocket);
    this.advance(end === UNSUITED && this.isForSocket ? putText(this.end, text) : end, text);
  }

  /** A string, for an escaper that `takesStrings`. */
  escape(text: string, escaper: Escaper): void {
    const { usual } = escaper;
    if (this.end >= 0 && usual !== undefined && (usual.starts === undefined || usual.starts(text))) {
      const takesAll = usual.takesAll && this.isForSocket;
      let end = putEntities(this.end, text, usual.lengths, takesAll);
      if (end === UNSUITED && takesAll) end = putLongEntities(this.end, text);
      if (end !== UNSUITED) return void (this.end = end);
    }
    this.write(escaper.text(text, this.schemes ?? NO_SCHEMES));
  }

  number(value: number): void {
    if (this.end < 0) this.text += value;
    else this.advance(putNumber(this.end, value), value);
  }

  add(part: Exclude<Part, string>): void {
    this.parts ??= [];
    // Fills print nothing, so the text can run on past them.
    if (!(part instanceof Fills)) this.endText(this.parts);
    this.parts.push(part);
  }

  /** Output that needs no escaping. */
  append(output: string | readonly Part[]): void {
    if (typeof output === 'string') return this.write(output);
    for (const part of output) {
      if (typeof part === 'string') this.write(part);
      else this.add(part);
    }
  }

  /** All that was written: a string wherever it can be. */
  finish(): string | Part[] {
    if (this.end >= 0) this.giveBack();
    return this.parts === undefined ? this.text : this.endText(this.parts);
  }

  private endText(parts: Part[]): Part[] {
    if (this.end >= 0) this.giveBack();
    if (this.text !== '') parts.push(this.text);
    this.text = '';
    return parts;
  }

  private advance(end: number, chunk: string | number): void {
    if (end !== UNSUITED) return void (this.end = end);
    this.giveBack();
    this.text += chunk;
  }

  private borrow(start: Encoded): void {
    loan.borrower?.giveBack();
    loan.borrower = this;
    loan.start = start;
    this.chunks = this.end = 0;
  }

  private giveBack(): void {
    const { end } = this;
    loan.borrower = undefined;
    this.end = this.isForSocket ? IDLE_BYTES : IDLE_STRING;
    if (!this.isForSocket) loan.start.learn(this.chunks, end);
    if (end === 0) return;
    if (this.isForSocket) this.add(new Utf8([textOfBytes(end)]));
    else this.text += textOfBytes(end);
  }
}
