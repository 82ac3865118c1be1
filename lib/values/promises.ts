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

/** `Promise.all`, with no promise where the values hold none. */
export function all<Value>(values: ReadonlyArray<Value | PromiseLike<Value>>): MaybeAsync<Value[]> {
  return values.some(isThenable) ? Promise.all(values) : (values as Value[]);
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

const MEMBERS_OF_TABLE = 100;

/**
 * Watches the promises among an object's members, and so for `depth` levels of lists and plain objects inside it. A tag
 * may come to one only after it has rejected, or never. No getter is run.
 */
export function watchMembers(holder: object, depth = 0): void {
  if (Array.isArray(holder)) return holder.forEach((item) => watchMember(item, depth));
  for (const key in holder)
    if (getterOf.call(holder, key) === undefined) watchMember(holder[key as keyof object], depth);
}

/** Several times as fast as asking for a descriptor, which has to be built. */
const { __lookupGetter__: getterOf } = Object.prototype as { __lookupGetter__(key: string): unknown };

function watchMember(value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null) return;
  if (value instanceof Promise) value.catch(ignore);
  else if (depth > 0 && (Array.isArray(value) || (isMap(value) && !tables.has(value)))) watchInside(value, depth - 1);
}

/** Objects with very many members, such as translations, are looked through once only. */
const tables = new WeakSet<object>();

function watchInside(holder: object, depth: number): void {
  if (!Array.isArray(holder) && Object.keys(holder).length > MEMBERS_OF_TABLE) tables.add(holder);
  watchMembers(holder, depth);
}
