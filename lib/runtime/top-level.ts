import { toError } from '../errors/locate';
import { renders } from './events';
import type { MaybeAsync } from './maybe-async';
import type { Render } from './scope';

/** Runs one whole render: publishes it, lets only real errors out, and stops its other branches when it fails. */
export function runTopLevel<Result>(view: string, render: Render, work: () => MaybeAsync<Result>): MaybeAsync<Result> {
  const startedAt = renders.hasSubscribers ? performance.now() : undefined;
  let result: MaybeAsync<Result>;
  try {
    result = work();
  } catch (error) {
    throw failed(view, render, startedAt, error);
  }
  if (!(result instanceof Promise)) return succeeded(view, startedAt, result);
  return result.then(
    (value) => succeeded(view, startedAt, value),
    (error: unknown) => Promise.reject(failed(view, render, startedAt, error)),
  );
}

function succeeded<Result>(view: string, startedAt: number | undefined, result: Result): Result {
  if (startedAt !== undefined) renders.publish({ view, durationMs: performance.now() - startedAt });
  return result;
}

function failed(view: string, render: Render, startedAt: number | undefined, thrown: unknown): Error {
  const error = (render.failure = toError(thrown));
  if (startedAt !== undefined) renders.publish({ view, durationMs: performance.now() - startedAt, error });
  return error;
}
