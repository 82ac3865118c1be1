import { quote } from '../errors/diagnostic';
import type { Output } from '../html/output';
import { Fills } from '../html/parts';
import { construct } from '../presenter/context';
import type { Presenter } from '../presenter/presenter';
import { missingProp, resolveProps, type Props } from '../presenter/props';
import type { Shape } from '../presenter/reflection/shape';
import { andThen, isThenable, watchMembers, type MaybeAsync } from '../values/promises';
import { propOf, wholeBodyOf, ALL_CONTENT, type Scope } from './scope';
import type { Piece, Start, Unit } from './unit';
import { defer, whenKnown } from './waiting';

/** Renders a unit in a scope that was made for it: starts its presenter, and runs its body. */
export function enter(out: Output, scope: Scope, unit: Unit): void {
  if (unit.shape?.isPlain ?? true) {
    unit.start?.(scope);
    runBody(out, scope, unit);
  } else enterWithHooks(out, scope, unit);
}

function enterWithHooks(out: Output, scope: Scope, unit: Unit): void {
  whenStarted(out, scope, unit, (later) => runBody(later, scope, unit));
}

export function runBody(out: Output, scope: Scope, unit: Unit): void {
  unit.body(out, scope, scope.presenter, scope.item);
}

/** Runs the piece once the presenter is set up. One that may look at its content cannot start before that is known. */
export function whenStarted(
  out: Output,
  scope: Scope,
  unit: Pick<Unit, 'shape' | 'start'>,
  next: Piece<unknown>,
): void {
  const { readsContent, takesBody } = unit.shape!;
  const ready = readsContent && (scope.content.prepare(ALL_CONTENT) ?? (takesBody && wholeBodyOf(scope)));
  if (ready) defer(out, scope, ready, scope.site, (later) => whenStarted(later, scope, unit, next));
  else whenKnown(out, scope, startPresenter(out, scope, unit.shape!, unit.start), scope.site, next);
}

/** Runs `start`. What the constructor and `setup` fill meanwhile stands here in the output. */
export function startPresenter(out: Output, scope: Scope, shape: Shape, start = starterOf(shape)): MaybeAsync<void> {
  if (shape.setupMayFill && (shape.hasSetup || shape.isCacheable)) out.add((scope.fills = new Fills()));
  scope.isSettingUp = true;
  const started = start(scope);
  if (isThenable(started) && scope.presenter) watchMembers(scope.presenter);
  return andThen(started, () => {
    scope.isSettingUp = false;
    // `setup` may leave a promise in a field, for a method to wait for.
    if (shape.hasSetup) watchMembers(scope.presenter!);
    if (!scope.parent && scope.fills) scope.content.addSetup?.(scope.fills.list);
  });
}

/** The `Start` for any presenter. Where no prop has a schema or a computed default, generated code is faster. */
export function starterOf(shape: Shape): Start {
  const Class = shape.Class as new (props: Props, context: Scope, isReady: true) => Presenter;
  return (scope) => {
    const owner = ownerOf(scope.view.name, shape);
    const props = resolveProps(
      shape.props,
      (name) => scope.findProp(name),
      owner,
      () => holdersIn(scope),
    );
    const build = (ready: Props): unknown => (scope.presenter = construct(Class, ready, scope)).setup?.();
    // A prop may be called `then`.
    return props instanceof Promise ? props.then(build) : build(props);
  };
}

function ownerOf(view: string, shape: Shape): string {
  return `${shape.name}, in the view ${quote(view)},`;
}

/** Called by generated code that builds the props itself. `given` are the names from a tag that has no scope. */
export function lacksProp(view: string, shape: Shape, name: string, scope: Scope, ...given: string[]): never {
  const holders = holdersIn(scope);
  throw missingProp(name, ownerOf(view, shape), holders && [named(given), ...holders], shape.props.get(name));
}

/** Where a prop is looked for. The author of an untrusted template may read the error, and is not to learn of locals. */
function holdersIn(innermost: Scope): object[] | undefined {
  const holders: object[] = [];
  for (let scope: Scope | undefined = innermost; scope; scope = scope.isSealed ? undefined : scope.parent) {
    if (scope.view.library.settings.untrusted) return undefined;
    const props = scope.presenter?.props ?? {};
    const handedDown = Object.keys(props).filter((name) => propOf(props, name) !== undefined);
    holders.push(Object(scope.values) as object, scope.view.boundProps ?? {}, named(handedDown));
  }
  return holders;
}

function named(names: readonly string[]): object {
  return Object.fromEntries(names.map((name) => [name, true]));
}
