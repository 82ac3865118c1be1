import type { Call, Value } from '../../compiler/steps';
import { quote } from '../../errors/diagnostic';
import type { PresenterClass } from '../../presenter/presenter';
import { BLOCK, describeMember, type Argument } from '../../presenter/reflection/call';
import type { Shape } from '../../presenter/reflection/shape';
import type { Term } from './claim';

/** One of Mustache's contexts: a presenter, or else the item of a section. */
export type Frame = { readonly shape: Shape } | { readonly item: Term };

/** What values mean at one point of a template. */
export interface Surroundings {
  readonly item?: Term;
  /** From the inside out. */
  readonly frames: readonly Frame[];
  /** The code of the values that tests around have found true. */
  readonly truthy: readonly string[];
  readonly isTested: boolean;
}

export const literal = (text: string): string => JSON.stringify(text).replace(/[\u0085\u2028\u2029]/g, ' ');

const ids = new WeakMap<object, number>();
let lastId = 0;

/** A class is the type `C1` in claims, and its instance the constant `p1`. */
export function idOf(Class: object): number {
  if (!ids.has(Class)) ids.set(Class, ++lastId);
  return ids.get(Class)!;
}

export function through(name: string, term: Term, subject = term.subject): Term {
  return { ...term, code: `${name}(${term.code})`, subject };
}

/** Gives nothing for a value that the engine makes itself, or whose fault has been reported. */
export function termOf(value: Value, around: Surroundings): Term | undefined {
  const term = plainTermOf(value, around);
  return term && around.truthy.includes(term.code) ? through('truthy', term) : term;
}

function plainTermOf(value: Value, { item, frames }: Surroundings): Term | undefined {
  switch (value.kind) {
    case 'call':
      return walking(callTerm(value), value.path);
    case 'item':
      return item;
    case 'position':
      return { code: 'claim<boolean>()', subject: quote(`@${value.end}?`), classes: [] };
    case 'lookup': {
      const [first, ...rest] = value.path;
      if (first === undefined) return item ?? unbound('.');
      return walking(lookupTerm(first, frames), rest);
    }
    default:
      return undefined;
  }
}

function unbound(name: string): Term {
  return { code: 'unbound', subject: quote(name), classes: [] };
}

function lookupTerm(name: string, [frame, ...outer]: readonly Frame[]): Term {
  if (!frame) return unbound(name);
  if ('shape' in frame) {
    const member = frame.shape.find(name.replace(/\?$/, ''), name.endsWith('?'));
    return member ? callTerm({ shape: frame.shape, member, args: [] }) : lookupTerm(name, outer);
  }
  const further = lookupTerm(name, outer);
  return {
    code: `found(${frame.item.code}, ${literal(name)}, ${further.code})`,
    subject: quote(name),
    classes: [...frame.item.classes, ...further.classes],
    helper: further.helper ?? frame.item.helper,
  };
}

function walking(term: Term, path: readonly string[]): Term {
  if (path.length === 0) return term;
  const code = path.reduce((holder, name) => `walked(${holder}, ${literal(name)})`, term.code);
  return { ...term, code, subject: `${quote(path.join('.'))} of ${term.subject}` };
}

type Planned = Pick<Call, 'shape' | 'member' | 'args'>;

/** A real call, so that tsc chooses among overloads and infers type arguments. */
function callTerm(call: Planned): Term {
  const { shape, member, args } = call;
  const subject = describeMember(shape, member);
  const target = memberCode(call);
  const invoked = `${target}!(${args.map(argumentCode).join(', ')})`;
  const either = args.length > 0 ? invoked : `called(${target})`;
  const classes = [shape.Class];
  switch (member.kind) {
    case 'method':
      return { code: invoked, subject, classes };
    case 'getter':
      return { code: member.mayBeMethod ? either : target, subject, classes };
    case 'delegate':
      return { code: `member(${propCode(shape.Class, member.prop)}, ${literal(member.name)})`, subject, classes };
    case 'helper':
      return { code: either, subject, classes: [], helper: member.name };
  }
}

/** What a method that takes a block hands to it. */
export function handedTerm(call: Call): Term {
  const term = callTerm(call);
  const code = `handed(${memberCode(call)}, ${call.args.indexOf(BLOCK)})`;
  return { ...term, code, subject: `The block of ${term.subject}` };
}

export function propCode(Class: PresenterClass, prop: string): string {
  return `p${idOf(Class)}.props${access(prop)}`;
}

function memberCode({ shape, member }: Planned): string {
  return `${member.kind === 'helper' ? 'helpers' : `p${idOf(shape.Class)}`}${access(member.name)}`;
}

/** Without `noImplicitAny`, only a dot makes tsc say that a member is missing. */
function access(name: string): string {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) ? `.${name}` : `[${literal(name)}]`;
}

function argumentCode(arg: Argument): string {
  if (arg === BLOCK) return 'claim<any>()';
  if (typeof arg === 'object')
    return `{ ${arg.map(([name, text]) => `${literal(name)}: ${literal(text)}`).join(', ')} }`;
  return arg === undefined ? 'undefined' : literal(arg);
}
