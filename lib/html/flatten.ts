import { CurlyError } from '../errors/curly-error';
import { convert, doubtOf } from './escape/escapers';
import { Escaped, Hole, Pending, type OnDoubt, type Part, type Reader } from './parts';
import { Utf8 } from './utf8';

/** Copying a shorter piece costs less than the call that writes it. */
const SHORTEST_APART = 2000;

/** Takes the chunks of settled output in order. Text runs on, so that two halves of a character can meet. */
class Joiner {
  text = '';
  readonly pieces: string[] = [];
  /** All up to the last late fragment, where bytes are made. */
  beforeLate: Array<Utf8 | Hole> | undefined = undefined;

  constructor(
    private readonly reader: Reader,
    private readonly encodes: boolean,
  ) {}

  add(output: string | readonly Part[], onDoubt: OnDoubt | undefined): this {
    if (typeof output === 'string') this.text += output;
    else
      for (const part of output) {
        if (typeof part === 'string') this.text += part;
        else if (part instanceof Pending) this.add(part.parts ?? refusePending(), onDoubt);
        else if (part instanceof Utf8) this.addEncoded(part);
        else if (part instanceof Escaped) this.text += escapeNow(part, this.reader, part.onDoubt ?? onDoubt);
        else if (part instanceof Hole) this.addHole(part, onDoubt);
      }
    return this;
  }

  encodeText(): void {
    if (this.text !== '') this.addPieces(Utf8.of(this.text));
    this.text = '';
  }

  private addHole(hole: Hole, onDoubt: OnDoubt | undefined): void {
    if (!this.encodes || !hole.value.late || hole.escaper !== 'text')
      return void this.add(hole.value.writtenFor(hole.escaper, this.reader), hole.onDoubt ?? onDoubt);
    this.encodeText();
    (this.beforeLate ??= []).push(new Utf8(this.pieces.splice(0)), hole);
  }

  private addEncoded(part: Utf8): void {
    if (!this.encodes) return void (this.text += String(part));
    this.encodeText();
    this.addPieces(part);
  }

  private addPieces({ pieces }: Utf8): void {
    for (const piece of pieces) {
      const last = this.pieces.length - 1;
      if (last >= 0 && Math.max(piece.length, this.pieces[last].length) < SHORTEST_APART) this.pieces[last] += piece;
      else this.pieces.push(piece);
    }
  }
}

/** The text of settled output, with its holes filled. `onDoubt` stands in for the parts that have none. */
export function flatten(output: string | readonly Part[], reader: Reader, onDoubt?: OnDoubt): string {
  return typeof output === 'string' ? output : new Joiner(reader, false).add(output, onDoubt).text;
}

/** A finished page. Only that of a stream is a list, of bytes and the late fragments between them. */
export type PageText = string | Utf8 | ReadonlyArray<Utf8 | Hole>;

/** The same as bytes, if any part is that already. */
export function flattenForSocket(output: readonly Part[], reader: Reader, onDoubt?: OnDoubt): PageText {
  const joiner = new Joiner(reader, true).add(output, onDoubt);
  if (joiner.pieces.length === 0 && !joiner.beforeLate) return joiner.text;
  joiner.encodeText();
  const bytes = new Utf8(joiner.pieces);
  return joiner.beforeLate ? [...joiner.beforeLate, bytes] : bytes;
}

function escapeNow({ parts, escaper, isMarkup }: Escaped, reader: Reader, onDoubt: OnDoubt | undefined): string {
  const text = flatten(parts, reader, onDoubt);
  const escaped = convert(text, escaper, isMarkup, reader.schemes);
  const doubt = onDoubt && doubtOf(escaper, text, escaped);
  if (doubt) onDoubt(doubt);
  return escaped;
}

export function refusePending(): never {
  throw new CurlyError('still-pending', 'This markup still waits for a promise, so it has no text yet.', {
    hint: 'Return it as it is, put it in html`…`, or await it first.',
  });
}
