import { ignore } from '../values/promises';
import type { EscaperName } from './escape/escapers';
import { PIECE_MARKS } from './escape/url';
import type { Output } from './output';
import { flatten, settle, type Part, type Reader } from './parts';

/** What a tag, `html` or `tag` can print in text. */
export type Printable =
  string | number | bigint | boolean | null | undefined | Html | readonly Printable[] | PromiseLike<Printable>;

const ANY_CODE: Reader = { schemes: [] };

/**
 * Markup that is safe to print. While part of it waits for a promise it can still be returned or put in other
 * markup, and `await` gives it complete.
 */
export class Html {
  /** Makes the type nominal: without it, any object with a `toString` would pass for `Html`. */
  declare private readonly brand: never;
  /** @internal */
  readonly output: string | readonly Part[];
  /** @internal The place for which the content is escaped already. `anywhere` is for `verbatim`. */
  readonly place: EscaperName | 'anywhere';

  /** @internal */
  constructor(output: string | readonly Part[], place: EscaperName | 'anywhere' = 'text') {
    this.output = output;
    this.place = place;
  }

  toString(): string {
    const { output, place } = this;
    const text = flatten(output, ANY_CODE);
    return place === 'urlPiece' || place === 'urlQueryPiece' ? text.replace(PIECE_MARKS, '') : text;
  }

  toJSON(): string {
    return this.toString();
  }
}

class PendingHtml extends Html {
  readonly #settled: Promise<Html>;

  constructor(parts: readonly Part[], place: EscaperName, settled: Promise<Html>) {
    super(parts, place);
    this.#settled = settled;
    this.#settled.catch(ignore);
  }

  then<A, B>(onDone?: (html: Html) => A | PromiseLike<A>, onFailure?: (error: unknown) => B): Promise<A | B> {
    return this.#settled.then(onDone, onFailure);
  }
}

/** Its place is not known before it has been started. */
export class LaterHtml extends PendingHtml {}

/** Wraps output for presenter code. The result can be awaited exactly when part of it is pending. */
export function toHtml(out: Output, place: EscaperName = 'text'): Html {
  const output = out.finish();
  const settled = settle(output)?.then(() => new Html(output, place));
  return settled ? new PendingHtml(output as Part[], place, settled) : new Html(output, place);
}
