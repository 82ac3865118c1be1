import { quote } from '../errors/diagnostic';
import type { Site } from '../errors/locate';
import { Fills, type Part } from '../html/parts';
import { giveContext } from '../presenter/context';
import type { Presenter } from '../presenter/presenter';
import { missingProp, resolveProps, type Props } from '../presenter/props';
import type { Shape } from '../presenter/reflection/shape';
import { andThen, isThenable, type MaybeAsync } from '../values/promises';
import { renderCacheable } from './caching/cached-unit';
import { Capture } from './caching/recording';
import type { Make, Unit } from './contracts';
import { defer, whenKnown } from './defer';
import { adopt, needsAdoption, type Adoption } from './mustache/adopt';
import type { Scope } from './scope';

/** Renders a unit in a scope made for it: builds its presenter, runs the hooks, and goes through the cache. */
export function enter(
  tail: string,
  parts: Part[],
  scope: Scope,
  unit: Unit,
  item: unknown,
  site: Site | undefined,
): string {
  const { shape, make } = unit;
  if (!shape) return unit.body(tail, parts, scope, undefined, item);
  if (shape.isPlain && make && !scope.presenter)
    return unit.body(tail, parts, scope, (scope.presenter = make(scope)), item);
  return enterWithHooks(tail, parts, scope, unit, item, site);
}

function enterWithHooks(
  tail: string,
  parts: Part[],
  scope: Scope,
  unit: Unit,
  item: unknown,
  site: Site | undefined,
): string {
  const shape = unit.shape!;
  if (scope.presenter && !needsAdoption(scope.presenter, shape))
    return unit.body(tail, parts, scope, scope.presenter, item);
  const { ready } = scope.stage.content;
  if (ready && shape.readsContent) {
    return defer(tail, parts, scope, ready, site, (later, own) => enter(later, own, scope, unit, item, site));
  }
  return whenKnown(tail, parts, scope, startPresenter(parts, scope, shape, unit.make), site, (later, own, presenter) =>
    shape.isCacheable && scope.stage.render.cache && !unit.callsOutward
      ? renderCacheable(later, own, scope, unit, item, site)
      : unit.body(later, own, scope, presenter.it, item),
  );
}

/** The box keeps a presenter that has a method called `then` from being taken for a promise. */
export interface Started {
  readonly it: Presenter;
}

/** Gives the scope its presenter, unless it has one, and runs `setup`. */
export function startPresenter(parts: Part[], scope: Scope, shape: Shape, make?: Make): MaybeAsync<Started> {
  if (scope.presenter && !needsAdoption(scope.presenter, shape)) return { it: scope.presenter };
  if (shape.hasSetup || shape.isCacheable) {
    const { render, content, meter } = scope.stage;
    const capture =
      shape.isCacheable && render.cache ? new Capture(render, scope.stage.capture, content) : scope.stage.capture;
    scope.stage = { render, content, capture, fills: new Fills(), meter };
    parts.push(scope.stage.fills);
  }
  // A constructor may fill blocks too.
  scope.isSettingUp = true;
  if (scope.presenter) return runSetup(scope, scope.presenter, adopt(scope, scope.presenter));
  if (make) return runSetup(scope, (scope.presenter = make(scope)));
  const props = resolveProps(shape.props, (name) => scope.findProp(name), ownerOf(scope.view.name, shape));
  const build = (ready: Props): MaybeAsync<Started> => {
    const Class = shape.Class as new (props: Props, context: Scope, isReady: true) => Presenter;
    return runSetup(scope, (scope.presenter = giveContext(new Class(ready, scope, true), scope)));
  };
  return props instanceof Promise ? props.then(build) : build(props);
}

function runSetup(scope: Scope, presenter: Presenter, adoption?: Adoption): MaybeAsync<Started> {
  let done = adoption?.setUp;
  if (done === undefined) {
    const result = presenter.setup?.();
    done = isThenable(result) ? Promise.resolve(result) : true;
    if (adoption) adoption.setUp = done;
  }
  return andThen(done, () => {
    const { content, fills } = scope.stage;
    scope.isSettingUp = false;
    if (!scope.parent && content.isPage) content.ownFills = [...fills.list];
    return { it: presenter };
  });
}

function ownerOf(view: string, shape: Shape): string {
  return `${shape.name}, in the view ${quote(view)},`;
}

/** Called by generated code that builds the props itself. */
export function lacksProp(view: string, shape: Shape, name: string): never {
  throw missingProp(name, ownerOf(view, shape));
}
