import { CurlyError } from '../errors/curly-error';
import { Html } from '../html/html';
import { Hole } from '../html/parts';
import { Utf8 } from '../html/utf8';
import { isThenable, type MaybeAsync } from '../values/promises';
import { Clock } from './clock';
import type { Limits } from './limits';

/** A step that waits for a promise holds about a kilobyte, so these are bounded apart from the steps themselves. */
const MOST_WAITING = 50_000;

/** Whether generated code has to count its work. */
export function needsMeter({ outputBytes, steps, timeMs }: Limits): boolean {
  return Math.min(outputBytes, steps, timeMs) < Infinity;
}

/** Counts the work of one render, and stops it as a limit is passed. */
export class Meter {
  #steps = 0;
  #bytes = 0;
  #filled = 0;
  #waiting = 0;
  readonly #clock: Clock;
  /** Kept, so that the branches which are still under way stop too. */
  #passed: CurlyError | undefined;

  /** Inside a render that has limits of its own, all work counts for `outer` too. */
  constructor(
    private readonly limits: Limits,
    private readonly outer?: Meter,
  ) {
    this.#clock = new Clock(limits.timeMs);
  }

  holds(limits: Limits): boolean {
    return this.limits === limits || (this.outer?.holds(limits) ?? false);
  }

  /** The same limits, for work that is done apart from the render. */
  afresh(): Meter {
    return new Meter(this.limits, this.outer?.afresh());
  }

  step(): void {
    this.outer?.step();
    if (++this.#steps > this.limits.steps)
      this.#pass('limit-steps', `took more than ${this.limits.steps} steps`, 'steps');
    this.checkTime();
  }

  checkTime(): void {
    if (this.#passed) throw this.#passed;
    if (this.#clock.left() < 0) this.#timeOut();
  }

  spend(bytes: number): void {
    this.outer?.spend(bytes);
    this.#checkSize((this.#bytes += bytes));
  }

  /** For what `contentFor` is given, which is spent only when it is yielded. */
  keep(bytes: number): void {
    this.outer?.keep(bytes);
    this.#checkSize((this.#filled += bytes));
  }

  /** For output that is about to be made. */
  checkRoom(bytes: number): void {
    this.outer?.checkRoom(bytes);
    this.#checkSize(this.#bytes + bytes);
  }

  /** Takes the size of a finished layer. A layout prints that again, so its count starts from nothing. */
  endLayer(bytes: number): void {
    this.outer?.endLayer(bytes);
    this.#bytes = this.#filled = 0;
    this.#checkSize(bytes);
  }

  /** Called with the number of waits for a promise that start, and with a negative one as they end. */
  wait(change: number): void {
    this.outer?.wait(change);
    this.#waiting += change;
    if (this.#waiting > Math.max(MOST_WAITING, this.limits.steps / 20))
      this.#pass('limit-steps', 'waits for too many promises at once', 'steps');
    if (change < 0) this.checkTime();
  }

  /** A wait for the cache, or for a module, is no work of the template. */
  excuse(wait: PromiseLike<unknown>): void {
    this.outer?.excuse(wait);
    this.#clock.restUntil(wait);
  }

  /** Nor is loading that does not wait. */
  excusing<Result>(load: () => Result): Result {
    const result = this.#clock.stoppedFor(load);
    if (isThenable(result)) this.excuse(result);
    return result;
  }

  /** The result of some work, unless the time runs out first. */
  race<Result>(work: MaybeAsync<Result>): MaybeAsync<Result> {
    if (!(work instanceof Promise)) return (this.checkTime(), work);
    return this.#clock.race(work, () => this.#timeOut()).then((result) => (this.checkTime(), result));
  }

  #checkSize(bytes: number): void {
    if (bytes > this.limits.outputBytes)
      this.#pass('limit-output-bytes', `printed more than ${this.limits.outputBytes} bytes`, 'outputBytes');
  }

  #timeOut(): never {
    this.#pass('limit-time', `took longer than ${this.limits.timeMs} ms`, 'timeMs');
  }

  #pass(code: 'limit-steps' | 'limit-output-bytes' | 'limit-time', what: string, limit: keyof Limits): never {
    this.#passed ??= new CurlyError(code, `The render ${what}.`, {
      hint: `Make the template do less, or raise limits.${limit}.`,
    });
    throw this.#passed;
  }
}

/** The bytes of output, as far as they are known. What is pending is counted when it comes. */
export function sizeOf(value: unknown): number {
  if (typeof value === 'string') return Buffer.byteLength(value);
  if (Array.isArray(value)) return value.reduce<number>((sum, member) => sum + sizeOf(member), 0);
  if (value instanceof Utf8) return value.size;
  if (value instanceof Html) return sizeOf(value.output);
  if (value instanceof Hole) return value.value.sizeAs?.(value.escaper) || 1;
  return typeof value === 'object' && value !== null && 'parts' in value ? sizeOf(value.parts) + 1 : 1;
}

/** What a value will take at the least, told without escaping it. */
export function leastSizeOf(value: unknown): number {
  if (Array.isArray(value)) return value.reduce<number>((sum, member) => sum + leastSizeOf(member), 0);
  return typeof value === 'string' ? value.length : 0;
}
