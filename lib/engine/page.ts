import { firstLookup } from '../compiler/check/link';
import type { View } from '../compiler/view';
import { CurlyError } from '../errors/curly-error';
import { diagnose, kindOf, quote, type Diagnostic, type Fault } from '../errors/diagnostic';
import { listOf } from '../errors/suggest';
import type { FileLibrary } from '../loading/file-library';
import { whenLoaded } from '../loading/loading';
import { formatOf, resolveName, suffixOf } from '../loading/view-names';
import { isFeed } from '../runtime/library';
import { renderLayer, type Layer } from '../runtime/page/layer';
import type { Outlet, Render } from '../runtime/render';
import type { Unit } from '../runtime/unit';
import { digest } from '../values/digest';
import { andThen, type MaybeAsync } from '../values/promises';

/** What a render was asked for. The names may have come from a query string, so they may be anything. */
export interface Choices {
  readonly layout?: unknown;
  readonly fragment?: unknown;
  /** htmx asks for a part of a page, so HTML gets no layout. */
  readonly isPart?: boolean;
  /** The page may be given as bytes. */
  readonly isForSocket?: boolean;
  /** It may be given with holes for its deferred fragments. */
  readonly isStream?: boolean;
  readonly outlet?: Outlet;
}

const DEFAULT_LAYOUT = 'application';

/** The faults that a view has only as a page or a layout, and not as a partial. */
export function pageFaults(view: View): Diagnostic[] {
  const { steps, unfinished } = view.analysis;
  const lookup =
    view.takesData && !view.library.settings.rendersLocals && view.loadFaults.length === 0
      ? firstLookup(steps)
      : undefined;
  const faults = unfinished ? [unfinished] : [];
  if (!lookup) return faults;
  const hint = `${view.library.missingPresenterHint(view)}\nTo render the locals as they are, set mustache: { locals: true }.`;
  return [
    ...faults,
    diagnose(view.source, lookup.span, {
      code: 'missing-presenter',
      message: `The view ${quote(view.name)} has no presenter.`,
      hint,
    }),
  ];
}

/** Renders the views of one library inside their layouts. */
export class Pages {
  readonly #ready = new WeakSet<View>();
  readonly #layouts = new Map<string, View>();
  readonly #defaults = new Map<string, View | undefined>();

  constructor(
    readonly library: FileLibrary,
    /** The engine's option. */
    private readonly layout: string | false | undefined,
  ) {}

  /** A view that is checked and fit to be a page. May throw `Loading`. */
  ready(view: View): View {
    if (this.#ready.has(view)) return view;
    const faults = view.library === this.library ? pageFaults(view) : [];
    if (faults.length > 0)
      throw CurlyError.from([...view.allDiagnostics().filter(({ severity }) => severity === 'error'), ...faults]);
    this.#ready.add(view.ready());
    return view;
  }

  render(render: Render, view: View, choices: Choices): MaybeAsync<Layer> {
    const { layout, fragment, isPart, isForSocket = false, isStream = false } = choices;
    render.isStream = isStream && view.format === 'html';
    render.isForSocket = isForSocket || render.isStream;
    render.outlet = choices.outlet;
    if (isFragment(fragment)) return renderLayer(render, view, fragmentUnit(render, view, fragment));
    if (isPart && view.format === 'html') return renderLayer(render, view, unitOf(render, view));
    return andThen(renderLayer(render, view, unitOf(render, view)), (layer) => {
      const chosen = isChosen(layout) ? layout : layer.presenter?.layout?.();
      return andThen(chosen, (name) =>
        this.#wrap(render, view, layer, () => (isChosen(name) ? this.#chosen(name, view) : this.defaultFor(view))),
      );
    });
  }

  /** The engine's layout for a view. May throw `Loading`. */
  defaultFor(view: View): View | undefined {
    if (!this.#defaults.has(view.format)) {
      const name = this.layout ?? DEFAULT_LAYOUT;
      const isAbsent = this.layout === undefined && !this.library.named(`layouts/${name}${suffixOf(view.format)}`);
      this.#defaults.set(view.format, isAbsent ? undefined : this.layoutNamed(name, view));
    }
    return this.#defaults.get(view.format);
  }

  #chosen(name: unknown, view: View): View | undefined {
    return this.layoutNamed(name, view) ?? (isFeed(view) ? this.layoutNamed(name, { format: 'html' }) : undefined);
  }

  /** May throw `Loading`. */
  layoutNamed(name: unknown, view: Pick<View, 'format'>): View | undefined {
    if (name === false) return undefined;
    const key = typeof name === 'string' ? `${view.format} ${name}` : '';
    const found = this.#layouts.get(key) ?? this.findLayout(name, view);
    if (!found) return undefined;
    if ('code' in found) throw CurlyError.of(found);
    this.ready(found);
    // Only the plain spelling is kept, or a query string could fill the memory with others.
    if (found.name.startsWith(`layouts/${name as string}`)) this.#layouts.set(key, found);
    return found;
  }

  /** A view of another format than HTML takes only a layout of its own format, where there is one. */
  findLayout(written: unknown, view: Pick<View, 'format'>): View | Fault | undefined {
    if (typeof written !== 'string') {
      return {
        code: 'missing-layout',
        message: `The layout is ${kindOf(written)}.`,
        hint: 'Give a name under layouts/, or false for none.',
      };
    }
    const resolved = resolveName(written);
    if (typeof resolved !== 'string')
      return {
        ...resolved,
        message: `${quote(written)} is not a name under layouts/.`,
        hint: "Give a name such as 'admin', or false for none.",
      };
    const suffix = suffixOf(view.format);
    const name = `layouts/${resolved}${formatOf(resolved) === view.format ? '' : suffix}`;
    const found = this.library.named(name);
    if (found?.format === view.format) return found;
    if (found)
      return {
        code: 'missing-layout',
        message: `The layout ${quote(name)} is not HTML.`,
        hint: 'Give a layout in the format of the view.',
      };
    return suffix === '' ? this.library.notFound(name, 'missing-layout') : undefined;
  }

  #wrap(render: Render, view: View, inner: Layer, choose: () => View | undefined): MaybeAsync<Layer> {
    const found = render.meter ? render.meter.excusing(() => whenLoaded(choose)) : whenLoaded(choose);
    return andThen(found, (layout) => {
      if (!layout || layout === view) return inner;
      return andThen(renderLayer(render, layout, layout.plainUnit, inner), (layer) =>
        andThen(layer.presenter?.layout?.(), (name) =>
          isChosen(name) ? this.#wrap(render, layout, layer, () => this.#chosen(name, view)) : layer,
        ),
      );
    });
  }
}

/** A compiled template that has no limits of its own still counts for those of the engine. */
function unitOf({ meter }: Render, view: View, fragment?: string): Unit {
  const isMetered = meter !== undefined && !view.hasLimits;
  return isMetered || fragment !== undefined ? view.unit({ fragment, isMetered }) : view.plainUnit;
}

/** Several fragments share one presenter. Their unit is not kept, since a visitor could ask for endless lists. */
function fragmentUnit(render: Render, view: View, asked: unknown): Unit {
  const names = Array.isArray(asked) && asked.length > 0 ? [...new Set<unknown>(asked)] : [asked];
  const units = names.map((name) => unitOf(render, view, knownFragment(view, name)));
  if (units.length === 1) return units[0];
  return {
    ...units[0],
    body: (...args) => units.forEach((unit) => unit.body(...args)),
    identity: () => ({
      digest: digest(units.map((unit) => unit.identity().digest).join()),
      asksForContent: units.some((unit) => unit.identity().asksForContent),
    }),
  };
}

/** `null`, `undefined` and `true` leave the choice to the next in line. */
export function isChosen(layout: unknown): boolean {
  return layout !== undefined && layout !== null && layout !== true;
}

export function isFragment(asked: unknown): boolean {
  return asked !== undefined && asked !== null && asked !== false;
}

function knownFragment(view: View, fragment: unknown): string {
  if (typeof fragment === 'string' && view.fragments.includes(fragment)) return fragment;
  const name = typeof fragment === 'string' ? quote(fragment) : `that is ${kindOf(fragment)}`;
  throw new CurlyError('unknown-fragment', `${view.source.file} has no fragment ${name}.`, {
    hint:
      view.fragments.length > 0
        ? `Its fragments are ${listOf(view.fragments, 50)}.`
        : 'It has none. Mark one with {{%name}}…{{/name}}.',
  });
}
