import type { Response } from 'express';
import type { Cache } from '../cache/cache';
import type { View } from '../compiler/view';
import { dataOf } from '../data/walk';
import { CurlyError } from '../errors/curly-error';
import { kindOf, quote } from '../errors/diagnostic';
import { isWatchedWith } from '../errors/warning';
import type { Contents } from '../loading/built/format';
import { builtLibrary } from '../loading/built/library';
import { adoptBuilt } from '../loading/built/records';
import { FileLibrary } from '../loading/file-library';
import { Folders } from '../loading/folders';
import { whenLoaded } from '../loading/loading';
import type { loadModule } from '../loading/modules/load';
import { PresenterFiles } from '../loading/presenter-files';
import { PresenterMap } from '../loading/presenter-map';
import { Snapshot } from '../loading/snapshot';
import { isPresenterClass, type PresenterClass } from '../presenter/presenter';
import type { Props } from '../presenter/props';
import type { Settings } from '../runtime/library';
import { readLimits } from '../runtime/limits';
import { rootScope, type Layer } from '../runtime/page/layer';
import { Render } from '../runtime/render';
import { andThen, type MaybeAsync } from '../values/promises';
import { cacheFor, checkEngineOptions, resolveFolders, type CurlyOptions } from './options';
import { Pages, type Choices } from './page';

/** The folders of views, as an app's setting names them. */
export type ViewsSetting = string | readonly string[];

export interface Editing {
  /** The text of a template that is open. */
  readonly textOf: (file: string) => string | undefined;
  readonly load: typeof loadModule;
}

/** The options, the cache and the libraries behind one `createCurly`. It knows nothing of Express. */
export class Engine {
  readonly cache: Cache | undefined;
  readonly built: Contents | undefined;
  /** The `views` settings of the apps that the engine is installed in, read when they are needed. */
  readonly appViews: Array<() => ViewsSetting> = [];
  /** How often changed files have been noticed. */
  reloadCount = 0;
  readonly #settings: Settings;
  readonly #reloads: boolean;
  readonly #ownViews: readonly string[];
  readonly #presenters: readonly string[] | PresenterMap;
  readonly #pages = new Map<string, Pages>();

  constructor(readonly options: CurlyOptions) {
    checkEngineOptions(options);
    const { views = 'views', presenters = 'presenters', helpers = {}, urlSchemes = [], mustache = {} } = options;
    this.built = adoptBuilt(options.built);
    this.cache = cacheFor(options);
    this.#settings = {
      cache: this.cache,
      cacheScope: options.cacheScope,
      nonce: options.nonce,
      onStreamError: options.onStreamError,
      printers: options.printers ?? [],
      trim: options.trim ?? false,
      onWarning: options.onWarning,
      isWatched: isWatchedWith(options.onWarning),
      helpers,
      limits: readLimits(options.limits, false),
      untrusted: false,
      escape: 'context',
      urlSchemes: urlSchemes.map((scheme) => scheme.toLowerCase().replace(':', '')),
      rendersLocals: mustache.locals ?? false,
      unescaped: mustache.unescaped,
    };
    this.#reloads = options.reload ?? process.env.NODE_ENV !== 'production';
    this.#ownViews = resolveFolders(views);
    this.#presenters =
      typeof presenters === 'string' || Array.isArray(presenters)
        ? resolveFolders(presenters)
        : new PresenterMap(classesIn(presenters));
  }

  /** The views as they are now. An app's setting counts only where the engine was given no `views`. */
  pages(setting: ViewsSetting | undefined = this.appViews[0]?.()): Pages {
    const views = this.#viewsFor(setting);
    const key = views === this.#ownViews ? '' : typeof views === 'string' ? views : views.join('\0');
    let pages = this.#pages.get(key);
    if (!pages || (this.#reloads && pages.library.snapshot.isStale())) {
      if (this.built && key !== '' && [...this.#pages.keys()].some((other) => other !== '' && other !== key))
        throw oneSettingOnly();
      if (pages) this.reloadCount++;
      pages = new Pages(this.#library(resolveFolders(views)), this.options.layout);
      this.#pages.set(key, pages);
    }
    return pages;
  }

  /** The views of every app. */
  allPages(): Pages[] {
    return this.appViews.length === 0
      ? [this.pages()]
      : [...new Set(this.appViews.map((setting) => this.pages(setting())))];
  }

  /** The same, read anew with an editor's help. */
  editedPages(editing: Editing): Pages[] {
    const settings = this.appViews.length === 0 ? [undefined] : this.appViews.map((setting) => setting());
    const libraries = settings.map((setting) => this.#library(resolveFolders(this.#viewsFor(setting)), editing));
    return libraries.map((library) => new Pages(library, this.options.layout));
  }

  /** `target` is a name, a presenter class or a compiled template. */
  render(pages: Pages, target: unknown, locals: Props, choices: Choices, res?: Response): MaybeAsync<Layer> {
    return this.#run(pages, target, new Render(this.#settings, locals, res), (render, view) =>
      pages.render(render, view, choices),
    );
  }

  data(pages: Pages, target: unknown, locals: Props, res?: Response): MaybeAsync<unknown> {
    const settings = { ...this.#settings, cache: undefined };
    return this.#run(pages, target, new Render(settings, locals, res), (render, view) =>
      dataOf(rootScope(render, view)),
    );
  }

  #viewsFor(setting: ViewsSetting | undefined): ViewsSetting {
    return this.options.views === undefined && setting !== undefined ? setting : this.#ownViews;
  }

  #library(views: readonly string[], editing?: Editing): FileLibrary {
    const snapshot = new Snapshot(this.#reloads || editing !== undefined);
    const given = this.#presenters;
    const isMap = given instanceof PresenterMap;
    if (this.built) return builtLibrary(this.built, views, isMap ? given : undefined, snapshot, this.#settings);
    const presenters = isMap ? given : new PresenterFiles(new Folders(given, snapshot), editing?.load);
    return new FileLibrary(new Folders(views, snapshot), presenters, this.#settings, editing?.textOf);
  }

  #run<Result>(
    pages: Pages,
    target: unknown,
    render: Render,
    work: (render: Render, view: View) => MaybeAsync<Result>,
  ): MaybeAsync<Result> {
    const name =
      typeof target === 'string' ? target : String((target as { name?: unknown } | undefined)?.name ?? 'template');
    const find = (): View => {
      const view = pages.ready(pages.library.get(target));
      if (typeof target === 'function') pages.library.classViews.warnIfAmbiguous(view);
      return view;
    };
    const whole = (): MaybeAsync<Result> => andThen(whenLoaded(find), (view) => render.limit(() => work(render, view)));
    return render.run(name, whole, undefined);
  }
}

/** The engine behind each result of `createCurly`, for the command and the test helpers. */
export const engines = new WeakMap<object, Engine>();

/** The choices that locals make. Only their own properties count. */
export function choicesIn(locals: Props): Choices {
  return {
    layout: Object.hasOwn(locals, 'layout') ? locals.layout : undefined,
    fragment: Object.hasOwn(locals, 'fragment') ? locals.fragment : undefined,
  };
}

function oneSettingOnly(): CurlyError {
  return new CurlyError('invalid-option', 'The apps have different `views` settings, and a `built` module holds one.', {
    hint: 'Give each app an engine and a module of its own, or give this engine `views`.',
  });
}

function classesIn(map: object): Map<string, PresenterClass> {
  const entries = Symbol.iterator in map ? [...(map as Map<string, unknown>)] : Object.entries(map);
  for (const [name, Class] of entries) {
    if (isPresenterClass(Class)) continue;
    throw new CurlyError('invalid-option', `The \`presenters\` map has ${kindOf(Class)} for ${quote(name)}.`, {
      hint: 'Give a class that extends Presenter. If it comes from require(), it may be under `.default`.',
    });
  }
  return new Map(entries.map(([name, Class]) => [name.normalize(), Class as PresenterClass]));
}
