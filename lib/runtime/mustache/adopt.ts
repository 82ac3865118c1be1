import { CurlyError } from '../../errors/curly-error';
import type { Output } from '../../html/output';
import { LoneContext, giveContext } from '../../presenter/context';
import type { Presenter } from '../../presenter/presenter';
import type { Shape } from '../../presenter/reflection/shape';
import { isThenable, type MaybeAsync } from '../../values/promises';
import { spoil, witnesses } from '../caching/recording';
import { startPresenter } from '../enter';
import type { Render } from '../render';
import type { Scope } from '../scope';

/** In Mustache, a method may return a presenter that it made itself, and the same one more than once. */
export interface Adoption {
  readonly render: Render;
  readonly serial: number;
  /** `true` once `setup` has run, or a promise of its end. */
  setUp: true | Promise<unknown> | undefined;
}

const adoptions = new WeakMap<Presenter, Adoption>();

/** False for a presenter that has no use for a context, and for one that the engine made and has set up. */
export function needsAdoption(presenter: Presenter, shape: Shape): boolean {
  return shape.usesContext && (adoptions.has(presenter) || (presenter.context as Scope).presenter !== presenter);
}

/** Its adoption, if this render has met the presenter before. */
export function adoptionIn({ render }: Scope, presenter: Presenter): Adoption | undefined {
  const adoption = adoptions.get(presenter);
  if (!adoption || adoption.render === render) return adoption;
  // It would show one request the context of another.
  throw new CurlyError('invalid-presenter', `This ${presenter.constructor.name} was part of another render already.`, {
    hint: 'A presenter with hooks or a context serves one render. Keep its data, and make a new instance each time.',
  });
}

/** The `Start` for a scope that has such a presenter: makes the scope its context, and runs `setup` once. */
export function adopt(scope: Scope): unknown {
  const presenter = scope.presenter!;
  const adoption = adoptionIn(scope, presenter) ?? {
    render: scope.render,
    serial: serialOf(presenter),
    setUp: undefined,
  };
  adoptions.set(presenter, adoption);
  giveContext(presenter, scope);
  if (adoption.setUp === undefined) {
    const result = presenter.setup?.();
    adoption.setUp = isThenable(result) ? Promise.resolve(result) : true;
  }
  return adoption.setUp;
}

/** Starts a presenter that a method returned, if it has a use for that. */
export function startAdopted(out: Output, scope: Scope, shape: Shape): MaybeAsync<void> {
  return needsAdoption(scope.presenter!, shape) ? startPresenter(out, scope, shape, adopt) : undefined;
}

function serialOf(presenter: Presenter): number {
  return adoptions.get(presenter)?.serial ?? (presenter.context instanceof LoneContext ? presenter.context.serial : 0);
}

/**
 * `setup` fills its slots at the first use of a presenter. If that was made outside a cached unit, a hit could change
 * which use comes first, so the unit is not stored.
 */
export function noteUse(scope: Scope, presenter: Presenter, shape: Shape): void {
  if (!shape.setupMayFill || !needsAdoption(presenter, shape)) return;
  const serial = serialOf(presenter);
  spoil(witnesses(scope).filter(({ firstSerial }) => serial <= firstSerial));
}
