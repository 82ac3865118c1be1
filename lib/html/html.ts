import { andThen, ignore, type MaybeAsync } from '../values/promises';
import type { EscaperName } from './escape/escapers';
import { flatten } from './flatten';
import { withoutMarks } from './guards/marked';
import type { Output } from './output';
import { Escaped, Hole, partsOf, settle, type HoleValue, type Part, type Reader } from './parts';

/** What a tag, `html` or `tag` can print in text. */
export type Printable =
  string | number | bigint | boolean | null | undefined | URL | Html | readonly Printable[] | PromiseLike<Printable>;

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
    return place.endsWith('Piece') ? withoutMarks(text) : text;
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
  const settled = settle(output, true)?.then(() => new Html(output, place));
  return settled ? new PendingHtml(output as Part[], place, settled) : new Html(output, place);
}

/** For a tag of a stream: a value that can be printed without waiting for the late fragments in it. */
export function withoutWaitForLate<Value>(value: Value): Value | MaybeAsync<Html> {
  if (!(value instanceof PendingHtml) || value instanceof LaterHtml || (value as Html).place !== 'text') return value;
  const { output } = value as Html;
  return andThen(settle(output), () => new Html(output));
}

/** `context.live(name)`. It prints as a hole, and stands for its value wherever more than printing is done with it. */
export class LiveHtml extends Html {
  constructor(private readonly value: HoleValue & { read(): unknown }) {
    super([new Hole(value, 'text')]);
  }

  plain(): unknown {
    return this.value.read();
  }

  /** The markup of an attribute that holds this value. The escaper decides from the kind of the value what is left of it. */
  decides(attribute: Output, escaper: EscaperName): Escaped {
    attribute.add(new Hole(this.value, 'kind'));
    return new Escaped(escaper, partsOf(attribute.finish()), false);
  }

  override toJSON(): string {
    const plain = this.plain() as { toJSON?: () => unknown } | undefined;
    return (typeof plain?.toJSON === 'function' ? plain.toJSON() : plain) as string;
  }
}

/** The value itself, for a live one. What is made of it is not cached. */
export function plainOf(value: unknown): unknown {
  return value instanceof LiveHtml ? plainOf(value.plain()) : value;
}
