import { locate, type Site } from '../errors/locate';
import { append } from '../html/html';
import { Pending, type Part } from '../html/parts';
import { isThenable } from '../values/promises';
import { openRecursion } from './recursion';
import type { Scope } from './scope';

type Resume<Value> = (tail: string, parts: Part[], value: Value) => string;

/** Holds a place in the output, and renders into it once the promise settles. The rest of the page goes on at once. */
export function defer<Value>(
  tail: string,
  parts: Part[],
  scope: Scope,
  promise: PromiseLike<Value>,
  site: Site | undefined,
  resume: Resume<Value>,
): string {
  const { render, meter } = scope.stage;
  const pending = new Pending();
  Promise.resolve(promise).then(
    (value) => {
      if (render.failure) return pending.reject(render.failure);
      try {
        if (isRecursion) render.openRecursions--;
        meter?.wait(-1);
        meter?.checkTime();
        const own: Part[] = [];
        const text = resume('', own, value);
        // An array that has grown has room for many more, which adds up over a long list.
        pending.resolve(own.length === 0 ? [text] : [...own, text]);
      } catch (error) {
        pending.reject(locate(error, site));
      }
    },
    (error: unknown) => pending.reject(locate(error, site)),
  );
  const isRecursion = openRecursion(scope);
  meter?.wait(1);
  return append(tail, parts, pending);
}

/** Renders at once for a value, and defers for a promise. */
export function whenKnown<Value>(
  tail: string,
  parts: Part[],
  scope: Scope,
  value: Value | PromiseLike<Value>,
  site: Site | undefined,
  resume: Resume<Value>,
): string {
  return isThenable(value)
    ? defer(tail, parts, scope, value as PromiseLike<Value>, site, resume)
    : resume(tail, parts, value as Value);
}
