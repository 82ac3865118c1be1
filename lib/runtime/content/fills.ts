import { CurlyError } from '../../errors/curly-error';
import { quote, type Fault } from '../../errors/diagnostic';
import { toHtml } from '../../html/html';
import type { Output } from '../../html/output';
import { Fills, type Fill } from '../../html/parts';
import { Ambient } from '../ambient';
import { noteFill } from '../caching/recording';
import { PLACE_OF_FORMAT } from '../library';
import { sizeOf } from '../meter';
import type { Scope } from '../scope';
import type { Piece } from '../unit';

/** A call of a method that may fill slots, with its position in the output. */
interface FillingCall {
  readonly scope: Scope;
  readonly fills: Fills;
}

const running = new Ambient<FillingCall>();

/** `{{$name}}`. */
export function fillSlot(out: Output, scope: Scope, name: string, forComponent: boolean, body: Piece): void {
  const own = out.fork();
  body(own);
  out.add(new Fills([{ name, forComponent, value: toHtml(own, PLACE_OF_FORMAT[scope.view.format]) }]));
}

/** Runs a method so that what it gives to `contentFor`, now or after an `await`, stands where its tag stands. */
export function collectingFills<Result>(out: Output, scope: Scope, mayBeAsync: boolean, method: () => Result): Result {
  const fills = new Fills();
  out.add(fills);
  return running.during({ scope, fills }, mayBeAsync, method);
}

/** `contentFor` of the presenter of `scope`. */
export function fillFrom(scope: Scope, fill: Fill): void {
  scope.meter?.keep(sizeOf(fill.value));
  const call = scope.isSettingUp ? undefined : running.value;
  const ofCall = call?.scope.isInside(scope) ? call.fills : undefined;
  const fills = ofCall ?? fillsOf(scope);
  if (fills.isRead && scope.render.isStream) throw CurlyError.of(lateFill(fill.name));
  fills.list.push(fill);
  noteFill(scope, fill, scope.isSettingUp || ofCall !== undefined);
}

/** Where the fills go that belong to no call. */
export function fillsOf(scope: Scope): Fills {
  return scope.fills ?? (scope.parent ? fillsOf(scope.parent) : (scope.fills = new Fills()));
}

export function lateFill(name: string): Fault {
  return {
    code: 'deferred-fill',
    message: `The block ${quote(name)} is filled from a deferred fragment, and may have been sent by then.`,
    hint: 'Fill it outside the fragment, or remove `defer`.',
  };
}
