import type { Request, Response } from 'express';
import type { Cache } from '../cache/cache';
import { Html } from '../html/html';
import { Fills, Hole, type Fill } from '../html/parts';
import { FullContext, type Helpers, type PresenterContext } from '../presenter/context';
import type { Presenter } from '../presenter/presenter';
import type { Props } from '../presenter/props';
import type { Capture } from './caching/recording';
import { Content, LiveSource, YieldSource, hasContent, type Blocks } from './content/content';
import { fillFrom } from './content/fills';
import type { RuntimeLibrary, RuntimeView } from './contracts';
import type { Meter } from './limits';
import { renderForPresenter } from './page/partials';
import { checkDepth } from './recursion';

/** What all parts of one top-level render share. */
export interface Render {
  readonly locals: Props;
  readonly res: Response | undefined;
  readonly schemes: readonly string[];
  readonly cache: Cache | undefined;
  readonly cacheScope: ((context: PresenterContext) => unknown) | undefined;
  /** How often presenter code has taken a value of this request, such as a live local, as text. */
  exposures: number;
  /** Set once presenter code holds output, from `this.render` or a block, which it may print in any fragment. */
  handsOutOutput: boolean;
  /** How often a block was filled from a place in the document that is not known. */
  strays: number;
  /** How much is waiting in views that are inside themselves. */
  openRecursions: number;
  /** Set once the render has failed, so that branches still waiting do no more work. */
  failure: Error | undefined;
}

export function startRender({ settings }: Pick<RuntimeLibrary, 'settings'>, locals: Props, res?: Response): Render {
  const { urlSchemes: schemes, cache, cacheScope } = settings;
  return {
    locals,
    res,
    schemes,
    cache,
    cacheScope,
    exposures: 0,
    handsOutOutput: false,
    strays: 0,
    openRecursions: 0,
    failure: undefined,
  };
}

/** What changes only at a layout, a component, or a presenter with hooks. */
export interface Stage {
  readonly render: Render;
  readonly content: Content;
  readonly capture: Capture | undefined;
  /** Takes the fills of `setup`, and strays. */
  readonly fills: Fills;
  readonly meter: Meter | undefined;
}

/** The stage of a page, or of a layout around `body` and its blocks. */
export function pageStage(render: Render, { format }: RuntimeView, body?: Html, blocks?: Blocks): Stage {
  const content = new Content(format, true, undefined, body, blocks);
  return { render, content, capture: undefined, fills: new Fills(), meter: undefined };
}

/** One view or block being rendered. It is also its presenter's `context`. */
export class Scope extends FullContext {
  presenter: Presenter | undefined = undefined;
  /** While true, fills go to this scope's own place, whatever else is running. */
  isSettingUp = false;
  /** From `this.render`: props are not looked up further out. */
  isSealed = false;
  /** What the tag of a cached fragment decides: its literal attributes, or Mustache's indentation. Part of the key. */
  declare spelledByTag: string | undefined;

  constructor(
    /** Left out for a lone template, most of whose renders never need one. */
    public stageIfMade: Stage | undefined,
    readonly parent: Scope | undefined,
    /** The tag's attributes, the block's item, or the render's locals. */
    readonly values: Props,
    readonly view: RuntimeView,
    readonly depth: number,
  ) {
    super();
  }

  get stage(): Stage {
    return (this.stageIfMade ??= pageStage(startRender(this.view.library, this.values), this.view));
  }

  set stage(stage: Stage) {
    this.stageIfMade = stage;
  }

  get render(): Render {
    return this.stage.render;
  }

  get locals(): Props {
    return this.stage.render.locals;
  }

  get helpers(): Helpers {
    return this.view.library.settings.helpers;
  }

  get req(): Request | undefined {
    return this.stage.render.res?.req;
  }

  get res(): Response | undefined {
    return this.stage.render.res;
  }

  live(name: string): Html {
    return new Html([new Hole(new LiveSource(this.stage.render, name), 'text')]);
  }

  renderView(caller: object, view: unknown, props: object): Html {
    return renderForPresenter(caller === this.presenter ? this : this.forBlock({}, caller as Presenter), view, props);
  }

  yieldContent(name: string | undefined): Html | undefined {
    const { stage } = this;
    if (!stage.content.ready && !hasContent(stage, name)) return undefined;
    return new Html([new Hole(new YieldSource(stage, name), 'text')]);
  }

  fill(fill: Fill): void {
    fillFrom(this, fill);
  }

  forBlock(values: Props, presenter?: Presenter): Scope {
    const scope = new Scope(this.stage, this, values, this.view, this.depth);
    scope.presenter = presenter;
    return scope;
  }

  forView(view: RuntimeView, values: Props): Scope {
    checkDepth(this.depth + 1, view);
    return new Scope(this.stage, this, values, view, this.depth + 1);
  }

  /** A prop for the presenter of this scope. */
  findProp(name: string): unknown {
    if (Object.hasOwn(this.values, name)) return this.values[name];
    const bound = this.parent?.view === this.view ? undefined : this.view.boundProps;
    if (bound && Object.hasOwn(bound, name)) return bound[name];
    const isRelative = name === 'parentPresenter' || name === 'rootPresenter';
    return this.isSealed && !isRelative ? undefined : this.parent?.handDown(name);
  }

  /** A prop for a presenter inside this scope. */
  handDown(name: string): unknown {
    if (name === 'parentPresenter') return this.presenter ?? this.parent?.handDown(name);
    if (name === 'rootPresenter') return this.parent?.handDown(name) ?? this.presenter;
    const props = this.presenter?.props as Props | undefined;
    return props && Object.hasOwn(props, name) && props[name] !== undefined ? props[name] : this.findProp(name);
  }

  isInside(outer: Scope): boolean {
    return this === outer || (this.parent?.isInside(outer) ?? false);
  }
}
