import type { Response } from 'express';
import { View } from '../compiler/view';
import type { Curly, RenderOptions } from '../create-curly';
import { check } from '../engine/check/check';
import { Engine, choicesIn, engines } from '../engine/engine';
import type { CurlyOptions } from '../engine/options';
import { CurlyError } from '../errors/curly-error';
import { kindOf, type Diagnostic } from '../errors/diagnostic';
import { Source } from '../errors/source';
import { Html } from '../html/html';
import { Output } from '../html/output';
import { written } from '../html/write';
import { LoneContext } from '../presenter/context';
import type { Presenter, PresenterClass, PropsOf } from '../presenter/presenter';
import type { Props } from '../presenter/props';
import { fillsOf } from '../runtime/content/fills';
import { groupFills, type Slots } from '../runtime/content/wrapped';
import { startPresenter } from '../runtime/enter';
import { rootScope } from '../runtime/page/layer';
import { Render } from '../runtime/render';
import { Scope } from '../runtime/scope';
import { withFieldsOf } from '../values/getters';

/** The engine's options, and stubs. `helpers` are laid over those of `curly`. */
export interface TestOptions extends CurlyOptions {
  /** The app's engine, whose options are taken as the defaults. */
  curly?: Curly | undefined;
  /** What presenters find in `this.context`. */
  locals?: object | undefined;
  req?: object | undefined;
  res?: object | undefined;
  /** Makes a warning a failure: one of a render, or of `assertViewsValid`. */
  strict?: boolean | undefined;
}

export interface RenderedView {
  html: string;
  /** The markup of each content block that the view filled. */
  blocks: Record<string, string>;
}

/** Renders a view with no cache, and with no layout unless one is named. */
export function renderView(view: string, props?: object, options?: TestOptions & RenderOptions): Promise<RenderedView>;
export function renderView<Class extends PresenterClass>(
  presenter: Class,
  props?: PropsOf<Class>,
  options?: TestOptions & RenderOptions,
): Promise<RenderedView>;
export async function renderView(
  view: unknown,
  props?: unknown,
  { fragment, ...options }: TestOptions & RenderOptions = {},
): Promise<RenderedView> {
  const engine = engineFor(options);
  const locals = withFieldsOf(props, { ...options.locals, ...(props as object) });
  const chosen = choicesIn(locals);
  const choices = { layout: options.layout ?? chosen.layout ?? false, fragment: fragment ?? chosen.fragment };
  const { text, slots } = await engine.render(engine.pages(), view, locals, choices, responseFor(options));
  return { html: String(text), blocks: markupOf(slots) };
}

/** Builds a presenter as a render would: its props are checked, its `setup` has run, and `this.render` works. */
export async function buildPresenter<Class extends PresenterClass>(
  presenter: Class,
  props?: PropsOf<Class>,
  options: TestOptions = {},
): Promise<InstanceType<Class>> {
  const engine = engineFor(options);
  const { library } = engine.pages();
  const [name = presenter.name] = library.presenters.namesOf(presenter);
  const view = new View({ name, source: new Source(name, ''), presenter }, library);
  const render = new Render(library.settings, { ...options.locals } as Props, responseFor(options));
  const scope = rootScope(render, view).forView(view, withFieldsOf(props, { ...(props as object) }));
  await startPresenter(new Output(), scope, library.shapeOf(presenter));
  return scope.presenter as InstanceType<Class>;
}

/** The markup of each content block that a presenter has filled. It may come from `buildPresenter` or from `new`. */
export function blocksOf({ context }: Presenter): Record<string, string> {
  if (context instanceof LoneContext) return markupOf(groupFills(context.fills));
  return markupOf(groupFills(context instanceof Scope ? fillsOf(context).list : []));
}

/** Rejects with every fault of every view, and also where there is no view at all. */
export async function assertViewsValid(given: Curly | TestOptions = {}): Promise<void> {
  const engine = engineFor('install' in given ? { curly: given } : given);
  const { views, diagnostics } = await check(engine);
  const isStrict = !('install' in given) && given.strict;
  const faults = diagnostics.filter(({ severity }) => isStrict || severity === 'error');
  if (faults.length > 0) throw CurlyError.from(faults);
  if (views.length > 0) return;
  throw new CurlyError(
    'missing-view',
    `There are no templates in ${engine.pages().library.templates.roots.join(', ')}.`,
    {
      hint: "Pass the app's engine, or { views, presenters }.",
    },
  );
}

function engineFor({ curly, locals: _locals, req: _req, res: _res, strict, ...options }: TestOptions): Engine {
  const base = curly && engines.get(curly);
  if (curly && !base) {
    throw new CurlyError('invalid-option', `The option \`curly\` is ${kindOf(curly)}.`, {
      hint: 'Give the result of createCurly().',
    });
  }
  const helpers = Object.assign(Object.create(base?.options.helpers ?? null) as object, options.helpers);
  const engine = new Engine({
    ...base?.options,
    cache: false,
    reload: false,
    ...(strict && { onWarning: fail }),
    ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)),
    helpers,
  });
  engine.appViews.push(...(base?.appViews ?? []));
  return engine;
}

function fail(warning: Diagnostic): never {
  throw CurlyError.from([warning]);
}

function responseFor({ req, res }: TestOptions): Response | undefined {
  return req || res ? (Object.assign(res ?? {}, req && { req }) as Response) : undefined;
}

function markupOf(slots: Slots): Record<string, string> {
  return Object.fromEntries(
    [...slots].map(([name, values]) => [name, String(new Html(written(values, 'text', name, [])))]),
  );
}
