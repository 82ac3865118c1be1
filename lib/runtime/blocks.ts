import { types } from 'node:util';
import { CurlyError } from '../errors/curly-error';
import { kindOf } from '../errors/diagnostic';
import type { Site } from '../errors/locate';
import type { EscaperName } from '../html/escape/escapers';
import { Html, appendAll, isBlank, toHtml } from '../html/html';
import type { Part } from '../html/parts';
import type { Presenter } from '../presenter/presenter';
import { BLOCK, type Argument } from '../presenter/reflection/call';
import type { Member, Shape } from '../presenter/reflection/shape';
import { ignore, isThenable } from '../values/promises';
import { exposingIn } from './caching/recording';
import { holdingPlace } from './content/fills';
import type { Continuation } from './contracts';
import { defer, whenKnown } from './defer';
import type { Scope } from './scope';

/** Whether a conditional takes its first branch. */
export function isTruthy(scope: Scope, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return Boolean(value);
  if (Array.isArray(value)) {
    // Nothing waits for the promises of a list that is only tested.
    for (const item of value) watched(item);
    return value.length > 0;
  }
  if (value instanceof Html) return value.content !== '' && !exposingIn(scope.stage, () => isBlank(value.content));
  return types.isSet(value) || types.isMap(value) ? value.size > 0 : true;
}

/** The items of a collection that is not an array, or a promise of them. */
export function itemsOf(scope: Scope, value: unknown, site: Site): unknown[] | PromiseLike<unknown> {
  if (value === null || value === undefined) return [];
  if (isThenable(value)) return value;
  if (typeof value === 'object' && Symbol.iterator in value) {
    return Array.from(value as Iterable<unknown>, (item) => (scope.stage.meter?.step(), item));
  }
  if (typeof value === 'object' && Symbol.asyncIterator in value) return gather(scope, value as AsyncIterable<unknown>);
  throw new CurlyError('invalid-value', `${site.subject} gave ${kindOf(value)}, which is not a list.`, {
    hint: 'Return an array, another iterable, or null. For a single value, open a context: {{@name}}.',
  });
}

async function gather({ stage }: Scope, iterable: AsyncIterable<unknown>): Promise<unknown[]> {
  const items: unknown[] = [];
  for await (const item of iterable) {
    if (stage.render.failure) throw stage.render.failure;
    stage.meter?.step();
    items.push(item);
  }
  return items;
}

/** Runs generated code again with its value once that is known. */
export function resume(
  tail: string,
  parts: Part[],
  scope: Scope,
  presenter: Presenter | undefined,
  item: unknown,
  value: unknown,
  next: Continuation,
  site: Site,
): string {
  if (!isThenable(value)) return next(tail, parts, scope, presenter, item, value);
  return defer(tail, parts, scope, value, site, (later, own, result) =>
    next(later, own, scope, presenter, item, result),
  );
}

/** An object of attributes, once those that are promises have settled. */
export async function settleValues(values: Record<string, unknown>): Promise<Record<string, unknown>> {
  const settled = await Promise.all(Object.values(values));
  return Object.fromEntries(Object.keys(values).map((name, index) => [name, settled[index]]));
}

/** Keeps a promise from being unhandled if a later call throws before anything waits for it. */
export function watched<Value>(value: Value): Value {
  if (isThenable(value) && types.isPromise(value)) value.catch(ignore);
  return value;
}

/** The function that a context's method calls for each value. What it returns is escaped for the block's place. */
export function blockFor(
  scope: Scope,
  presenter: Presenter | undefined,
  item: unknown,
  body: Continuation,
  place: EscaperName,
  site: Site,
): (value?: unknown) => Html {
  scope.render.handsOutOutput = true;
  return (value) => {
    const own: Part[] = [];
    scope.stage.meter?.step();
    return toHtml(own, resume('', own, scope, presenter, item, value, body, site), place);
  };
}

/** For a fragment inside a context: prints what the block rendered, and nothing that the method put around it. */
export function printBlocksOnly(
  tail: string,
  parts: Part[],
  scope: Scope,
  block: (value?: unknown) => Html,
  site: Site,
  call: (block: (value?: unknown) => Html) => unknown,
): string {
  const rendered: Html[] = [];
  const result = call((value) => rendered[rendered.push(block(value)) - 1]);
  return whenKnown(tail, parts, scope, result, site, (later, own) =>
    rendered.reduce((text, { content }) => appendAll(text, own, content), later),
  );
}

/** A delegated member. A method of the prop is called, as it would be in Ruby. */
export function delegated(prop: unknown, name: string): unknown {
  const member = (prop as Record<string, unknown> | null | undefined)?.[name];
  return typeof member === 'function' ? member.call(prop) : member;
}

/** Calls a member as generated code would, for callers that learn of it only at run time. */
export function callMember(
  parts: Part[],
  scope: Scope,
  presenter: Presenter,
  shape: Shape,
  member: Member,
  args: readonly Argument[],
  block?: unknown,
): unknown {
  const call = (): unknown => {
    if (member.kind === 'delegate') return delegated(Reflect.get(presenter.props, member.prop), member.name);
    const holder = member.kind === 'helper' ? scope.helpers : presenter;
    const value: unknown = Reflect.get(holder, member.name);
    if (member.kind === 'getter' || typeof value !== 'function') return value;
    return value.apply(
      holder,
      args.map((arg) => (arg === BLOCK ? block : typeof arg === 'object' ? Object.fromEntries(arg) : arg)),
    );
  };
  return shape.fillsBlocks ? holdingPlace(parts, scope, shape.mayBeAsync, call) : call();
}
