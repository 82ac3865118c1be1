import type { Readable } from 'node:stream';
import type { Application, ErrorRequestHandler, RequestHandler } from 'express';
import { check, preload } from './engine/check/check';
import { Engine, choicesIn, engines } from './engine/engine';
import type { CurlyOptions } from './engine/options';
import type { Choices } from './engine/page';
import { PageStream } from './engine/page-stream';
import { CurlyError } from './errors/curly-error';
import { kindOf, type Diagnostic } from './errors/diagnostic';
import { ANYTHING, checkOptions } from './errors/options';
import { callBack } from './express/callback';
import { errorPage } from './express/error-page';
import { install, type InstallOptions } from './express/install';
import { liveReload } from './express/live-reload';
import { plainEngine, type ViewEngine } from './express/plain-engine';
import type { PresenterClass, PropsOf } from './presenter/presenter';
import type { Props, Untyped } from './presenter/props';
import { invalidate } from './runtime/caching/tags';
import type { Layer } from './runtime/page/layer';
import type { MaybeAsync } from './values/promises';

export interface RenderOptions {
  /** A name under `layouts/`, or `false` for none. */
  layout?: string | false | undefined;
  /** Renders only this fragment, or these in this order, and no layout. */
  fragment?: string | readonly string[] | undefined;
}

/** Props, which may be left out where none is required. */
type WithProps<Props, Extra, Rest extends unknown[]> = object extends Props
  ? [props?: Props & Extra, ...rest: Rest]
  : [props: Props & Extra, ...rest: Rest];

/** The props that `Express.Locals` says every response has. */
type InLocals<Props> = string extends keyof Express.Locals
  ? never
  : {
      [Name in keyof Props & keyof Express.Locals]: Express.Locals[Name] extends Props[Name] ? Name : never;
    }[keyof Props & keyof Express.Locals];

/** The props that a route has to give. */
type OfRoute<Props> = [InLocals<Props>] extends [never]
  ? Props
  : Omit<Props, InLocals<Props>> & Partial<Pick<Props, InLocals<Props>>>;

type PresentCallback = (error: Error | null, html: string) => void;

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- the only way to add to Express's Response
  namespace Express {
    // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- older types of Express lack it
    interface Locals {}

    interface Response {
      /** `res.render` for the view of a presenter, with its props checked by TypeScript. `locals` are for layouts and partials. */
      present<Class extends PresenterClass>(
        presenter: Class,
        ...args: WithProps<
          OfRoute<PropsOf<Class>>,
          RenderOptions,
          [locals?: PresentCallback | (RenderOptions & Record<string, Untyped>), callback?: PresentCallback]
        >
      ): void;
      /** `res.render`, with the deferred fragments sent after the rest of the page, as they are ready. */
      renderStream(view: string, locals?: object): void;
      renderStream<Class extends PresenterClass>(
        presenter: Class,
        ...args: WithProps<OfRoute<PropsOf<Class>>, RenderOptions, [locals?: RenderOptions & Record<string, Untyped>]>
      ): void;
    }
  }
}

/** A view engine. */
export interface Curly {
  /** Makes this the view engine of an app, with `req` and `res` in the context, `res.present` and `res.renderStream`. */
  install(app: Application, options?: InstallOptions): void;
  /** For a plain `app.engine('curly', curly.engine)`. */
  readonly engine: ViewEngine;
  /** Renders a view in its layout. It needs no Express. */
  render(view: string, locals?: object, options?: RenderOptions): Promise<string>;
  render<Class extends PresenterClass>(
    presenter: Class,
    ...args: WithProps<PropsOf<Class>, unknown, [options?: RenderOptions]>
  ): Promise<string>;
  /** The same page as bytes, whose deferred fragments follow as they are ready. A failure of the rest is its error. */
  stream(view: string, locals?: object, options?: RenderOptions): Readable;
  stream<Class extends PresenterClass>(
    presenter: Class,
    ...args: WithProps<PropsOf<Class>, unknown, [options?: RenderOptions]>
  ): Readable;
  /** The values that a view's template refers to, as JSON. */
  data(view: string, locals?: object): Promise<Untyped>;
  data<Class extends PresenterClass>(
    presenter: Class,
    ...args: WithProps<PropsOf<Class>, unknown, []>
  ): Promise<Untyped>;
  /** The faults and warnings of every view. Nothing is rendered. */
  check(): Promise<Diagnostic[]>;
  /** Compiles every view. Rejects with all faults. */
  preload(): Promise<void>;
  /** Error middleware that shows the template's excerpt in development, and passes the error on in production. */
  errorPage(): ErrorRequestHandler;
  /** Middleware that reloads the browser when a template changes or the server restarts. In production it does nothing. */
  liveReload(): RequestHandler;
  readonly cache: {
    /** Removes all cached fragments from a `memoryStore` or a `redisStore`, and nothing else. */
    clear(): Promise<void>;
    /** Outdates every fragment that has one of these tags, in every process on the store. Rejects if the store fails. */
    invalidate(...tags: string[]): Promise<void>;
  };
}

export function createCurly(options: CurlyOptions = {}): Curly {
  const engine = new Engine(options);
  const plain = plainEngine(engine);
  const curly: Curly = {
    engine: plain,
    install: (app, installOptions) => install(engine, plain, app, installOptions),
    async render(view: unknown, given?: unknown, chosen?: RenderOptions): Promise<string> {
      const locals = localsFrom(given);
      const rendered = engine.render(engine.pages(), view, locals, choicesOf('render', locals, chosen));
      return String((rendered instanceof Promise ? await rendered : rendered).text);
    },
    stream(view: unknown, given?: unknown, chosen?: RenderOptions): Readable {
      const outlet = new PageStream();
      const render = (locals: Props): MaybeAsync<Layer> =>
        engine.render(engine.pages(), view, locals, { ...choicesOf('stream', locals, chosen), isStream: true, outlet });
      callBack(
        () => render(localsFrom(given)),
        (error, page) => (error ? outlet.destroy(error) : outlet.send(page!.text)),
      );
      return outlet;
    },
    data: async (view: unknown, locals?: unknown) => engine.data(engine.pages(), view, localsFrom(locals)),
    check: async () => (await check(engine)).diagnostics,
    preload: () => preload(engine),
    errorPage,
    liveReload: () => liveReload(engine),
    cache: { clear: async () => engine.cache?.clear(), invalidate: (...tags) => invalidate(engine.cache, tags) },
  };
  engines.set(curly, engine);
  return curly;
}

function choicesOf(method: string, locals: Props, chosen: RenderOptions | undefined): Choices {
  if (chosen !== undefined) checkOptions(method, chosen, { layout: ANYTHING, fragment: ANYTHING });
  const { layout, fragment } = choicesIn(locals);
  return { layout: chosen?.layout ?? layout, fragment: chosen?.fragment ?? fragment };
}

function localsFrom(given: unknown): Props {
  if (given === undefined || typeof given === 'object') return (given ?? {}) as Props;
  throw new CurlyError('invalid-value', `The locals are ${kindOf(given)}.`, {
    hint: "Give an object: curly.render('posts/show', { post }).",
  });
}
