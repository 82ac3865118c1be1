import { CurlyError, isError, messageOf } from '../errors/curly-error';
import { kindOf } from '../errors/diagnostic';
import { toError } from '../errors/locate';
import { isThenable, type MaybeAsync } from '../values/promises';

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

export type RenderCallback = (error: Error | null, text?: string) => unknown;

/** The callback, such that what it throws or rejects with goes to `next`, or without a request becomes a warning. */
export function guarded(callback: RenderCallback, next?: (error: Error) => void): RenderCallback {
  const report = (thrown: unknown): void => {
    try {
      (next ?? warn)(asError(thrown));
    } catch (failure) {
      warn(asError(failure));
    }
  };
  return (error, text) => {
    try {
      const result = callback(error, text);
      if (isThenable(result)) result.then(undefined, report);
    } catch (thrown) {
      report(thrown);
    }
  };
}

/** To `next`, a falsy value or the word `route` would mean that nothing has failed. */
function asError(thrown: unknown): Error {
  if (isError(thrown)) return thrown;
  return new CurlyError('render-failed', `The callback of a render threw ${kindOf(thrown)}.`, {
    hint: 'Throw an Error, so that it has a message and a stack.',
    cause: thrown,
  });
}

function warn(error: Error): void {
  const message = `The callback of a render failed: ${messageOf(error)}`;
  process.emitWarning(message, { type: 'CurlyCallbackWarning', detail: error.stack });
}
