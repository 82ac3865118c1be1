import { toError } from '../errors/locate';
import type { MaybeAsync } from '../values/promises';
import { renders } from './events';
import type { Render } from './scope';

/** What a render starts from. Its `render` is read only on a failure. */
interface Job {
  readonly render: Render;
}

/** Runs one whole render: publishes it, lets only real errors out, and stops its other branches when it fails. */
export function runTopLevel<Given extends Job, Result>(
  view: string,
  job: Given,
  work: (job: Given) => MaybeAsync<Result>,
): MaybeAsync<Result> {
  const startedAt = renders.hasSubscribers ? performance.now() : undefined;
  let result: MaybeAsync<Result>;
  try {
    result = work(job);
  } catch (error) {
    throw failed(view, job, startedAt, error);
  }
  if (typeof result === 'object' && result instanceof Promise) return whenDone(view, job, startedAt, result);
  return startedAt === undefined ? result : succeeded(view, startedAt, result);
}

function whenDone<Result>(
  view: string,
  job: Job,
  startedAt: number | undefined,
  result: Promise<Result>,
): Promise<Result> {
  return result.then(
    (value) => succeeded(view, startedAt, value),
    (error: unknown) => Promise.reject(failed(view, job, startedAt, error)),
  );
}

function succeeded<Result>(view: string, startedAt: number | undefined, result: Result): Result {
  if (startedAt !== undefined) renders.publish({ view, durationMs: performance.now() - startedAt });
  return result;
}

function failed(view: string, { render }: Job, startedAt: number | undefined, thrown: unknown): Error {
  const error = (render.failure = toError(thrown));
  if (startedAt !== undefined) renders.publish({ view, durationMs: performance.now() - startedAt, error });
  return error;
}
