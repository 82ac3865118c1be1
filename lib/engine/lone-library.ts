import type { Library, NotFound } from '../compiler/steps';
import { Template } from '../compiler/template';
import { View } from '../compiler/view';
import { CurlyError } from '../errors/curly-error';
import { kindOf, quote } from '../errors/diagnostic';
import { Source } from '../errors/source';
import { suggest } from '../errors/suggest';
import { isWatchedWith } from '../errors/warning';
import { inlineView } from '../loading/inline-view';
import { shapeReader, shownFileOf } from '../loading/shapes';
import { isPresenterClass, type PresenterClass } from '../presenter/presenter';
import type { RuntimeView, Settings } from '../runtime/library';
import { readLimits } from '../runtime/limits';
import { cacheFor, type CompileOptions } from './options';

/** The world of one `compile` call: its template, its partials, and no files. */
export class LoneLibrary implements Library {
  readonly settings: Settings;
  readonly seenDigests = new Set<string>();
  readonly main: View;
  readonly shapeOf = shapeReader();
  readonly #views = new Map<string | PresenterClass, View>();

  constructor(
    private readonly options: CompileOptions,
    source: string,
    presenter: PresenterClass | undefined,
  ) {
    const { helpers = {}, untrusted = false, escape = 'context', filename = 'template' } = options;
    this.settings = {
      helpers,
      untrusted,
      escape,
      limits: readLimits(options.limits, untrusted),
      rendersLocals: false,
      urlSchemes: [],
      cache: cacheFor({ cache: options.cache }),
      cacheScope: undefined,
      printers: options.printers ?? [],
      trim: options.trim ?? false,
      onWarning: options.onWarning,
      isWatched: isWatchedWith(options.onWarning),
    };
    this.main = this.#define(filename, source, presenter, false);
  }

  fileOf(Class: PresenterClass): string | undefined {
    // The author of an untrusted template reads its diagnostics, and has no business with the server's paths.
    return this.settings.untrusted ? undefined : shownFileOf(Class);
  }

  findView(name: string): View | NotFound | undefined {
    const { partials = {} } = this.options;
    if (!Object.hasOwn(partials, name)) {
      if (this.main.takesData) return undefined;
      const hint = suggest(name, Object.keys(partials), 'The partials are') ?? 'Pass it in the `partials` option.';
      return { fault: { code: 'missing-partial', message: `There is no partial ${quote(name)}.`, hint } };
    }
    const partial = partials[name];
    if (partial instanceof Template) return partial.view;
    if (!this.#views.has(name)) this.#views.set(name, this.#define(name, partial, undefined, true));
    return this.#views.get(name);
  }

  whenLoaded<Result>(work: () => Result): Result {
    return work();
  }

  findBlockPresenter(name: string): NotFound {
    return { fault: { code: 'missing-presenter', message: `The block has no presenter for ${quote(name)}.` } };
  }

  missingPresenterHint(view: RuntimeView): string {
    return view === this.main
      ? 'Pass one: compile(source, MyPresenter).'
      : 'Give the partial as compile(source, MyPresenter).';
  }

  viewFor(target: unknown): View {
    if (target instanceof Template) return target.view;
    if (isPresenterClass(target)) {
      if (!this.#views.has(target)) this.#views.set(target, inlineView(target, this));
      return this.#views.get(target)!.ready();
    }
    if (typeof target !== 'string') {
      throw new CurlyError('invalid-view-name', `this.render was given ${kindOf(target)} as the view.`, {
        hint: 'Give the name of a partial, a compiled template, or a presenter with a static template.',
      });
    }
    const found = this.findView(target);
    if (found instanceof View) return found.ready();
    throw CurlyError.of(found?.fault ?? { code: 'missing-partial', message: `There is no partial ${quote(target)}.` });
  }

  digestOf(name: string): string | undefined {
    const found = this.findView(name);
    return found instanceof View ? found.plainUnit.identity().digest : undefined;
  }

  #define(name: string, text: string, presenter: PresenterClass | undefined, isFindable: boolean): View {
    const { syntax = 'curly', format = 'html' } = this.options;
    return new View(
      { name, source: new Source(name, text.replace(/^\uFEFF/, '')), syntax, format, presenter, isFindable },
      this,
    );
  }
}
