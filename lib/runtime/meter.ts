import { CurlyError } from '../errors/curly-error';
import { Html } from '../html/html';
import type { Limits } from './limits';

/** A step that waits for a promise holds about a kilobyte, so these are bounded apart from the steps themselves. */
const MOST_WAITING = 50_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Whether generated code has to count its work. */
export function needsMeter({ outputBytes, steps, timeMs }: Limits): boolean {
  return Math.min(outputBytes, steps, timeMs) < Infinity;
}

/** Counts the work of one render, and stops it as a limit is passed. */
export class Meter {
  #steps = 0;
  #bytes = 0;
  #waiting = 0;
  readonly #deadline: number;
  /** Kept, so that the branches which are still under way stop too. */
  #passed: CurlyError | undefined;

  constructor(private readonly limits: Limits) {
    this.#deadline = performance.now() + limits.timeMs;
  }

  step(): void {
    if (++this.#steps > this.limits.steps)
      this.#pass('limit-steps', `took more than ${this.limits.steps} steps`, 'steps');
    this.checkTime();
  }

  checkTime(): void {
    if (this.#passed) throw this.#passed;
    if (performance.now() > this.#deadline) this.#timeOut();
  }

  spend(bytes: number): void {
    this.#bytes += bytes;
    this.checkSize(this.#bytes);
  }

  checkSize(bytes: number): void {
    if (bytes > this.limits.outputBytes)
      this.#pass('limit-output-bytes', `printed more than ${this.limits.outputBytes} bytes`, 'outputBytes');
  }

  /** Called with 1 as a wait for a promise starts, and with -1 as it ends. */
  wait(change: 1 | -1): void {
    this.#waiting += change;
    if (this.#waiting > Math.max(MOST_WAITING, this.limits.steps / 20)) {
      this.#pass('limit-steps', 'waits for too many promises at once', 'steps');
    }
  }

  /** Rejects at the deadline, should a promise keep the render waiting until then. */
  race<Value>(work: Promise<Value>): Promise<Value> {
    const left = this.#deadline - performance.now();
    if (left > LONGEST_TIMER_MS) return work;
    let timer: NodeJS.Timeout;
    const late = new Promise<void>((resolve) => (timer = setTimeout(resolve, left))).then(() => this.#timeOut());
    return Promise.race([work, late]).finally(() => clearTimeout(timer));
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

/** The bytes of the text that is known, which leaves out holes and what is pending. */
export function sizeOf(value: unknown): number {
  if (typeof value === 'string') return Buffer.byteLength(value);
  if (Array.isArray(value)) return value.reduce<number>((sum, member) => sum + sizeOf(member), 0);
  if (value instanceof Html) return sizeOf(value.output);
  return typeof value === 'object' && value !== null && 'parts' in value ? sizeOf(value.parts) + 1 : 1;
}
