import { setImmediate } from 'node:timers';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The time that a render has left. While it waits for something that is excused, only its own work counts. */
export class Clock {
  #deadline: number;
  #excused = 0;
  /** Set from the turn of the event loop after the last work, so that work which never yields is still stopped. */
  #idleSince: number | undefined;
  #awaitsIdle = false;

  constructor(ms: number) {
    this.#deadline = performance.now() + ms;
  }

  left(): number {
    const now = performance.now();
    this.#deadline += now - (this.#idleSince ?? now);
    this.#idleSince = undefined;
    if (this.#excused > 0 && !this.#awaitsIdle) this.#awaitIdle();
    return this.#deadline - now;
  }

  restUntil(wait: PromiseLike<unknown>): void {
    if (this.#deadline === Infinity) return;
    const end = (): void => void (this.#excused--, this.left());
    this.#excused++;
    this.left();
    wait.then(end, end);
  }

  stoppedFor<Result>(work: () => Result): Result {
    const left = this.left();
    try {
      return work();
    } finally {
      this.#deadline = performance.now() + left;
    }
  }

  /** Rejects with what `timeOut` throws, should the promise keep the render waiting until the deadline. */
  race<Value>(work: Promise<Value>, timeOut: () => never): Promise<Value> {
    if (this.left() > LONGEST_TIMER_MS) return work;
    let timer: NodeJS.Timeout;
    const late = new Promise<void>((resolve) => {
      const arm = (): void => {
        const left = this.left();
        const deadline = this.#deadline;
        timer = setTimeout(() => (this.left() > 0 && this.#deadline > deadline ? arm() : resolve()), left);
      };
      arm();
    });
    return Promise.race([work, late.then(timeOut)]).finally(() => clearTimeout(timer));
  }

  #awaitIdle(): void {
    this.#awaitsIdle = true;
    setImmediate(() => {
      this.#awaitsIdle = false;
      if (this.#excused > 0) this.#idleSince = performance.now();
    });
  }
}
