import type { PageText } from '../../html/flatten';
import { Nesting } from '../../html/nesting';
import { Utf8 } from '../../html/utf8';
import { ignore } from '../../values/promises';
import type { Late } from './deferred';
import { endOfContent, marked, markerIds, swapFor } from './swap';

/** Nothing can be sent until `wake` is called. */
export const WAIT = Symbol('wait');

export type Pieces = Generator<Utf8 | typeof WAIT, void>;

/** A page in the order in which it can be sent. Each piece is made only when it is asked for. */
export function* piecesOf(page: PageText, wake: () => void): Pieces {
  if (typeof page === 'string' || page instanceof Utf8) return yield page instanceof Utf8 ? page : Utf8.of(page);
  const order = new Order(wake);
  yield order.inPlace(page[0] as Utf8);
  // That has left at once. The fragments get one turn of the event loop to be ready in time.
  wake();
  yield WAIT;
  for (const part of page.slice(1, -1)) {
    if (part instanceof Utf8) yield order.inPlace(part);
    else yield* order.fragment(part.value as Late);
  }
  const rest = (page.at(-1) as Utf8).pieces.join('');
  const end = endOfContent(rest);
  yield new Utf8([rest.slice(0, end)]);
  yield* order.remainingSwaps();
  yield new Utf8([rest.slice(end)]);
}

class Order {
  readonly #nesting = new Nesting();
  /** What was sent in place since the nesting was last asked for. Bytes will do, since all markup is ASCII. */
  #unread = '';
  readonly #nextId = markerIds();
  #placeholders = 0;
  readonly #due: Array<() => string> = [];

  constructor(private readonly wake: () => void) {}

  inPlace(bytes: Utf8): Utf8 {
    for (const piece of bytes.pieces) this.#unread += piece;
    return bytes;
  }

  *fragment(fragment: Late): Pieces {
    const { late } = fragment;
    const placeholder = late.parts ? undefined : this.#placeholderOf(fragment);
    if (placeholder !== undefined) return yield this.inPlace(Utf8.of(placeholder));
    if (!late.parts) late.tell({ open: 1, done: this.wake, fail: ignore });
    while (!late.parts) yield this.#due.length > 0 && !this.#here().obstacle ? this.#swap() : WAIT;
    yield this.inPlace(Utf8.of(fragment.textOf(late.parts)));
  }

  *remainingSwaps(): Pieces {
    while (this.#placeholders > 0) yield this.#due.length > 0 ? this.#swap() : WAIT;
  }

  /** Nothing where the page has to pause. */
  #placeholderOf(fragment: Late): string | undefined {
    const { placeholder, late } = fragment;
    if (!placeholder || this.#here().obstacle) return undefined;
    const text = fragment.textOf(placeholder.body);
    if ([text, ...placeholder.sketches].some((markup) => this.#nesting.faultIn(markup))) return undefined;
    const id = this.#nextId();
    const swap = (): string => swapFor(id, fragment.textOf(late.parts!), placeholder.nonce);
    this.#placeholders++;
    late.tell({ open: 1, done: () => (this.#due.push(swap), this.wake()), fail: ignore });
    // A browser keeps a comment out of a body that has yet to begin.
    return (this.#nesting.hasBody ? '' : '<body>') + marked(id, text);
  }

  #swap(): Utf8 {
    this.#placeholders--;
    return Utf8.of(this.#due.shift()!());
  }

  #here(): Nesting {
    this.#nesting.read(this.#unread);
    this.#unread = '';
    return this.#nesting;
  }
}
