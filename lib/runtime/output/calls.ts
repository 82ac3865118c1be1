import type { Output } from '../../html/output';
import type { Presenter } from '../../presenter/presenter';
import { BLOCK, type Argument } from '../../presenter/reflection/call';
import type { Member, Shape } from '../../presenter/reflection/shape';
import { collectingFills } from '../content/fills';
import type { Scope } from '../scope';

/** A delegated member. A method of the prop is called, as it would be in Ruby. */
export function delegated(prop: unknown, name: string): unknown {
  const member = (prop as Record<string, unknown> | null | undefined)?.[name];
  return typeof member === 'function' ? member.call(prop) : member;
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
    if (member.kind === 'getter' || typeof value !== 'function') return value;
    return value.apply(
      holder,
      args.map((arg) => (arg === BLOCK ? block : typeof arg === 'object' ? Object.fromEntries(arg) : arg)),
    );
  };
  return shape.fillsSlots ? collectingFills(out, scope, shape.mayBeAsync, call) : call();
}

/** An object of attributes, once those that are promises have settled. */
export async function settleValues(values: Record<string, unknown>): Promise<Record<string, unknown>> {
  const settled = await Promise.all(Object.values(values));
  return Object.fromEntries(Object.keys(values).map((name, index) => [name, settled[index]]));
}
