import { CurlyError } from '../../errors/curly-error';
import { kindOf, quote } from '../../errors/diagnostic';
import type { Output } from '../../html/output';
import type { Presenter } from '../../presenter/presenter';
import { BLOCK, type Argument } from '../../presenter/reflection/call';
import type { Member, Shape } from '../../presenter/reflection/shape';
import { collectingFills } from '../content/fills';
import type { Scope } from '../scope';
import { isWatched } from '../warn';
import { atTag, checkMember } from '../warnings/names';

/** A delegated member. A method of the prop is called, as it would be in Ruby. */
export function delegated(prop: unknown, name: string): unknown {
  const member = (prop as Record<string, unknown> | null | undefined)?.[name];
  return typeof member === 'function' ? member.call(prop) : member;
}

/** The value of a getter that a decorator may have put in place of a method. */
export function fromGetter(holder: object, value: unknown, name: string, args?: unknown[]): unknown {
  if (typeof value === 'function') return value.apply(holder, args ?? []);
  if (!args) return value;
  throw new CurlyError('invalid-value', `The getter ${quote(name)} gave ${kindOf(value)}, which takes no arguments.`, {
    hint: 'Remove the identifier and the attributes from the tag, or make it a method.',
  });
}

/** A member of a class, with what a tag passes to it. */
export interface PlannedCall {
  readonly shape: Shape;
  readonly member: Member;
  readonly args: readonly Argument[];
}

/** Calls a member as generated code would, for callers that learn of it only at run time. */
export function callMember(
  out: Output,
  scope: Scope,
  presenter: Presenter,
  { shape, member, args }: PlannedCall,
  block?: unknown,
): unknown {
  const call = (): unknown => {
    if (member.kind === 'delegate') return delegated(Reflect.get(presenter.props, member.prop), member.name);
    const holder = member.kind === 'helper' ? scope.helpers : presenter;
    const value: unknown = Reflect.get(holder, member.name);
    const given = args.map((arg) => (arg === BLOCK ? block : typeof arg === 'object' ? Object.fromEntries(arg) : arg));
    if (member.kind === 'getter')
      return member.mayBeMethod ? fromGetter(holder, value, member.name, given.length > 0 ? given : undefined) : value;
    return typeof value === 'function' ? value.apply(holder, given) : value;
  };
  const watchedCall = (): unknown => {
    const site = scope.site ?? scope.view.site;
    return checkMember(scope, atTag(scope, site, call), site, presenter, { shape, member });
  };
  const run = isWatched(scope) ? watchedCall : call;
  return shape.fillsSlots ? collectingFills(out, scope, shape.mayBeAsync, run) : run();
}

/** An object of attributes, once those that are promises have settled. */
export async function settleValues(
  { render }: Scope,
  values: Record<string, unknown>,
): Promise<Record<string, unknown>> {
  const settled = await render.all(Object.values(values));
  return Object.fromEntries(Object.keys(values).map((name, index) => [name, settled[index]]));
}
