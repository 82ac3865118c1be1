import { CurlyError } from '../../errors/curly-error';
import { kindOf, quote } from '../../errors/diagnostic';
import type { Output } from '../../html/output';
import type { Presenter } from '../../presenter/presenter';
import { BLOCK, type Argument } from '../../presenter/reflection/call';
import type { Member, Shape } from '../../presenter/reflection/shape';
import { sourceOf } from '../../presenter/reflection/written';
import { collectingFills } from '../content/fills';
import type { Scope } from '../scope';

/** A delegated member. A method of the prop is called, as it would be in Ruby. */
export function delegated(prop: unknown, name: string): unknown {
  const member = (prop as Record<string, unknown> | null | undefined)?.[name];
  return typeof member === 'function' ? member.call(prop) : member;
}

/** The value of a getter. A function is called, as a decorator may have put the getter in place of a method. */
export function fromGetter(holder: object, value: unknown, name: string, isMethod: boolean, args?: unknown[]): unknown {
  if (typeof value === 'function') {
    // A class is a value, and so is a lambda of Mustache, which has parameters that no tag fills.
    const isValue = !isMethod && !args && (value.length > 0 || /^class\b/.test(sourceOf(value)));
    return isValue ? value : value.apply(holder, args ?? []);
  }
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
      return fromGetter(holder, value, member.name, member.isMethod, given.length > 0 ? given : undefined);
    return typeof value === 'function' ? value.apply(holder, given) : value;
  };
  return shape.fillsSlots ? collectingFills(out, scope, shape.mayBeAsync, call) : call();
}

/** An object of attributes, once those that are promises have settled. */
export async function settleValues(values: Record<string, unknown>): Promise<Record<string, unknown>> {
  const settled = await Promise.all(Object.values(values));
  return Object.fromEntries(Object.keys(values).map((name, index) => [name, settled[index]]));
}
