import { construct, type FullContext } from '../../presenter/context';
import type { Presenter, PresenterClass } from '../../presenter/presenter';
import { isSimpleProp, type Prop } from '../../presenter/props';
import { isOnlyMethods } from '../../presenter/reflection/construction';
import type { Shape } from '../../presenter/reflection/shape';
import { starterOf } from '../../runtime/enter';
import type { Start } from '../../runtime/unit';
import { watchMembers } from '../../values/promises';
import { nearbySourceOf } from '../optimise/outward';
import type { Emission } from './emission';
import { Program, literal, objectLiteral } from './program';
import { nearbyPropCode, watchedPresenter } from './watching';

/** Code that builds a plain presenter in line. */
export interface Construction {
  /** Statements that look up the props which come from further out. In a loop they run once, before it. */
  readonly lookups: readonly string[];
  /** An expression for the presenter, given one for its context. */
  build(context: string): string;
}

/** `given` has an expression for each prop that the tag or the block hands over. */
export function construction(
  emission: Emission,
  shape: Shape | undefined,
  view: string,
  given: ReadonlyMap<string, string>,
): Construction {
  const { program, around } = emission;
  const lookups: string[] = [];
  const sources = new Map(given);
  for (const name of shape?.props.keys() ?? []) {
    if (given.has(name)) continue;
    const nearby = nearbySourceOf(around, name);
    const code =
      nearby === 'presenter' ? nearbyPropCode(emission, name) : (nearby ?? `scope.handDown(${literal(name)})`);
    sources.set(name, program.newName('prop'));
    lookups.push(`const ${sources.get(name)} = ${code};`);
  }
  return {
    lookups,
    build: (context) =>
      shape
        ? watchedPresenter(
            emission,
            newPresenter(program, shape, literal(view), sources, context, [...given.keys()]),
            given.keys(),
          )
        : 'undefined',
  };
}

/** One object literal for the props, so that V8 gives those of each class one layout. */
function newPresenter(
  program: Program,
  shape: Shape,
  view: string,
  sources: ReadonlyMap<string, string>,
  context: string,
  given: readonly string[] = [],
): string {
  const props = [...shape.props].map(([name, spec]): [string, string] => {
    const { isRequired, fallback } = spec as Prop;
    const code = sources.get(name)!;
    if (!isRequired && fallback === undefined) return [name, code];
    const otherwise = isRequired
      ? `${program.use('lacksProp')}(${view}, ${program.constant(shape, 'shape')}, ${[literal(name), context, ...given.map((one) => literal(one))].join(', ')})`
      : program.constant(fallback, 'fallback');
    return [name, `${code} !== undefined ? ${code} : ${otherwise}`];
  });
  return `new ${program.constant(constructorFor(shape.Class), 'Presenter')}(${objectLiteral(props)}, ${context}, true)`;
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
      new Program().instantiate('function (props, context) { this.props = props; this.context = context; }');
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
    const presenter = construct(Class, props, context);
    // A field may hold a promise that no tag comes to wait for.
    watchMembers(presenter);
    return presenter;
  };
}

const starts = new WeakMap<Shape, Start>();

/** The `Start` of a class. It is generated, unless a schema or a computed default has to run. */
export function startOfShape(shape: Shape): Start {
  if (!starts.has(shape))
    starts.set(shape, [...shape.props.values()].every(isSimpleProp) ? generateStart(shape) : starterOf(shape));
  return starts.get(shape)!;
}

function generateStart(shape: Shape): Start {
  const program = new Program();
  const sources = new Map([...shape.props.keys()].map((name) => [name, program.newName('prop')]));
  const inherited = program.constant(Object.prototype, 'inherited');
  const lookups = [...sources].flatMap(([name, variable]) => [
    `let ${variable} = values[${literal(name)}];`,
    // The same as asking for an own property, in a form that V8 decides as it compiles.
    `if (${variable} === undefined || Object.getPrototypeOf(values) !== ${inherited} || ${literal(name)} in ${inherited}) ${variable} = scope.findProp(${literal(name)});`,
  ]);
  program.declare(
    'function start(scope) {',
    'const { values } = scope;',
    ...lookups,
    `scope.presenter = ${newPresenter(program, shape, 'scope.view.name', sources, 'scope')};`,
    shape.isPlain ? '' : 'return scope.presenter.setup?.();',
    '}',
  );
  return program.instantiate('start');
}
