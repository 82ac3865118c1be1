import type { ErrorRequestHandler } from 'express';
import { CurlyError, isError } from '../errors/curly-error';
import { diagnose, formatDiagnostic, placesOfDiagnostics, type Diagnostic } from '../errors/diagnostic';
import { originOf } from '../errors/locate';
import type { Html } from '../html/html';
import { html } from '../html/literal';
import { isProduction } from './environment';
import { framesOf } from './frames';
import { listing } from './listing';
import { withLiveReload } from './live-reload';

const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

/** These describe the body that the page replaces. */
const HEADERS_OF_BODY = [
  'Content-Security-Policy-Report-Only',
  'Content-Length',
  'Content-Encoding',
  'Content-Language',
  'Content-Range',
  'Content-Disposition',
  'ETag',
];

/** Shows an error in development. In production it passes the error on, since the page holds source code. */
export function errorPage(): ErrorRequestHandler {
  return (error: unknown, req, res, next) => {
    if (isProduction(req.app) || res.headersSent || !isError(error)) return next(error);
    // The error goes no further, so Express will not log it.
    if (req.app.get('env') !== 'test') console.error(error.stack || String(error));
    const { status, statusCode, headers } = error as { status?: unknown; statusCode?: unknown; headers?: unknown };
    const own = [status, statusCode].find(isErrorStatus);
    for (const header of HEADERS_OF_BODY) res.removeHeader(header);
    // As in Express's own handler, only an error that has a status is trusted with headers.
    if (own !== undefined && typeof headers === 'object')
      for (const [name, value] of Object.entries(headers ?? {})) res.setHeader(name, value as string);
    res
      .status(own ?? (isErrorStatus(res.statusCode) ? res.statusCode : 500))
      .set('X-Content-Type-Options', 'nosniff')
      .set({ 'Content-Security-Policy': POLICY, 'Cache-Control': 'no-store' })
      .type('html');
    const allowScript = (): string => {
      const nonce = (require('node:crypto') as typeof import('node:crypto')).randomUUID();
      res.set('Content-Security-Policy', `${POLICY}; connect-src 'self'; script-src 'nonce-${nonce}'`);
      return nonce;
    };
    res.send(withLiveReload(res, page(error, `${req.method} ${req.originalUrl}`).toString(), allowScript));
  };
}

function isErrorStatus(status: unknown): status is number {
  return Number.isInteger(status) && (status as number) >= 400 && (status as number) < 600;
}

function page(error: Error, request: string): Html {
  const site = originOf(error);
  const own = error instanceof CurlyError ? error.diagnostics : [];
  const places =
    own.length === 0 && site
      ? [
          diagnose(site.source, site.span, {
            code: 'render-failed',
            message: `Thrown while rendering ${site.subject}.`,
          }),
        ]
      : own;
  const [title, ...rest] = (own.length > 1 ? `${own.length} faults in the templates` : (own[0] ?? error).message).split(
    '\n',
  );
  const presenter = site?.presenterFile?.();
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>
  :root { color-scheme: light dark; --accent: #c2372b; --rule: #8884; --shade: #8881; }
  body { font: 16px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 0 auto; padding: 2rem 1.25rem; }
  h1 { font-size: 1.5rem; line-height: 1.3; margin: .25rem 0 1.5rem; }
  h2 { font-size: 1rem; margin: 0 0 .5rem; }
  h1, h2, p { overflow-wrap: anywhere; }
  section { border-top: 1px solid var(--rule); padding: 1.25rem 0; }
  p { margin: .5rem 0; white-space: pre-line; }
  pre, code, .place { font-family: ui-monospace, monospace; font-size: .875rem; }
  h1 code { font-size: .9em; }
  pre { background: var(--shade); border-radius: 6px; padding: .75rem 1rem; overflow-x: auto; }
  .frames { white-space: pre-wrap; overflow-wrap: anywhere; }
  .frames span { display: block; padding-left: 2ch; text-indent: -2ch; }
  .listing { background: var(--shade); border-radius: 6px; padding: .5rem 0; margin: .75rem 0; }
  .listing div { display: flex; gap: 1.5ch; padding: 0 .75rem 0 .25rem; font: .875rem/1.5 ui-monospace, monospace; }
  .listing span { flex: none; min-width: 4ch; text-align: right; user-select: none; }
  .listing code { min-width: 0; white-space: pre-wrap; overflow-wrap: anywhere; tab-size: 2; }
  .at-fault { background: #c2372b22; }
  mark { background: var(--accent); color: #fff; border-radius: 2px; padding: 0 1px; }
  summary { cursor: pointer; opacity: .7; }
  .kind { color: var(--accent); font-weight: 600; }
  .quiet { opacity: .6; }
</style>
<p><span class="kind">${error.name}</span> <span class="quiet">in ${request}</span></p>
<h1>${withCode(title)}</h1>
${rest.length > 0 ? html`<p>${withCode(rest.join('\n'))}</p>` : null}
${places.map((place) => section(place, place.message !== title))}
${presenter ? html`<section><h2>Presenter</h2><p class="place">${presenter}</p></section>` : null}
${stack(error)}
${places.length > 0 ? html`<details><summary>As text, to copy</summary><pre>${places.map(formatDiagnostic).join('\n\n')}</pre></details>` : null}
</html>
`;
}

function section(diagnostic: Diagnostic, showsMessage: boolean): Html {
  const { file, line, column, code, message, excerpt, hint } = diagnostic;
  const place = placesOfDiagnostics.get(diagnostic);
  return html`<section>
<h2 class="place">${file}:${line}:${column} <span class="quiet">${code}</span></h2>
${showsMessage ? html`<p>${withCode(message)}</p>` : null}
${place ? listing(place.source, place.span) : excerpt ? html`<pre>${excerpt}</pre>` : null}
${hint ? html`<p>${withCode(hint)}</p>` : null}
</section>`;
}

function withCode(text: string): Array<string | Html> {
  return text.split(/`([^`]+)`/).map((piece, index) => (index % 2 === 1 ? html`<code>${piece}</code>` : piece));
}

function stack(error: Error): Html {
  const { own, foreign } = framesOf(error);
  const list = (frames: readonly string[]): Html =>
    html`<pre class="frames">${frames.map((frame) => html`<span>${frame}\n</span>`)}</pre>`;
  return html`<section><h2>Stack</h2>
${own.length > 0 ? list(own) : null}
${foreign.length > 0 ? html`<details><summary>In libraries and Node (${foreign.length})</summary>${list(foreign)}</details>` : null}
</section>`;
}
