import type { Output } from '../html/output';
import type { Presenter } from '../presenter/presenter';
import type { Shape } from '../presenter/reflection/shape';
import type { MaybeAsync } from '../values/promises';
import type { RuntimeView } from './library';
import type { Scope } from './scope';

/** Generated code. `item` is the current item in Curly, and the innermost frame in Mustache. */
export type Body = (
  out: Output,
  scope: Scope,
  presenter: Presenter | undefined,
  item: unknown,
  value?: unknown,
) => void;

/** A body that knows where it stands. It can be run now, later, often or never, and into any output. */
export type Piece<Value = void> = (out: Output, value: Value) => void;

export function piece(body: Body, scope: Scope, presenter: Presenter | undefined, item: unknown): Piece<unknown> {
  return (out, value) => body(out, scope, presenter, item, value);
}

/** What a cache key says of the code that renders a unit. */
export interface Identity {
  readonly digest: string;
  /** Something inside tests `{{#yield.name?}}`, so the answers are part of the key. */
  readonly asksForContent: boolean;
  /** Belongs to `caching/terms.ts`. */
  keys?: Map<string, string | undefined>;
}

/** Gives a scope its presenter, and runs its `setup`. */
export type Start = (scope: Scope) => MaybeAsync<unknown>;

/** A view, or the body of a block, with the presenter that it is rendered on. */
export interface Unit {
  readonly shape: Shape | undefined;
  readonly start: Start | undefined;
  /** Its presenter has a `cacheKey`, and its body calls no presenter further out, of which that key knows nothing. */
  readonly isCacheable: boolean;
  body: Body;
  identity(): Identity;
}

/** One way to compile a view. */
export interface Variant {
  /** Only this fragment is rendered. */
  readonly fragment?: string;
  readonly isIndented?: boolean;
  readonly isMetered?: boolean;
}

export interface CompiledView extends RuntimeView {
  unit(variant: Variant): Unit;
  /** The checked view that `this.render` in this one was asked for. */
  viewFor(target: unknown): MaybeAsync<CompiledView>;
}
