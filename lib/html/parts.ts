import type { Doubt } from './escape/doubts';
import type { EscaperName } from './escape/escapers';
import { Utf8 } from './utf8';

/**
 * Output is a string wherever it can be. Where it cannot, it is a list of parts in document order, which `settle`
 * waits for and `flatten` turns into the string.
 */
export type Part = string | Utf8 | Pending | Escaped | Hole | Fills;

export function partsOf(output: string | readonly Part[]): readonly Part[] {
  return typeof output === 'string' ? [output] : output;
}

/** One call of `settle`. */
interface Wait {
  open: number;
  readonly done: () => void;
  readonly fail: (error: unknown) => void;
}

/** Output that waits for a promise. It holds none of its own: a page may have many, and a failure may have no listener. */
export class Pending {
  /** Set once everything inside has settled too. */
  parts: readonly Part[] | undefined = undefined;
  #failure: { readonly error: unknown } | undefined;
  #waits: Wait[] | undefined;

  /** Without an outcome, the maker calls `resolve` or `reject`. */
  constructor(outcome?: PromiseLike<string | readonly Part[]>) {
    outcome?.then(
      (parts) => this.resolve(parts),
      (error) => this.reject(error),
    );
  }

  resolve(output: string | readonly Part[]): void {
    const parts = partsOf(output);
    const inner = settle(output);
    if (!inner) return this.#complete(parts);
    inner.then(
      () => this.#complete(parts),
      (error) => this.reject(error),
    );
  }

  reject(error: unknown): void {
    this.#failure = { error };
    for (const wait of this.#waits ?? []) wait.fail(error);
  }

  tell(wait: Wait): void {
    if (this.#failure) wait.fail(this.#failure.error);
    else if (this.#waits) this.#waits.push(wait);
    else this.#waits = [wait];
  }

  #complete(parts: readonly Part[]): void {
    this.parts = parts;
    for (const wait of this.#waits ?? []) if (--wait.open === 0) wait.done();
    this.#waits = undefined;
  }
}

/** Hears of a doubtful value when it is turned into text. */
export type OnDoubt = (doubt: Doubt) => void;

/** Output that can be escaped only when all of it is known, or only by a render. */
export class Escaped {
  constructor(
    readonly escaper: EscaperName,
    readonly parts: readonly Part[],
    /** Whether the parts are markup, as opposed to plain text. */
    readonly isMarkup: boolean,
    readonly onDoubt?: OnDoubt,
  ) {}
}

/** Who turns output into text: the render that it belongs to, as its last step, or any other code. */
export interface Reader {
  readonly schemes: readonly string[];
}

/** What goes in a hole. */
export interface HoleValue {
  /** The value, escaped. It learns who is reading, since text can be followed no further. */
  writtenFor(escaper: EscaperName, reader: Reader): string | readonly Part[];
  isEmpty(): boolean;
  /** The bytes that it will take, for a limit. It is left out where they are counted as they are read. */
  sizeAs?(escaper: EscaperName): number;
  /** Set for a deferred fragment of a stream, which may be left to come after the page. */
  readonly late?: Pending;
  /** Output that it is known to stand for, in which there may be such fragments. */
  readonly holds?: string | readonly Part[];
}

/** Stands for a value of the current request, so that the output around it can serve other requests too. */
export class Hole {
  constructor(
    readonly value: HoleValue,
    readonly escaper: EscaperName,
    readonly onDoubt?: OnDoubt,
  ) {}
}

/** Output with the place that it is escaped for. `anywhere` is for `verbatim`. */
export interface Markup {
  readonly output: string | readonly Part[];
  readonly place: EscaperName | 'anywhere';
}

/** Content for a slot: of the enclosing component if `forComponent`, else of the layout. */
export interface Fill {
  readonly name: string;
  readonly forComponent: boolean;
  readonly value: string | Markup;
}

/** Prints nothing. It keeps the fills that are made here in document order. */
export class Fills {
  /** They have been gathered, so one more would be lost. */
  isRead = false;

  constructor(public list: Fill[] = []) {}
}

/**
 * Waits until nothing is pending. Gives no promise if nothing is, and rejects at the first failure. A late fragment is
 * waited for only where it could not be sent by itself, or with `isWhole`, for output that text will be made of.
 */
export function settle(parts: string | readonly Part[], isWhole = false): Promise<void> | undefined {
  if (typeof parts === 'string') return undefined;
  const waiting: Pending[] = [];
  findPending(parts, isWhole, waiting);
  if (waiting.length === 0) return undefined;
  const all = new Promise<void>((done, fail) => {
    const wait = { open: waiting.length, done, fail };
    for (const pending of waiting) pending.tell(wait);
  });
  // An async method may have filled a slot with pending content in the meantime.
  return all.then(() => settle(parts, isWhole));
}

function findPending(parts: string | readonly Part[], isWhole: boolean, waiting: Pending[]): void {
  if (typeof parts === 'string') return;
  for (const part of parts) {
    if (typeof part === 'string') continue;
    if (part instanceof Pending) {
      if (!part.parts) waiting.push(part);
      else if (isWhole) findPending(part.parts, true, waiting);
    } else if (part instanceof Escaped) {
      findPending(part.parts, true, waiting);
    } else if (part instanceof Fills) {
      for (const { value } of part.list) if (typeof value !== 'string') findPending(value.output, true, waiting);
    } else if (part instanceof Hole && (isWhole || part.escaper !== 'text')) {
      findPending(part.value.late ? [part.value.late] : (part.value.holds ?? ''), true, waiting);
    }
  }
}

/** The fills in settled output, in document order, each once however often its output was printed. */
export function fillsIn(parts: string | readonly Part[]): Fill[] {
  const found = typeof parts === 'string' ? [] : gatherFills(parts, []);
  return found.length < 2 ? found : [...new Set(found)];
}

function gatherFills(parts: readonly Part[], found: Fill[]): Fill[] {
  for (const part of parts) {
    if (typeof part === 'string' || part instanceof Hole || part instanceof Utf8) continue;
    if (!(part instanceof Fills)) {
      gatherFills(part.parts ?? [], found);
      continue;
    }
    part.isRead = true;
    for (const fill of part.list) {
      found.push(fill);
      if (typeof fill.value !== 'string' && typeof fill.value.output !== 'string')
        gatherFills(fill.value.output, found);
    }
  }
  return found;
}

/** Settled output without its fills, and with neighbouring strings joined. */
export function withoutFills(parts: readonly Part[], kept: Array<string | Escaped | Hole> = []): typeof kept {
  for (const part of parts) {
    if (typeof part === 'string' || part instanceof Utf8) {
      const last = kept.length - 1;
      if (last >= 0 && typeof kept[last] === 'string') kept[last] += String(part);
      else if (part !== '') kept.push(String(part));
    } else if (part instanceof Pending) withoutFills(part.parts ?? [], kept);
    else if (part instanceof Escaped)
      kept.push(new Escaped(part.escaper, withoutFills(part.parts), part.isMarkup, part.onDoubt));
    else if (part instanceof Hole) kept.push(part);
  }
  return kept;
}

export function isWhiteSpace(text: string): boolean {
  return !/[^ \t\n\f\r]/.test(text);
}

/** Whether settled output prints nothing, or only what counts as that. */
export function isBlank(output: string | readonly Part[], isNothing = (text: string): boolean => text === ''): boolean {
  if (typeof output === 'string') return isNothing(output);
  return output.every((part) => {
    if (typeof part === 'string') return isNothing(part);
    if (part instanceof Utf8) return part.pieces.every(isNothing);
    if (part instanceof Hole) return part.value.isEmpty();
    return part instanceof Fills || (part.parts !== undefined && isBlank(part.parts, isNothing));
  });
}
