import type { Request, RequestHandler, Response } from 'express';
import type { Engine } from '../engine/engine';
import type { PageText } from '../html/flatten';
import { Utf8 } from '../html/utf8';
import { LoneContext } from '../presenter/context';
import type { Props } from '../presenter/props';
import { POLICY_HEADERS, directiveIn, directivesOf, nonceIn, policiesIn } from '../runtime/streaming/policy';
import { endOfContent, scriptOf } from '../runtime/streaming/swap';
import { isProduction } from './environment';

const PATH = '/__curly/version';
const POLL_MS = 400;
const STARTED = `${process.pid}-${performance.timeOrigin}`;

/** For each response that may be a page in a browser's tab: where that asks, and the version that it shows. */
const watched = new WeakMap<Response, { readonly url: string; readonly version: string }>();

/**
 * `curly.liveReload()`. The page asks for the version again and again. An open connection would keep a server from
 * closing, and six tabs with one each would use up all that a browser allows.
 */
export function liveReload(engine: Engine): RequestHandler {
  return (req, res, next) => {
    const isAsked = req.path === PATH;
    if (isProduction(req.app) || req.method !== 'GET' || !(isAsked || isForTab(req))) return next();
    engine.allPages();
    const version = `${STARTED}-${engine.reloadCount}`;
    if (isAsked) return void res.set('Cache-Control', 'no-store').json({ version });
    watched.set(res, { url: req.baseUrl + PATH, version });
    next();
  };
}

/** Only a secure origin is told what a request is for. */
function isForTab({ headers, xhr }: Request): boolean {
  return (
    !xhr &&
    headers['hx-request'] === undefined &&
    /^(?:document|i?frame)?$/.test(String(headers['sec-fetch-dest'] ?? ''))
  );
}

/** A whole HTML page, with the script if its response is watched. `nonceOf` is asked only then. */
export function withLiveReload(res: Response, page: PageText, nonceOf: () => string | undefined): PageText {
  const watch = watched.get(res);
  if (!watch || !/^inline\b/i.test(String(res.getHeader('Content-Disposition') ?? 'inline'))) return page;
  if (!/^text\/html\b/.test(String(res.getHeader('Content-Type') ?? 'text/html'))) return page;
  for (const header of POLICY_HEADERS) allowAsking(res, header, watch.url);
  const script = scriptOf(pollingCode(watch.url, watch.version), nonceOf());
  const added = (text: string): string => text.slice(0, endOfContent(text)) + script + text.slice(endOfContent(text));
  if (typeof page === 'string' || page instanceof Utf8) return added(String(page));
  return [...page.slice(0, -1), Utf8.of(added(String(page.at(-1))))];
}

export function nonceFor({ options: { nonce, helpers } }: Engine, res: Response, locals: Props): string | undefined {
  return nonceIn(new LoneContext({ locals, helpers, req: res.req, res }), nonce);
}

/** A hidden tab catches up when it is shown. While the server restarts, asking fails. */
function pollingCode(url: string, version: string): string {
  const [where, shown] = [url, version].map((text) => JSON.stringify(text).replaceAll('<', '\\u003c'));
  return `(async()=>{for(;;){await new Promise(r=>setTimeout(r,${POLL_MS}));if(!document.hidden)try{const{version}=await(await fetch(location.origin+${where})).json();if(version&&version!==${shown})return location.reload()}catch{}}})()`;
}

/** Lets a policy that allows no request to the page's own origin allow this one. */
function allowAsking(res: Response, headerName: string, url: string): void {
  const policies = policiesIn(res.getHeader(headerName));
  const own = `${res.req.headers.host}${url}`;
  if (policies.length === 0 || !/^[\w.:/%-]+$/.test(own)) return;
  const widened = (policy: string): string => {
    const sources = directiveIn(policy, ['connect-src', 'default-src']);
    if (!sources || sources.includes("'self'") || sources.includes('*')) return policy;
    const allowed = ['connect-src', ...sources.filter((source) => source !== "'none'"), own];
    return [...directivesOf(policy).filter(([one]) => one && one !== 'connect-src'), allowed]
      .map((one) => one.join(' '))
      .join('; ');
  };
  res.setHeader(headerName, policies.map(widened).join(', '));
}
