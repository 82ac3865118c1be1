import { giveContext, type FullContext } from '../../presenter/context';
import type { Presenter, PresenterClass } from '../../presenter/presenter';
import { isSimpleProp, type Prop } from '../../presenter/props';
import { isOnlyMethods } from '../../presenter/reflection/construction';
import type { Shape } from '../../presenter/reflection/shape';
import type { Make } from '../../runtime/contracts';
import { nearbyProp } from '../optimise/outward';
import { Module, literal, objectLiteral } from './program';
import type { Emission } from './values';

/** Code that builds a plain presenter in line. */
export interface Construction {
  /** Statements that look up the props which come from further out. In a loop they run once, before it. */
  readonly lookups: readonly string[];
  /** An expression for the presenter, given one for its context. */
  build(context: string): string;
}

/** `given` has an expression for each prop that the tag or the block hands over. */
export function construction(
  { module, around }: Emission,
  shape: Shape,
  view: string,
  given: ReadonlyMap<string, string>,
): Construction {
  const lookups: string[] = [];
  const sources = new Map(given);
  for (const name of shape.props.keys()) {
    if (given.has(name)) continue;
    sources.set(name, module.newName('prop'));
    lookups.push(`const ${sources.get(name)} = ${nearbyProp(around, name) ?? `c.handDown(${literal(name)})`};`);
  }
  return { lookups, build: (context) => newPresenter(module, shape, literal(view), sources, context) };
}

/** One object literal for the props, so that V8 gives those of each class one layout. */
function newPresenter(
  module: Module,
  shape: Shape,
  view: string,
  sources: ReadonlyMap<string, string>,
  context: string,
): string {
  const props = [...shape.props].map(([name, spec]): [string, string] => {
    const { isRequired, fallback } = spec as Prop;
    const code = sources.get(name)!;
    if (!isRequired && fallback === undefined) return [name, code];
    const otherwise = isRequired
      ? `${module.use('lacksProp')}(${view}, ${module.constant(shape)}, ${literal(name)})`
      : module.constant(fallback);
    return [name, `${code} !== undefined ? ${code} : ${otherwise}`];
  });
  return `new ${module.constant(constructorFor(shape.Class))}(${objectLiteral(props)}, ${context}, true)`;
}

const constructors = new WeakMap<PresenterClass, unknown>();

/**
 * The constructor of `Presenter` sees every class of an app, which keeps V8 from making it fast for any. Where the
 * class adds nothing to it, a copy for this class alone makes the same instances.
 */
function constructorFor(Class: PresenterClass): unknown {
  if (!constructors.has(Class)) {
    // It has no name, so that stack traces show that of the class.
    const copy = (): object =>
      new Module()
        .finish<object>('function (props, context) { this.props = props; this.context = context; }')
        .instantiate();
    constructors.set(
      Class,
      isOnlyMethods(Class) ? Object.assign(copy(), { prototype: Class.prototype }) : withContext(Class),
    );
  }
  return constructors.get(Class);
}

/** A class's own constructor may call `super(props)` and leave the context out. */
function withContext(Class: new (...args: [object, FullContext, true]) => Presenter): unknown {
  return function (props: object, context: FullContext): Presenter {
    return giveContext(new Class(props, context, true), context);
  };
}

const makers = new WeakMap<Shape, Make>();

/** A function that builds the presenter of a scope, unless a schema or a computed default has to run. */
export function makerOf(shape: Shape | undefined): Make | undefined {
  if (!shape || ![...shape.props.values()].every(isSimpleProp)) return undefined;
  if (!makers.has(shape)) {
    const module = new Module();
    const sources = new Map([...shape.props.keys()].map((name) => [name, module.newName('prop')]));
    const plain = module.constant(Object.prototype);
    const lookups = [...sources].flatMap(([name, variable]) => [
      `let ${variable} = v[${literal(name)}];`,
      // The same as asking for an own property, in a form that V8 decides as it compiles.
      `if (${variable} === undefined || Object.getPrototypeOf(v) !== ${plain} || ${literal(name)} in ${plain}) ${variable} = c.findProp(${literal(name)});`,
    ]);
    module.declare(
      [
        'function make(c) {',
        'const v = c.values;',
        ...lookups,
        `return ${newPresenter(module, shape, 'c.view.name', sources, 'c')};`,
        '}',
      ].join('\n'),
    );
    makers.set(shape, module.finish<Make>('make').instantiate());
  }
  return makers.get(shape);
}
