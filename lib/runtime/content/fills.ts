import type { AsyncLocalStorage } from 'node:async_hooks';
import { Fills, type Fill, type Part } from '../../html/parts';
import type { Scope } from '../scope';

/** A call of a method that may fill blocks, with its place in the document. */
interface Call {
  readonly scope: Scope;
  readonly fills: Fills;
}

let running: Call | undefined;
/** Made on first need: on Node 20 it slows every promise in the process a little. */
let awaited: AsyncLocalStorage<Call> | undefined;

/** Runs a method so that what it gives to `contentFor`, now or after an `await`, stands where its tag stands. */
export function holdingPlace<Result>(parts: Part[], scope: Scope, mayBeAsync: boolean, method: () => Result): Result {
  const outer = running;
  const call = (running = { scope, fills: new Fills() });
  parts.push(call.fills);
  try {
    if (!mayBeAsync) return method();
    awaited ??= new (require('node:async_hooks') as typeof import('node:async_hooks')).AsyncLocalStorage();
    return awaited.run(call, method);
  } finally {
    running = outer;
  }
}

/** Takes a fill from the presenter of `scope`. */
export function fillFrom(scope: Scope, fill: Fill): void {
  const call = [running, awaited?.getStore()].find((one) => one?.scope.isInside(scope));
  if (call && !scope.isSettingUp) return void call.fills.list.push(fill);
  const { render, capture, fills } = scope.stage;
  fills.list.push(fill);
  if (scope.isSettingUp) return;
  // It may come from inside a cached fragment that lies below this presenter, and a hit would then lose it.
  render.strays++;
  for (let outer = capture; outer; outer = outer.parent) outer.ownStrays++;
}
