import { locate, type Site } from '../errors/locate';
import type { Output } from '../html/output';
import { Pending } from '../html/parts';
import { isThenable } from '../values/promises';
import { openRecursion } from './recursion';
import type { Scope } from './scope';
import type { Piece } from './unit';

/** Holds a position in the output, and runs the piece there once the promise settles. The page goes on at once. */
export function defer<Value>(
  out: Output,
  scope: Scope,
  promise: PromiseLike<Value>,
  site: Site | undefined,
  resume: Piece<Value>,
): Pending {
  const { render, meter } = scope;
  const pending = new Pending();
  render.once(promise).then(
    (value) => {
      if (render.failure) return pending.reject(render.failure);
      try {
        if (isRecursion) render.openRecursions--;
        meter?.wait(-1);
        const later = out.sequel();
        resume(later, value);
        pending.resolve(later.finish());
      } catch (error) {
        pending.reject(locate(error, site));
      }
    },
    (error: unknown) => pending.reject(locate(error, site)),
  );
  const isRecursion = openRecursion(scope);
  meter?.wait(1);
  out.add(pending);
  return pending;
}

/** Runs the piece at once for a value, and defers it for a promise. */
export function whenKnown<Value>(
  out: Output,
  scope: Scope,
  value: Value | PromiseLike<Value>,
  site: Site | undefined,
  resume: Piece<Value>,
): void {
  if (isThenable(value)) defer(out, scope, value as PromiseLike<Value>, site, resume);
  else resume(out, value as Value);
}
