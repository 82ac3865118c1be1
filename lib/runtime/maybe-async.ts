import { isThenable } from '../html/parts';

export type MaybeAsync<Value> = Value | Promise<Value>;

/** Goes on at once with a value, and later with a promise: a render that meets no promise makes none. */
export function andThen<Value, Result>(
  value: Value | PromiseLike<Value>,
  next: (value: Value) => MaybeAsync<Result>,
): MaybeAsync<Result> {
  return isThenable(value) ? Promise.resolve(value as PromiseLike<Value>).then(next) : next(value as Value);
}
