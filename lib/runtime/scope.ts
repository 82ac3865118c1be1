import type { Site } from '../errors/locate';
import type { Html } from '../html/html';
import type { Gate } from '../html/output';
import { settle, type Fill, type Fills } from '../html/parts';
import type { FullContext, Helpers } from '../presenter/context';
import type { Presenter } from '../presenter/presenter';
import type { Props } from '../presenter/props';
import { readGetter } from '../values/getters';
import type { RuntimeView } from './library';
import { tooDeep } from './limits';
import type { Meter } from './meter';
import type { Render } from './render';

export const ALL_CONTENT = Symbol('all content');

export type Wanted = string | undefined | typeof ALL_CONTENT;

/** What a view can yield: a body, which has no name, and slots. */
export interface Content {
  /** The scope in which a component's tag stands. A page has none. */
  readonly caller: Scope | undefined;
  readonly filledNames: string[];
  readonly body?: Html;
  /** Has it rendered, and gives a promise if that is not done at once. It comes before any test or read. */
  prepare(name: Wanted): Promise<void> | undefined;
  /** Hears that it will be printed, if the output behind `gate` is. */
  use?(name: string | undefined, gate?: Gate): void;
  has(name: string | undefined): boolean;
  /** With `isOnce`, without the fills that repeat an earlier one. */
  read(name: string | undefined, isOnce?: boolean): unknown;
  /** Takes what the `setup` of a page's own presenter filled. */
  addSetup?(fills: readonly Fill[]): void;
}

/** For a body that is prepared and that code may make text of: a promise, while it has late fragments to wait for. */
export function wholeBodyOf({ render, content }: Scope): Promise<void> | undefined {
  return render.isStream ? settle(content.body?.output ?? '', true) : undefined;
}

/** One view or block being rendered. It is also its presenter's `context`, whose methods `page/context.ts` adds. */
export abstract class Scope implements FullContext {
  presenter: Presenter | undefined = undefined;
  /** The tag that opened this scope, and the item that it gave. */
  site: Site | undefined = undefined;
  item: unknown = undefined;
  /** For an item of a collection whose template asks. */
  position: { readonly first: boolean; readonly last: boolean } | undefined = undefined;
  /** What the tag decides of the output, and so of a cache key: literal attributes, indentation, or an item's position. */
  spelledByTag: string | undefined = undefined;
  /** Takes the fills of `setup`, and those that have no better position. Most scopes use that of one further out. */
  fills: Fills | undefined = undefined;
  isSettingUp = false;
  /** From `this.render`: props are not looked up further out. */
  isSealed = false;
  /** Belongs to `caching/recording.ts`. */
  recording: object | undefined = undefined;
  /** Set for a component and a layout. A page gets its own when first asked. */
  ownContent: Content | undefined = undefined;
  meter: Meter | undefined;

  constructor(
    readonly render: Render,
    readonly parent: Scope | undefined,
    readonly view: RuntimeView,
    /** The tag's attributes, the block's item, or the render's locals. */
    public values: Props,
    /** How many views deep it is. */
    readonly depth: number,
  ) {
    this.meter = parent ? parent.meter : render.meter;
  }

  protected abstract inner(view: RuntimeView, values: Props, depth: number): Scope;
  abstract get content(): Content;
  abstract get locals(): Props;
  abstract get signal(): AbortSignal;
  abstract live(name: string): Html;
  abstract renderView(caller: object, view: unknown, props: object): Html;
  abstract yieldContent(name: string | undefined): Html | undefined;
  abstract fill(fill: Fill): void;

  get helpers(): Helpers {
    return this.view.library.settings.helpers;
  }

  forBlock(values: Props, item?: unknown, site?: Site): Scope {
    return this.inner(this.view, values, this.depth).openedBy(site, item);
  }

  forView(view: RuntimeView, values: Props, item?: unknown, site = view.site): Scope {
    const { limits } = view.library.settings;
    if (this.depth >= limits.renderDepth) throw this.failing(tooDeep(limits, view.name));
    return this.inner(view, values, this.depth + 1).openedBy(site, item);
  }

  /** For a presenter that exists already. */
  forPresenter(presenter: Presenter, item?: unknown, site?: Site): Scope {
    const scope = this.forBlock({}, item, site);
    scope.presenter = presenter;
    return scope;
  }

  /** A prop for the presenter of this scope. */
  findProp(name: string): unknown {
    if (Object.hasOwn(this.values, name)) return this.values[name];
    const ofModel = this.parent && !this.isSealed ? undefined : readGetter(this.values, name);
    if (ofModel !== undefined) return ofModel;
    const bound = this.parent?.view === this.view ? undefined : this.view.boundProps;
    if (bound && Object.hasOwn(bound, name)) return bound[name];
    const isRelative = name === 'parentPresenter' || name === 'rootPresenter';
    return this.isSealed && !isRelative ? undefined : this.parent?.handDown(name);
  }

  /** A prop for a presenter inside this scope. */
  handDown(name: string): unknown {
    if (name === 'parentPresenter') return this.presenter ?? this.parent?.handDown(name);
    if (name === 'rootPresenter') return this.parent?.handDown(name) ?? this.presenter;
    const props = this.presenter?.props;
    const own = props && Object.hasOwn(props, name) ? propOf(props, name) : undefined;
    return own === undefined ? this.findProp(name) : own;
  }

  atIndex(index: number, total: number): this {
    this.position = { first: index === 0, last: index === total - 1 };
    return this;
  }

  isAt(end: 'first' | 'last'): boolean {
    return this.position ? this.position[end] : this.parent!.isAt(end);
  }

  isInside(outer: Scope): boolean {
    return this === outer || (this.parent?.isInside(outer) ?? false);
  }

  /** Each waiting branch of an endless view would otherwise go to the limit by itself. */
  private failing(error: Error): Error {
    return this.render.openRecursions > 0 ? this.render.stop(error) : error;
  }

  private openedBy(site: Site | undefined, item: unknown): this {
    this.site = site;
    this.item = item;
    return this;
  }
}

/** Reads a prop for the engine. A prop that is watched can tell from the missing receiver that no method is asking. */
export function propOf(props: object, name: string): unknown {
  return Reflect.get(props, name, undefined);
}
