import { types } from 'node:util';
import { isMap } from './is-map';

export type MaybeAsync<Value> = Value | Promise<Value>;

/** Goes on at once with a value, and later with a promise: a render that meets no promise makes none. */
export function andThen<Value, Result>(
  value: Value | PromiseLike<Value>,
  next: (value: Value) => MaybeAsync<Result>,
): MaybeAsync<Result> {
  return isThenable(value) ? Promise.resolve(value as PromiseLike<Value>).then(next) : next(value as Value);
}

export function ignore(): void {}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function';
}

/** For a value that is refused. Nothing will wait for the promises in it, whose rejection would end the process. */
export function abandon(value: unknown): void {
  const reached = new Set([value]);
  for (const one of reached) {
    if (types.isPromise(one)) one.catch(ignore);
    else if (Array.isArray(one) || isMap(one)) for (const member of Object.values(one)) reached.add(member);
  }
}

/** Runs work that may refuse one of these values before it has looked at the others. */
export function abandoningOnFailure<Result>(values: unknown, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    abandon(values);
    throw error;
  }
}

/** Keeps a promise from being unhandled if a later call throws before anything waits for it. */
export function watched<Value>(value: Value): Value {
  if (isThenable(value) && types.isPromise(value)) value.catch(ignore);
  return value;
}
