import { types } from 'node:util';
import type { EscaperName } from './escapers';
import type { Html } from './html';
import { isMap } from './is-map';

/**
 * Output is a string wherever it can be. Where it cannot, it is a list of parts in document order, which `settle`
 * waits for and `flatten` turns into the string.
 */
export type Part = string | Pending | Escaped | Hole | Fills;

/** Output that waits for a promise. */
export class Pending {
  /** Set once everything inside has settled too. */
  parts: readonly Part[] | undefined;
  readonly settled: Promise<void>;

  constructor(outcome: PromiseLike<readonly Part[]>) {
    this.settled = Promise.resolve(outcome).then((parts) => {
      const inner = settle(parts);
      if (inner) return inner.then(() => void (this.parts = parts));
      this.parts = parts;
      return undefined;
    });
    // A render reports its first failure only. The others must not bring the process down.
    this.settled.catch(ignore);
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

export function ignore(): void {}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function';
}

/** For a value that is refused. Nothing will wait for the promises in it, whose rejection would end the process. */
export function abandon(value: unknown): void {
  const reached = new Set([value]);
  for (const one of reached) {
    if (types.isPromise(one)) one.catch(ignore);
    else if (Array.isArray(one) || isMap(one)) for (const member of Object.values(one)) reached.add(member);
  }
}

/** Runs work that may refuse one of these values before it has looked at the others. */
export function abandoningOnFailure<Result>(values: unknown, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    abandon(values);
    throw error;
  }
}

/** Waits until nothing is pending. Gives no promise if nothing is, and rejects at the first failure. */
export function settle(parts: readonly Part[]): Promise<void> | undefined {
  const waiting: Promise<void>[] = [];
  findPending(parts, waiting);
  if (waiting.length === 0) return undefined;
  // An async method may have filled a block with pending content in the meantime.
  return (waiting.length === 1 ? waiting[0] : Promise.all(waiting)).then(() => settle(parts));
}

function findPending(parts: readonly Part[], waiting: Promise<void>[]): void {
  for (const part of parts) {
    if (typeof part === 'string') continue;
    if (part instanceof Pending) {
      if (!part.parts) waiting.push(part.settled);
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
export function fillsIn(parts: readonly Part[], found = new Set<Fill>()): Set<Fill> {
  for (const part of parts) {
    if (typeof part === 'string' || part instanceof Hole) continue;
    if (!(part instanceof Fills)) {
      fillsIn(part.parts ?? [], found);
      continue;
    }
    for (const fill of part.list) {
      found.add(fill);
      if (typeof fill.value !== 'string' && typeof fill.value.content !== 'string') fillsIn(fill.value.content, found);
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
