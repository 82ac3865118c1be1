import { messageOf } from '../../errors/curly-error';
import { shown } from '../snapshot';
import { SetupFault } from './project-files';

type Decorator = (this: unknown, ...args: unknown[]) => unknown;

const READS_CONTEXT = /^\??\.(?:kind|name|static|private|access|addInitializer|metadata)\b/;

/** A file was compiled for standard decorators, and one of them has turned out to be legacy. */
export class LegacyDecoratorFound extends SetupFault {
  constructor(file: string, cause?: unknown) {
    super(
      file,
      `${shown(file)} has a decorator that does not work as a standard one${cause ? `: ${messageOf(cause)}` : '.'}`,
      'If it is of the older kind, set `experimentalDecorators` in tsconfig.json.',
    );
  }
}

/** Without `experimentalDecorators` only the function tells its kind, so this watches it being called as standard. */
export function asStandard(file: string, decorator: Decorator, receiver?: unknown): Decorator {
  return (value, context) => {
    if (decorator.length > 2) throw new LegacyDecoratorFound(file);
    let isRead = false;
    const watched = new Proxy(context as object, {
      get(target, key): unknown {
        if (key === Symbol.toPrimitive) throw new TypeError('It takes its second argument for a name.');
        isRead ||= key in target;
        return Reflect.get(target, key);
      },
    });
    let result: unknown;
    try {
      result = decorator.call(receiver, value, watched);
    } catch (error) {
      throw isTypeError(error) && !isRead ? new LegacyDecoratorFound(file, error) : error;
    }
    if (result === undefined && !isRead && secondParameterOf(decorator) === 'key') throw new LegacyDecoratorFound(file);
    return result;
  };
}

/** A standard decorator that is called as a legacy one mostly does nothing, so this refuses it. */
export function asLegacy(file: string, decorator: Decorator, receiver?: unknown): Decorator {
  const refusal = (cause?: unknown): SetupFault =>
    new SetupFault(
      file,
      `${shown(file)} seems to have standard decorators, which cannot be compiled here${cause ? `: ${messageOf(cause)}` : '.'}`,
      'Install typescript 5 or 6, or run under tsx, and keep to one kind in a file. For the older kind, set `experimentalDecorators` in tsconfig.json.',
    );
  return (...args) => {
    if (decorator.length > 2) return decorator.apply(receiver, args);
    const isOnMember = args.length > 1;
    const second = secondParameterOf(decorator);
    if (second === 'context' || (isOnMember && decorator.length > 0 && second === 'unused')) throw refusal();
    let result: unknown;
    try {
      result = decorator.apply(receiver, args);
    } catch (error) {
      throw isTypeError(error) ? refusal(error) : error;
    }
    if (isOnMember && typeof result === 'function') throw refusal();
    return result;
  };
}

/** What the function's source does with the argument that is a context in one kind, and a key in the other. */
function secondParameterOf(decorator: Decorator): 'context' | 'key' | 'unused' {
  const [, name, rest] = /^[^(=]*\([^,)]*,\s*([\w$]+|\{)([^]*)/.exec(String(decorator)) ?? [];
  if (!name) return 'unused';
  if (name === '{') return 'context';
  const uses = rest.split(new RegExp(`(?<![\\w$.])${name.replaceAll('$', '\\$')}(?![\\w$])`)).slice(1);
  if (uses.some((after) => READS_CONTEXT.test(after))) return 'context';
  return uses.length > 0 ? 'key' : 'unused';
}

/** By name, since a sandbox has a `TypeError` of its own. */
function isTypeError(error: unknown): boolean {
  return (error as Error | undefined)?.name === 'TypeError';
}
