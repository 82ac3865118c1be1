import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers';
import type { PageText } from '../html/flatten';
import { Utf8 } from '../html/utf8';
import { WAIT, piecesOf, type Pieces } from '../runtime/streaming/pieces';

const CHUNK_BYTES = 64 * 1024;

/** The bytes of a page, as fast as they are read. */
export class PageStream extends Readable {
  #pieces: Pieces | undefined;
  #unsent: Buffer = Buffer.alloc(0);
  #isWanted = false;
  #isComplete = false;
  #turn: NodeJS.Immediate | undefined;

  send(page: PageText): this {
    if (!this.destroyed) this.#pieces = piecesOf(page, this.#wake);
    this.#write();
    return this;
  }

  override _read(): void {
    this.#isWanted = true;
    if (!this.#turn) this.#write();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#pieces = undefined;
    done(error);
  }

  /** All that gets ready in one turn of the event loop leaves together. */
  readonly #wake = (): void => {
    this.#turn ??= setImmediate(() => {
      this.#turn = undefined;
      this.#write();
    });
  };

  #write(): void {
    if (!this.#isWanted || !this.#pieces) return;
    if (this.#unsent.length === 0) this.#unsent = this.#gather(this.#pieces);
    const chunk = this.#unsent.subarray(0, CHUNK_BYTES);
    if (chunk.length === 0 && !this.#isComplete) return;
    this.#unsent = this.#unsent.subarray(chunk.length);
    this.#isWanted = false;
    this.push(chunk.length > 0 ? chunk : null);
  }

  #gather(pieces: Pieces): Buffer {
    const gathered: Utf8[] = [];
    for (let size = 0; size < CHUNK_BYTES;) {
      const { value, done } = pieces.next();
      this.#isComplete = done ?? false;
      if (!value || value === WAIT) break;
      gathered.push(value);
      size += value.size;
    }
    return new Utf8(gathered.flatMap((one) => one.pieces)).toBuffer();
  }
}
