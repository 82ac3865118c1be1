import { types } from 'node:util';
import { Html, LiveHtml, plainOf } from '../../html/html';
import type { Output } from '../../html/output';
import { isBlank } from '../../html/parts';
import { isThenable, watched } from '../../values/promises';
import { lookingFrom } from '../caching/holes';
import type { Scope } from '../scope';
import type { Piece } from '../unit';

/** Whether a conditional takes its first branch, or the promise of a value to ask again with. */
export function truthOf(out: Output, scope: Scope, value: unknown): boolean | PromiseLike<unknown> {
  if (typeof value !== 'object' || value === null) return Boolean(value);
  return isThenable(value) ? value : isTruthy(out, scope, value);
}

export function isTruthy(out: Output, scope: Scope, value: unknown): boolean {
  if (Array.isArray(value)) {
    // Nothing waits for the promises of a list that is only tested.
    for (const item of value) watched(item);
    return value.length > 0;
  }
  if (value instanceof LiveHtml) return lookingFrom(out, scope, () => isTruthy(out, scope, value.plain()));
  if (value instanceof Html) return hasText(out, scope, value);
  return types.isSet(value) || types.isMap(value) ? value.size > 0 : Boolean(value);
}

function hasText(out: Output, scope: Scope, { output }: Html): boolean {
  return typeof output === 'string' ? output !== '' : !lookingFrom(out, scope, () => isBlank(output));
}

export function isLive(value: unknown): value is LiveHtml {
  return value instanceof LiveHtml;
}

/** What a block is opened on, where that is a live value. */
export function openLive(out: Output, scope: Scope, value: LiveHtml): unknown {
  return lookingFrom(out, scope, () => plainOf(value));
}

/** The attribute of a natural template. Each request decides whether it is there, so it can still be cached. */
export function printLiveAttribute(out: Output, value: LiveHtml, attribute: Piece<unknown>): void {
  const own = out.fork();
  attribute(own, new Html(value.output));
  out.add(value.decides(own, 'optionalAttribute'));
}
