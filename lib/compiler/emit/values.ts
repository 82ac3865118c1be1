import type { Source, Span } from '../../errors/source';
import { BLOCK, describeMember, type Argument } from '../../presenter/reflection/call';
import type { Surroundings } from '../optimise/outward';
import type { Call, Value } from '../steps';
import type { View } from '../view';
import { literal, objectLiteral, type Module } from './program';

/**
 * The state of one emission. In generated code, `s` is the running text and `o` the parts before it, `c` the scope,
 * `p` the presenter, `it` the current item, `v` the value that a block was opened on, and `x` a scratch variable.
 */
export interface Emission {
  readonly module: Module;
  readonly view: View;
  readonly source: Source;
  readonly isMetered: boolean;
  /** In the second form of a hot loop, the running text goes on in the buffer of `runtime/bytes`. */
  readonly writesBytes: boolean;
  readonly around: Surroundings;
}

/** The parameters, and the arguments, of every generated function. */
export const STATE = 's, o, c, p, it';

export function siteOf({ module, view, source }: Emission, span: Span, value?: Value): number {
  const shape = value?.kind === 'call' ? value.shape : view.shape;
  const subject =
    value?.kind === 'call'
      ? describeMember(value.shape, value.member)
      : `{{${source.text.slice(span.start, Math.min(span.end, span.start + 80))}}}`;
  return module.site({ source, span, subject, presenterFile: () => shape && view.library.fileOf(shape.Class) });
}

/** An expression for a value. `block` is the expression to pass where a method takes one. */
export function valueCode(emission: Emission, value: Value, block = 'undefined'): string {
  const { module, isMetered } = emission;
  switch (value.kind) {
    case 'item':
      return 'it';
    case 'held':
      return 'v';
    case 'yield':
      return `${module.use(value.isPredicate ? 'testYield' : 'yieldValue')}(c, ${literal(value.name)})`;
    case 'lookup': {
      const [first, ...rest] = value.path;
      return first === undefined ? 'it.value' : walking(emission, lookupCode(emission, literal(first)), rest);
    }
    case 'call': {
      const call = callCode(emission, value, block);
      const placed = value.shape.fillsBlocks
        ? `${module.use('holdingPlace')}(o, c, ${value.shape.mayBeAsync}, () => ${call})`
        : call;
      return walking(emission, isMetered ? `(c.stage.meter.step(), ${placed})` : placed, value.path);
    }
  }
}

/** Most names are plain values in the innermost context, and are read there without a search. */
function lookupCode({ module, isMetered }: Emission, name: string): string {
  const search = `${module.use('lookUp')}(o, c, it, ${name})`;
  if (isMetered) return search;
  const isOwnValue = `!(${name} in ${module.constant(Object.prototype)}) && (x = it.data[${name}]) !== undefined && typeof x !== "function"`;
  return `(it.data !== undefined && ${isOwnValue} ? x : ${search})`;
}

function walking({ module }: Emission, code: string, path: readonly string[]): string {
  return path.length === 0 ? code : `${module.use('walk')}(o, c, ${code}, ${module.constant(path)})`;
}

function callCode({ module, view }: Emission, { member, args, hops }: Call, block: string): string {
  const presenter = hops === 0 ? 'p' : `c${'.parent'.repeat(hops)}.presenter`;
  const name = literal(member.name);
  const list = args.map((arg) => argumentCode(arg, block)).join(', ');
  switch (member.kind) {
    case 'method':
      return `${presenter}[${name}](${list})`;
    case 'getter':
      return `${presenter}[${name}]`;
    case 'delegate':
      return `${module.use('delegated')}(${presenter}.props[${literal(member.prop)}], ${name})`;
    case 'helper': {
      const { helpers } = view.library.settings;
      return `${module.constant(helpers)}[${name}]${typeof helpers[member.name] === 'function' ? `(${list})` : ''}`;
    }
  }
}

function argumentCode(arg: Argument, block: string): string {
  if (arg === BLOCK) return block;
  return typeof arg === 'object' ? objectLiteral(arg.map(([name, value]) => [name, literal(value)])) : literal(arg);
}

/** Written out at each use, so that V8 learns the few kinds of value that this one tag sees. */
export function isThenableCode(code: string): string {
  return `(typeof ${code} === "object" && ${code} !== null && typeof ${code}.then === "function")`;
}
