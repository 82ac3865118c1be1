import { toError } from '../errors/locate';
import type { MaybeAsync } from '../values/promises';

/** Calls back exactly once, never at once, and outside every `try` and promise of ours. */
export function callBack<Result>(
  work: () => MaybeAsync<Result>,
  done: (error: Error | null, result?: Result) => void,
): void {
  const succeed = (result: Result): void => process.nextTick(done, null, result);
  const fail = (error: unknown): void => process.nextTick(done, toError(error));
  let result: MaybeAsync<Result>;
  try {
    result = work();
  } catch (error) {
    return fail(error);
  }
  if (result instanceof Promise) result.then(succeed, fail);
  else succeed(result);
}

export type RenderCallback = (error: Error | null, text?: string) => void;
