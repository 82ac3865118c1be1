import type { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate } from 'node:timers';
import { isThenable } from '../values/promises';

/** A value that all code can find while some work runs, whoever calls whom. */
export class Ambient<Value> {
  #now: Value | undefined;
  /** Made on first need: on Node 20 it slows every promise in the process a little. */
  #storage: AsyncLocalStorage<Value> | undefined;

  #unfinished = 0;
  #isRestDue = false;

  get value(): Value | undefined {
    return this.#now ?? this.#storage?.getStore();
  }

  /** With `followsAwaits`, the value is also found by what the work goes on to do later. */
  during<Result>(value: Value, followsAwaits: boolean, work: () => Result): Result {
    const outer = this.#now;
    this.#now = value;
    try {
      if (!followsAwaits) return work();
      this.#storage ??= new (require('node:async_hooks') as typeof import('node:async_hooks')).AsyncLocalStorage();
      return this.#storage.run(value, work);
    } finally {
      this.#now = outer;
    }
  }

  /** Stops following awaits, and their cost, once all work that was given here has settled. */
  restAfter<Result>(work: () => Result): Result {
    let result: Result | undefined;
    this.#unfinished++;
    try {
      return (result = work());
    } finally {
      if (isThenable(result)) result.then(this.#finish, this.#finish);
      else this.#finish();
    }
  }

  readonly #finish = (): void => {
    this.#unfinished--;
    // Switching takes time too, so it is not done between the items of a list.
    if (this.#isRestDue) return;
    this.#isRestDue = true;
    setImmediate(() => {
      this.#isRestDue = false;
      if (this.#unfinished === 0) this.#storage?.disable();
    }).unref();
  };
}
