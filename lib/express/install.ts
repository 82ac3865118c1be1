import type { Application, Response } from 'express';
import { choicesIn, type Engine, type ViewsSetting } from '../engine/engine';
import { isChosen, type Pages } from '../engine/page';
import { CurlyError } from '../errors/curly-error';
import { kindOf } from '../errors/diagnostic';
import { A_BOOLEAN, checkOptions } from '../errors/options';
import type { Props } from '../presenter/props';
import type { Format } from '../runtime/library';
import type { Layer } from '../runtime/page/layer';
import { callBack, type RenderCallback } from './callback';
import { HTMX_VARY, wantsPartOfPage } from './htmx';
import { mergeLocals } from './locals';
import { foreignName } from './other-engines';
import type { ViewEngine } from './plain-engine';

export interface InstallOptions {
  /** Whether an htmx request for a part of a page gets no layout. Default: `true`. */
  htmx?: boolean;
}

type Render<This> = (this: This, view: unknown, locals?: object | RenderCallback, callback?: RenderCallback) => void;

const CONTENT_TYPES: Readonly<Record<Format, string>> = {
  html: 'text/html; charset=utf-8',
  xml: 'application/xml; charset=utf-8',
  json: 'application/json; charset=utf-8',
  text: 'text/plain; charset=utf-8',
};

/** A sub-app inherits its parent's `res.render` but not its views, so each call looks up the app that it is for. */
const installations = new WeakMap<object, Installation>();

/** Makes the engine that of an app. Express's own lookup is bypassed, since it lets a name leave the views folder. */
export function install(engine: Engine, plain: ViewEngine, app: Application, options: InstallOptions = {}): void {
  if (typeof app?.engine !== 'function' || typeof app.render !== 'function') {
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
    const installation = installations.get(app)!;
    const pages = installation.pages();
    const foreign = foreignName(app, pages.library, view);
    if (foreign !== undefined) return inherited.call(app, foreign, locals ?? {}, done);
    installation.renderToCallback(
      pages,
      view,
      mergeLocals(app.locals, locals?._locals as object | undefined, locals),
      undefined,
      done,
    );
  };
  Object.assign(app, { render });
}

function takeOverResponseRender(response: Response): void {
  const inherited = response.render as Render<Response>;
  const render: Render<Response> = function (view, given, callback) {
    const { app } = this.req;
    const installation = installations.get(app);
    const pages = installation?.pages();
    if (!installation || !pages || foreignName(app, pages.library, view) !== undefined)
      return inherited.call(this, view, given, callback);
    const [locals, done] = typeof given === 'function' ? [undefined, given as RenderCallback] : [given, callback];
    if (done) installation.renderToCallback(pages, view, mergeLocals(app.locals, this.locals, locals), this, done);
    else installation.respond(pages, view, locals, this);
  };
  const present: Render<Response> = function (presenter, props, callback) {
    if (installations.has(this.req.app)) return (this.render as Render<Response>)(presenter, props, callback);
    throw new CurlyError('invalid-option', 'res.present was called in a sub-app that has no engine of its own.', {
      hint: 'Call curly.install(subApp) too.',
    });
  };
  Object.assign(response, { render, present });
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

  /** The text may be for a mail as well as for the response, so no header is read or set. */
  renderToCallback(pages: Pages, view: unknown, locals: Props, res: Response | undefined, done: RenderCallback): void {
    callBack<Layer>(
      () => this.engine.render(pages, view, locals, choicesIn(locals), res),
      (error, rendered) => done(error, rendered?.text),
    );
  }

  respond(pages: Pages, view: unknown, given: object | undefined, res: Response): void {
    const { req } = res;
    const next = req.next!;
    const locals = mergeLocals(this.app.locals, res.locals, given);
    const { layout, fragment } = choicesIn(locals);
    // A layout in `app.locals` is a default for all pages, and not a choice for this one.
    const isExplicit =
      isChosen(layout) && (Object.hasOwn(res.locals, 'layout') || Object.hasOwn(given ?? {}, 'layout'));
    const dependsOnHtmx = this.followsHtmx && !isExplicit;
    const isPart = dependsOnHtmx && wantsPartOfPage(req);
    callBack<Layer>(
      () => this.engine.render(pages, view, locals, { layout, fragment, isPart }, res),
      (error, rendered) => {
        if (!rendered) return next(error);
        try {
          if (dependsOnHtmx && rendered.format === 'html') addVary(res);
          if (!res.hasHeader('Content-Type')) res.setHeader('Content-Type', CONTENT_TYPES[rendered.format]);
          res.send(rendered.text);
        } catch (failure) {
          // A time-out may have answered in the meantime, and nothing above this call could catch that.
          next(failure);
        }
      },
    );
  }
}

function addVary(res: Response): void {
  if (res.hasHeader('Vary')) res.vary(HTMX_VARY);
  else res.setHeader('Vary', HTMX_VARY);
}
