import type { Cache } from '../cache/cache';
import type { Site } from '../errors/locate';
import type { Html } from '../html/html';
import type { Part } from '../html/parts';
import type { Helpers, PresenterContext } from '../presenter/context';
import type { Presenter, PresenterClass } from '../presenter/presenter';
import type { Props } from '../presenter/props';
import type { Shape } from '../presenter/reflection/shape';
import type { MaybeAsync } from '../values/promises';
import type { Limits } from './limits';
import type { Scope } from './scope';

export const FORMATS = ['html', 'xml', 'json', 'text'] as const;

export type Format = (typeof FORMATS)[number];

/** The place that the output of each format is escaped for. */
export const PLACE_OF_FORMAT = { html: 'text', xml: 'xml', json: 'json', text: 'none' } as const;

/**
 * Generated code. Output so far is `parts` followed by `tail`; a body appends to it and returns the new tail.
 * `item` is the current item in Curly, and the stack of contexts in Mustache.
 */
export type Body = (
  tail: string,
  parts: Part[],
  scope: Scope,
  presenter: Presenter | undefined,
  item: unknown,
) => string;

/** A body that goes on with a value which had to be waited for or converted. */
export type Continuation = (...args: [...Parameters<Body>, value: unknown]) => string;

/** What a cache key says of the code that renders a fragment. */
export interface Identity {
  readonly digest: string;
  /** Something inside tests `{{#yield.name?}}`, so the answers are part of the key. */
  readonly asksForContent: boolean;
}

/** Generated code that builds the presenter of a scope. */
export type Make = (scope: Scope) => Presenter;

/** A view, or the body of a block, with the presenter that it is rendered on. */
export interface Unit {
  readonly shape: Shape | undefined;
  readonly make: Make | undefined;
  /** The body calls methods of a presenter further out, which the key of its own knows nothing of. */
  readonly callsOutward?: boolean;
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

/** What the runtime needs of a compiled view. */
export interface RuntimeView {
  readonly name: string;
  /** Whether another process can find it by `name`. */
  readonly isFindable: boolean;
  readonly format: Format;
  readonly shape: Shape | undefined;
  /** From `Template.with`. */
  readonly boundProps: Props | undefined;
  readonly library: RuntimeLibrary;
  /** Where to put a failure that belongs to no tag, such as a missing prop. */
  readonly site: Site;
  /** Whether its steps, output or time are limited. */
  readonly hasLimits: boolean;
  unit(variant: Variant): Unit;
}

/** What the runtime needs of the engine, or of the `compile` call, that a view belongs to. */
export interface RuntimeLibrary {
  readonly settings: {
    readonly helpers: Helpers;
    readonly limits: Limits;
    readonly untrusted: boolean;
    readonly urlSchemes: readonly string[];
    readonly cache: Cache | undefined;
    readonly cacheScope: ((context: PresenterContext) => unknown) | undefined;
    /** A Mustache view without a presenter renders its locals. */
    readonly rendersLocals: boolean;
    /** Filters Mustache's `{{{…}}}`. */
    readonly unescaped?: (text: string) => Html | string;
  };
  shapeOf(Class: PresenterClass): Shape;
  /** The checked view that `this.render` was asked for. */
  viewFor(target: unknown, from: RuntimeView): MaybeAsync<RuntimeView>;
  /** The digest that the view of this name has now, if there is one. */
  digestOf(name: string): MaybeAsync<string | undefined>;
  /** The digests of code without a name that this process has rendered. */
  readonly seenDigests: Set<string>;
}
