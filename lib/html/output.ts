import { AS_IT_IS, Encoded, UNSUITED, putEntities, putNumber, putStatic, textOfBytes } from './bytes';
import type { Escaper } from './escape/escapers';
import { Fills, type Part } from './parts';

const NO_SCHEMES: readonly string[] = [];

/** The output whose latest text is in the buffer, and the static text at which that began. */
const loan = { borrower: undefined as Output | undefined, start: new Encoded('') };

/**
 * What all output is written to, in document order: by generated code, the builders, the cache and the layouts.
 *
 * Text runs on in one string. What is not text yet, such as a promise or a hole, ends that string with a part, and the
 * writing goes on at once. Adding to a string, and flattening it later, costs as much as copying dozens of bytes, so
 * an output with many short chunks borrows the buffer and makes one string of them all. It gives the buffer back when
 * a chunk does not suit it, when it is read, or when another output wants it. No writer can tell which way is in use.
 */
export class Output {
  /** What came before `text`. */
  private parts: Part[] | undefined = undefined;
  /** Besides the methods here, only `compiler/emit/writes.ts` touches these three. */
  text = '';
  /** Where the bytes that follow `text` end, while the buffer is borrowed. */
  end = UNSUITED;
  /** How many static texts those bytes hold. */
  chunks = 0;

  /** `schemes` are the engine's `urlSchemes`. The builders know no engine, and give none. */
  constructor(readonly schemes?: readonly string[]) {}

  /** An empty output for a chunk of the same page. */
  fork(): Output {
    return new Output(this.schemes);
  }

  /** A template's static text. */
  markup(text: string, encoded: Encoded): void {
    if (this.end === UNSUITED) {
      if (--encoded.usesUntilBytes > 0) return void (this.text += text);
      this.borrow(encoded);
    }
    this.chunks++;
    this.advance(putStatic(this.end, encoded.words, text.length), text);
  }

  /** Text that is escaped already. */
  write(text: string): void {
    if (this.end === UNSUITED) this.text += text;
    else this.advance(putEntities(this.end, text, AS_IT_IS), text);
  }

  /** A string, for an escaper that `takesStrings`. */
  escape(text: string, escaper: Escaper): void {
    const { usual } = escaper;
    if (this.end !== UNSUITED && usual !== undefined && (usual.starts === undefined || usual.starts(text))) {
      const end = putEntities(this.end, text, usual.lengths);
      if (end !== UNSUITED) return void (this.end = end);
    }
    this.write(escaper.text(text, this.schemes ?? NO_SCHEMES));
  }

  number(value: number): void {
    if (this.end === UNSUITED) this.text += value;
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
    if (this.parts !== undefined) return this.endText(this.parts);
    if (this.end !== UNSUITED) this.giveBack();
    return this.text;
  }

  private endText(parts: Part[]): Part[] {
    if (this.end !== UNSUITED) this.giveBack();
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
    if (this.end > 0) this.text += textOfBytes(this.end);
    loan.start.learn(this.chunks, this.end);
    loan.borrower = undefined;
    this.end = UNSUITED;
  }
}
