import { CurlyError } from '../errors/curly-error';
import { kindOf, quote } from '../errors/diagnostic';
import { suggest } from '../errors/suggest';

export interface Limits {
  /** The size of one template's source. */
  sourceBytes: number;
  /** Blocks within blocks, in one template. */
  nesting: number;
  /** Views within views. */
  renderDepth: number;
  outputBytes: number;
  /** Calls and iterations. */
  steps: number;
  timeMs: number;
}

const MEGABYTE = 1024 * 1024;
const TRUSTED: Limits = {
  sourceBytes: 4 * MEGABYTE,
  nesting: 128,
  renderDepth: 256,
  outputBytes: Infinity,
  steps: Infinity,
  timeMs: Infinity,
};
const UNTRUSTED: Limits = { ...TRUSTED, outputBytes: 10 * MEGABYTE, steps: 1_000_000, timeMs: 1000 };

/** A step that waits for a promise holds about a kilobyte, so these are bounded apart from the steps themselves. */
const MOST_WAITING = 50_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function readLimits(given: Partial<Limits> | undefined, untrusted: boolean): Limits {
  const limits = { ...(untrusted ? UNTRUSTED : TRUSTED) };
  for (const [name, value] of Object.entries(given ?? {})) {
    if (!Object.hasOwn(limits, name)) {
      throw new CurlyError('invalid-option', `There is no limit ${quote(name)}.`, {
        hint: suggest(name, Object.keys(limits), 'The limits are'),
      });
    }
    if (value === undefined) continue;
    if (typeof value !== 'number' || !(value >= 0)) {
      throw new CurlyError(
        'invalid-option',
        `limits.${name} is ${typeof value === 'number' ? value : kindOf(value)}.`,
        {
          hint: 'Give a number that is not negative, or Infinity for no limit.',
        },
      );
    }
    limits[name as keyof Limits] = value;
  }
  return limits;
}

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
