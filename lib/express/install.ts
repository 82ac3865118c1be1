import type { Application, NextFunction, Response } from 'express';
import { choicesIn, type Engine, type ViewsSetting } from '../engine/engine';
import { isChosen, isFragment, type Pages } from '../engine/page';
import { CurlyError } from '../errors/curly-error';
import { kindOf } from '../errors/diagnostic';
import { A_BOOLEAN, checkOptions } from '../errors/options';
import type { PageText } from '../html/flatten';
import type { Props } from '../presenter/props';
import type { Format } from '../runtime/library';
import type { Layer } from '../runtime/page/layer';
import { Abandoned } from '../runtime/render';
import { withFieldsOf } from '../values/getters';
import { callBack, guarded, type RenderCallback } from './callback';
import { traceCall } from './frames';
import { wantsPartOfPage } from './htmx';
import { nonceFor, withLiveReload } from './live-reload';
import { mergeLocals, modelsBehind, propsOver } from './locals';
import { foreignName } from './other-engines';
import type { ViewEngine } from './plain-engine';
import { addVary, sendPage, sendsBytes } from './send';

export interface InstallOptions {
  /** Whether an htmx request for a part of a page gets no layout. Default: `true`. */
  htmx?: boolean | undefined;
}

type Render<This> = (this: This, view: unknown, locals?: object | RenderCallback, callback?: RenderCallback) => void;

/** A call of `res.render`. */
interface ResponseCall {
  readonly res: Response;
  readonly next: NextFunction;
  /** Without a callback the text is the response. With one it may be for a mail, so no header is read or set. */
  readonly responds: boolean;
  readonly isStream: boolean;
  /** The locals as they were given, since a copy lacks the fields of a model. */
  readonly given: unknown;
  /** For the error page, and so not in production. */
  readonly trace: ((error: Error) => void) | undefined;
  /** Set once the view is rendered. A closure here would be made in V8's old space, and keep each page alive for long. */
  outcome?: Outcome;
}

/** What the response depends on besides the text, which a wrapper of `app.render` may change. */
interface Outcome {
  readonly engine: Engine;
  readonly locals: Props;
  readonly format: Format;
  readonly dependsOnHtmx: boolean;
  readonly isWhole: boolean;
  /** The page, if it was made for the socket. */
  readonly bytes: PageText | undefined;
}

/** Carries the call through a wrapper of `app.render`, which may copy the locals and replace the callback. */
const CALL = Symbol('call');

/** Our own `app.render` functions, to tell when one has been wrapped. */
const appRenders = new WeakSet<object>();

/** The responses whose page is to be a stream. The call goes through `res.render`, which middleware may have wrapped. */
const streamed = new WeakSet<Response>();

/** A sub-app inherits its parent's `res.render` but not its views, so each call looks up the app that it is for. */
const installations = new WeakMap<object, Installation>();

/** Makes the engine that of an app. Express's own lookup is bypassed, since it lets a name leave the views folder. */
export function install(engine: Engine, plain: ViewEngine, app: Application, options: InstallOptions = {}): void {
  if (typeof (app as { getHttpAdapter?: unknown } | undefined)?.getHttpAdapter === 'function') {
    throw new CurlyError('invalid-option', 'install was given a Nest application, and not the Express app inside it.', {
      hint: 'Write curly.install(app.getHttpAdapter().getInstance()).',
    });
  }
  if (typeof app?.engine !== 'function' || typeof app.render !== 'function' || !('response' in app)) {
    throw new CurlyError('invalid-option', `install was given ${kindOf(app)}, which is not an Express app.`, {
      hint: 'Give it the result of express(). A Router uses the engine of the app that it is mounted in.',
    });
  }
  checkOptions('install', options, { htmx: A_BOOLEAN });
  const isFirst = !installations.has(app);
  installations.set(app, new Installation(engine, app, options.htmx ?? true));
  engine.appViews.push(() => app.get('views') as ViewsSetting);
  app.engine('curly', plain);
  if (!app.get('view engine')) app.set('view engine', 'curly');
  if (!isFirst) return;
  takeOverAppRender(app);
  takeOverResponseRender((app as unknown as { response: Response }).response);
}

function takeOverAppRender(app: Application): void {
  const inherited = app.render as Render<Application>;
  const render: Render<Application> = (view, given, callback) => {
    const [locals, done] =
      typeof given === 'function' ? [undefined, given as RenderCallback] : [given as Props | undefined, callback!];
    if (typeof done !== 'function') {
      throw new CurlyError('invalid-option', `app.render was given ${kindOf(done)} as its callback.`, {
        hint: 'Pass (error, text) => { … }, or use await curly.render(view, locals).',
      });
    }
    const { [CALL]: call, ...own } = (locals ?? {}) as Props & { [CALL]?: ResponseCall };
    const installation = installations.get(app)!;
    const pages = installation.pages();
    const foreign = foreignName(app, pages.library, view);
    const finish = guarded(done, call?.next);
    if (foreign !== undefined) return inherited.call(app, foreign, own, finish);
    installation.render(pages, view, own._locals as object | undefined, own, call, finish, call?.given ?? locals);
  };
  appRenders.add(render);
  Object.assign(app, { render });
}

function takeOverResponseRender(response: Response): void {
  const inherited = response.render as Render<Response>;
  const render: Render<Response> = function (view, given, callback) {
    const { app, next } = this.req;
    const [locals, done] = typeof given === 'function' ? [undefined, given as RenderCallback] : [given, callback];
    const installation = installations.get(app);
    const pages = installation?.pages();
    if (!installation || !pages || foreignName(app, pages.library, view) !== undefined)
      return inherited.call(this, view, locals, done && guarded(done, next));
    const trace = app.get('env') === 'production' ? undefined : traceCall(render);
    const call: ResponseCall = {
      res: this,
      next: next!,
      responds: !done,
      isStream: !done && streamed.delete(this),
      given: modelsBehind.get(locals!) ?? locals,
      trace,
    };
    // Sending can fail too: a time-out may have answered in the meantime.
    const finish = guarded(done || ((error, text) => (error ? fail(call, error) : send(call, text))), next);
    if (appRenders.has(app.render)) installation.render(pages, view, this.locals, locals, call, finish, call.given);
    else (app.render as Render<Application>)(view, { ...locals, _locals: this.locals, [CALL]: call }, finish);
  };
  const present = function (
    this: Response,
    presenter: unknown,
    props?: object,
    third?: unknown,
    callback?: RenderCallback,
  ): void {
    const [locals, done] = typeof third === 'function' ? [undefined, third as RenderCallback] : [third, callback];
    requireEngine(this, 'present');
    (this.render as Render<Response>)(presenter, propsOver(locals, props), done);
  };
  const renderStream = function (this: Response, view: unknown, props?: object, locals?: unknown): void {
    requireEngine(this, 'renderStream');
    if (typeof props === 'function' || typeof locals === 'function') {
      throw new CurlyError('invalid-option', 'res.renderStream was given a callback.', {
        hint: 'It sends the page by itself. Use res.render for the text, or curly.stream for a Readable.',
      });
    }
    if (this.req.method !== 'HEAD' && this.req.headers['hx-request'] === undefined) streamed.add(this);
    (this.render as Render<Response>)(view, locals === undefined ? props : propsOver(locals, props));
  };
  Object.assign(response, { render, present, renderStream });
}

function requireEngine(res: Response, method: string): void {
  if (installations.has(res.req.app)) return;
  throw new CurlyError('invalid-option', `res.${method} was called in a sub-app that has no engine of its own.`, {
    hint: 'Call curly.install(subApp) too.',
  });
}

class Installation {
  constructor(
    private readonly engine: Engine,
    private readonly app: Application,
    private readonly followsHtmx: boolean,
  ) {}

  pages(): Pages {
    return this.engine.pages(this.app.get('views') as ViewsSetting);
  }

  render(
    pages: Pages,
    view: unknown,
    ofResponse: object | undefined,
    given: object | undefined,
    call: ResponseCall | undefined,
    done: RenderCallback,
    model: unknown = given,
  ): void {
    const locals = withFieldsOf(model, mergeLocals(this.app.locals, ofResponse, given));
    const { layout, fragment } = choicesIn(locals);
    // A layout in `app.locals` is a default for all pages, and not a choice for this one.
    const isExplicit = isChosen(layout) && [ofResponse, given].some((one) => one && Object.hasOwn(one, 'layout'));
    const dependsOnHtmx = call !== undefined && call.responds && this.followsHtmx && !isExplicit;
    const isPart = dependsOnHtmx && wantsPartOfPage(call.res.req);
    const outlet = call?.responds ? call.res : undefined;
    // A wrapper of `app.render` is owed the text.
    const isUnseen = outlet !== undefined && appRenders.has(this.app.render);
    const [isForSocket, isStream] = [isUnseen && sendsBytes(outlet), isUnseen && call!.isStream];
    callBack<Layer>(
      () =>
        this.engine.render(pages, view, locals, { layout, fragment, isPart, isForSocket, isStream, outlet }, call?.res),
      (error, rendered) => {
        const page = rendered?.text;
        const [text, bytes] = typeof page === 'string' ? [page, undefined] : [undefined, page];
        if (call && rendered) {
          const { format } = rendered;
          call.outcome = { engine: this.engine, locals, format, dependsOnHtmx, isWhole: !isFragment(fragment), bytes };
        }
        if (error) call?.trace?.(error);
        done(error, text);
      },
    );
  }
}

function fail({ next }: ResponseCall, error: Error): void {
  if (!(error instanceof Abandoned)) next(error);
}

function send({ res, outcome }: ResponseCall, text: string | undefined): void {
  // A wrapper of `app.render` may have answered by itself.
  if (!outcome) return void res.send(text);
  const { engine, locals, format, dependsOnHtmx, isWhole, bytes: page = text } = outcome;
  if (dependsOnHtmx && format === 'html') addVary(res);
  const mayReload = page !== undefined && format === 'html' && isWhole;
  sendPage(res, mayReload ? withLiveReload(res, page, () => nonceFor(engine, res, locals)) : page, format);
}
