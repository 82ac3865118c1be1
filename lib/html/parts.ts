import type { EscaperName } from './escape/escapers';
import type { Html } from './html';

/**
 * Output is a string wherever it can be. Where it cannot, it is a list of parts in document order, which `settle`
 * waits for and `flatten` turns into the string.
 */
export type Part = string | Pending | Escaped | Hole | Fills;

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
  constructor(outcome?: PromiseLike<readonly Part[]>) {
    outcome?.then(
      (parts) => this.resolve(parts),
      (error) => this.reject(error),
    );
  }

  resolve(parts: readonly Part[]): void {
    const inner = settle(parts);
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

/** Output that can be escaped only when all of it is known. */
export class Escaped {
  constructor(
    readonly escaper: EscaperName,
    readonly parts: readonly Part[],
    /** Whether the parts are markup, as opposed to plain text. */
    readonly isMarkup: boolean,
  ) {}
}

/** A value that belongs to the current request, which a cached fragment therefore leaves open. */
export interface HoleSource {
  read(): unknown;
  /** Called when presenter code takes the value as text: what it makes of that must not be cached. */
  expose(): void;
  isEmpty(): boolean;
}

export class Hole {
  constructor(
    readonly source: HoleSource,
    readonly escaper: EscaperName,
  ) {}
}

/** Content for a named block: of the enclosing component if `forComponent`, else of the layout. */
export interface Fill {
  readonly name: string;
  readonly forComponent: boolean;
  readonly value: string | Html;
}

/** Prints nothing. It holds the place, in document order, of the content blocks that are filled here. */
export class Fills {
  constructor(readonly list: Fill[] = []) {}
}

/** Waits until nothing is pending. Gives no promise if nothing is, and rejects at the first failure. */
export function settle(parts: readonly Part[]): Promise<void> | undefined {
  const waiting: Pending[] = [];
  findPending(parts, waiting);
  if (waiting.length === 0) return undefined;
  const all = new Promise<void>((done, fail) => {
    const wait = { open: waiting.length, done, fail };
    for (const pending of waiting) pending.tell(wait);
  });
  // An async method may have filled a block with pending content in the meantime.
  return all.then(() => settle(parts));
}

function findPending(parts: readonly Part[], waiting: Pending[]): void {
  for (const part of parts) {
    if (typeof part === 'string') continue;
    if (part instanceof Pending) {
      if (!part.parts) waiting.push(part);
    } else if (part instanceof Escaped) {
      findPending(part.parts, waiting);
    } else if (part instanceof Fills) {
      for (const { value } of part.list) {
        if (typeof value !== 'string' && typeof value.content !== 'string') findPending(value.content, waiting);
      }
    }
  }
}

/** The fills in settled output, in document order, each once however often its output was printed. */
export function fillsIn(parts: readonly Part[]): Fill[] {
  const found = gatherFills(parts, []);
  return found.length < 2 ? found : [...new Set(found)];
}

function gatherFills(parts: readonly Part[], found: Fill[]): Fill[] {
  for (const part of parts) {
    if (typeof part === 'string' || part instanceof Hole) continue;
    if (!(part instanceof Fills)) {
      gatherFills(part.parts ?? [], found);
      continue;
    }
    for (const fill of part.list) {
      found.push(fill);
      if (typeof fill.value !== 'string' && typeof fill.value.content !== 'string')
        gatherFills(fill.value.content, found);
    }
  }
  return found;
}

/** Settled output without its fills, and with neighbouring strings joined. */
export function withoutFills(parts: readonly Part[], kept: Array<string | Escaped | Hole> = []): typeof kept {
  for (const part of parts) {
    if (typeof part === 'string') {
      const last = kept.length - 1;
      if (last >= 0 && typeof kept[last] === 'string') kept[last] += part;
      else if (part !== '') kept.push(part);
    } else if (part instanceof Pending) withoutFills(part.parts ?? [], kept);
    else if (part instanceof Escaped) kept.push(new Escaped(part.escaper, withoutFills(part.parts), part.isMarkup));
    else if (part instanceof Hole) kept.push(part);
  }
  return kept;
}
