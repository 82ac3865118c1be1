import { BLOCK, type Argument } from '../../presenter/reflection/call';
import type { Call, Value } from '../steps';
import type { Emission } from './emission';
import { literal, objectLiteral } from './program';
import { watchedCall } from './watching';

/** An expression for a value. `block` is the expression to pass where a method takes one. */
export function valueCode(emission: Emission, value: Value, block = 'undefined'): string {
  const { program, isMetered } = emission;
  switch (value.kind) {
    case 'item':
    case 'faulty':
      return 'item';
    case 'position':
      return `scope.isAt(${literal(value.end)})`;
    case 'yield':
      return `${program.use(value.isPredicate ? 'testYield' : 'yieldValue')}(scope, ${literal(value.name)})`;
    case 'lookup': {
      const [first, ...rest] = value.path;
      if (first === undefined) return 'item.value';
      const found = value.skips
        ? `${program.use('lookUp')}(out, scope, item, ${literal(first)}, ${program.constant(value.skips, 'skips')})`
        : lookupCode(emission, literal(first));
      return walking(emission, found, rest);
    }
    case 'call': {
      const call = watchedCall(emission, value, presenterCode(value), callCode(emission, value, block));
      const collecting = value.shape.fillsSlots
        ? `${program.use('collectingFills')}(out, scope, ${value.shape.mayBeAsync}, () => ${call})`
        : call;
      return walking(emission, isMetered ? `(scope.meter.step(), ${collecting})` : collecting, value.path);
    }
  }
}

/** Most names are plain values in the innermost frame, and are read there without a search. */
function lookupCode({ program, isMetered }: Emission, name: string): string {
  const search = `${program.use('lookUp')}(out, scope, item, ${name})`;
  if (isMetered) return search;
  const inherited = program.constant(Object.prototype, 'inherited');
  const isOwnValue = `!(${name} in ${inherited}) && (found = item.data[${name}]) !== undefined && typeof found !== "function"`;
  return `(item.data !== undefined && ${isOwnValue} ? found : ${search})`;
}

function walking({ program }: Emission, code: string, path: readonly string[]): string {
  return path.length === 0 ? code : `${program.use('walk')}(out, scope, ${code}, ${program.constant(path, 'path')})`;
}

function presenterCode({ hops }: Call): string {
  return hops === 0 ? 'p' : `scope${'.parent'.repeat(hops)}.presenter`;
}

function callCode({ program, view }: Emission, call: Call, block: string): string {
  const { member, args } = call;
  const presenter = presenterCode(call);
  const name = literal(member.name);
  const list = args.map((arg) => argumentCode(arg, block)).join(', ');
  switch (member.kind) {
    case 'method':
      return `${presenter}[${name}](${list})`;
    case 'getter':
      if (!member.mayBeMethod) return `${presenter}[${name}]`;
      return `${program.use('fromGetter')}(${presenter}, ${presenter}[${name}], ${name}${list && `, [${list}]`})`;
    case 'delegate':
      return `${program.use('delegated')}(${presenter}.props[${literal(member.prop)}], ${name})`;
    case 'helper': {
      const { helpers } = view.library.settings;
      return `${program.constant(helpers, 'helpers')}[${name}]${typeof helpers[member.name] === 'function' ? `(${list})` : ''}`;
    }
  }
}

function argumentCode(arg: Argument, block: string): string {
  if (arg === BLOCK) return block;
  return typeof arg === 'object' ? objectLiteral(arg.map(([name, value]) => [name, literal(value)])) : literal(arg);
}

/** Written out at each use, so that V8 learns the few kinds of value that this one tag sees. */
export function isThenableCode(code: string): string {
  return `typeof ${code} === "object" && typeof ${code}?.then === "function"`;
}
