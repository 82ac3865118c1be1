import type { Site } from '../errors/locate';
import { ESCAPERS, type EscaperName } from '../html/escape/escapers';
import { Html, append, appendAll, toHtml, write } from '../html/html';
import { raw, writeWholeUrl } from '../html/literal';
import { Fills, Hole, type Part } from '../html/parts';
import type { Presenter } from '../presenter/presenter';
import { isThenable, type MaybeAsync } from '../values/promises';
import { watched } from './blocks';
import { exposingIn } from './caching/recording';
import { YieldSource, hasContent, sizeOf } from './content/content';
import { PLACE_OF_FORMAT, type Body, type Continuation } from './contracts';
import { defer } from './defer';
import type { Scope } from './scope';

/** Prints any value. Generated code handles strings and numbers in common places by itself, and comes here for the rest. */
export function print(
  tail: string,
  parts: Part[],
  scope: Scope,
  value: unknown,
  escaper: EscaperName,
  site: Site,
): string {
  if (isThenable(value)) return printLater(tail, parts, scope, value, escaper, site);
  const { render, meter } = scope.stage;
  const { takesData } = ESCAPERS[escaper];
  if (!meter && !Array.isArray(value) && !(takesData && typeof value === 'object'))
    return write(tail, parts, value, escaper, site.subject, render.schemes);
  const own: Part[] = [];
  const text = exposingIn(scope.stage, () => write('', own, value, escaper, site.subject, render.schemes));
  const written = toHtml(own, text, escaper);
  // Going through the promise lets a failure of one of the items be traced to this tag.
  if (isThenable(written)) return printLater(tail, parts, scope, written, escaper, site);
  meter?.spend(sizeOf(written));
  return appendAll(tail, parts, written.content);
}

function printLater(
  tail: string,
  parts: Part[],
  scope: Scope,
  value: PromiseLike<unknown>,
  escaper: EscaperName,
  site: Site,
): string {
  return defer(tail, parts, scope, value, site, (later, own, result) =>
    print(later, own, scope, result, escaper, site),
  );
}

/** Prints output that a meter has counted already: that of a block, or of another view. */
export function printOutput(
  tail: string,
  parts: Part[],
  scope: Scope,
  value: unknown,
  escaper: EscaperName,
  site: Site,
): string {
  const isOutput = (one: unknown): one is Html => one instanceof Html && one.place === escaper;
  if (isOutput(value)) return appendAll(tail, parts, value.content);
  if (isThenable(value))
    return defer(tail, parts, scope, value, site, (later, own, known) =>
      printOutput(later, own, scope, known, escaper, site),
    );
  // Blocks follow each other, where `print` would make a JSON array of them.
  if (!ESCAPERS[escaper].takesData || !Array.isArray(value) || !value.some(isOutput))
    return print(tail, parts, scope, value, escaper, site);
  return value.map(watched).reduce((text, one) => printOutput(text, parts, scope, one, escaper, site), tail);
}

/** Mustache's `{{{…}}}`. */
export function unescaped(scope: Scope, value: unknown): unknown {
  if (isThenable(value)) return value.then((result) => unescaped(scope, result));
  if (Array.isArray(value)) return value.map((item) => unescaped(scope, item));
  const { untrusted, unescaped: filter } = scope.view.library.settings;
  if (typeof value !== 'string' || untrusted) return value;
  return raw(filter ? filter(value) : value);
}

export function printYield(
  tail: string,
  parts: Part[],
  scope: Scope,
  name: string | undefined,
  escaper: EscaperName,
  site: Site,
): string {
  const { content, capture } = scope.stage;
  if (content.ready)
    return defer(tail, parts, scope, content.ready, site, (later, own) =>
      printYield(later, own, scope, name, escaper, site),
    );
  const staysOpen = capture?.content === content || (content.isPage && name !== undefined);
  if (staysOpen) return append(tail, parts, new Hole(new YieldSource(scope.stage, name), escaper));
  const value = content.read(name);
  return value === undefined && !ESCAPERS[escaper].takesData ? tail : print(tail, parts, scope, value, escaper, site);
}

/** `@yield` as the value of an attribute or a block. */
export function yieldValue(scope: Scope, name: string | undefined): MaybeAsync<Html | undefined> {
  const { ready } = scope.stage.content;
  return ready ? ready.then(() => scope.yieldContent(name)) : scope.yieldContent(name);
}

export function testYield({ stage }: Scope, name: string | undefined): boolean | Promise<boolean> {
  return stage.content.ready ? stage.content.ready.then(() => hasContent(stage, name)) : hasContent(stage, name);
}

/** `{{$name}}`: renders the body into a named block. */
export function fill(
  parts: Part[],
  scope: Scope,
  presenter: Presenter | undefined,
  item: unknown,
  body: Body,
  name: string,
  forComponent: boolean,
): void {
  const own: Part[] = [];
  const value = toHtml(own, body('', own, scope, presenter, item), PLACE_OF_FORMAT[scope.view.format]);
  parts.push(new Fills([{ name, forComponent, value }]));
}

/** Renders the pieces of a URL, and appends them once they are checked together. */
export function wholeUrl(
  tail: string,
  parts: Part[],
  scope: Scope,
  presenter: Presenter | undefined,
  item: unknown,
  body: Continuation,
  escaper: EscaperName,
  held: unknown,
): string {
  const pieces: Part[] = [];
  const last = body('', pieces, scope, presenter, item, held);
  return writeWholeUrl(tail, parts, pieces, last, escaper, scope.stage.render.schemes);
}
