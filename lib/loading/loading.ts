import { CurlyError } from '../errors/curly-error';
import type { MaybeAsync } from '../values/promises';

/**
 * Thrown by work that needs an ES module which is still being imported. The compiler stays synchronous this way, and
 * so does every render whose presenters are loaded.
 */
export class Loading extends CurlyError {
  constructor(readonly done: Promise<void>) {
    super('still-pending', 'A presenter was needed before its module had loaded.', {
      hint: 'Await curly.preload() first.',
    });
  }
}

/** Runs `work`, and again after each import that it had to wait for. */
export function whenLoaded<Result>(work: () => Result): MaybeAsync<Result> {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Loading)) throw error;
    return error.done.then(() => whenLoaded(work));
  }
}
