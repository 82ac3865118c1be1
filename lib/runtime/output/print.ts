import { locate, type Site } from '../../errors/locate';
import type { Escaper } from '../../html/escape/escapers';
import { Html, toHtml, withoutWaitForLate } from '../../html/html';
import type { Output } from '../../html/output';
import { Hole } from '../../html/parts';
import { write, writeWholeUrl } from '../../html/write';
import { isThenable, watched, type MaybeAsync } from '../../values/promises';
import { YieldValue, lookingFrom } from '../caching/holes';
import { staysOpen } from '../content/yields';
import { leastSizeOf, sizeOf } from '../meter';
import { printedForm } from '../printers';
import { wholeBodyOf, type Scope } from '../scope';
import type { Piece } from '../unit';
import { defer } from '../waiting';
import { isWatched } from '../warn';
import { tracedTo } from '../warnings/printed';

/** A tag that prints a value. Generated code deals with most strings by itself. */
export function print(out: Output, scope: Scope, value: unknown, escaper: Escaper, site: Site): void {
  if (typeof value === 'number' && escaper.keepsNumbers && !scope.meter) out.number(value);
  else printAny(out, scope, value, escaper, site);
}

function printAny(out: Output, scope: Scope, given: unknown, escaper: Escaper, site: Site): void {
  if (typeof given === 'string' && escaper.takesStrings && !scope.meter && !isWatched(scope))
    return out.escape(given, escaper);
  const value = escaper.takesData ? given : soonest(scope, printedForm(scope, given));
  if (isThenable(value)) return printLater(out, scope, value, escaper, site);
  const isCompound = Array.isArray(value) || (escaper.takesData && typeof value === 'object');
  if (isCompound || scope.meter || isWatched(scope)) printApart(out, scope, value, escaper, site);
  else write(out, value, escaper.name, site.subject);
}

function printApart(out: Output, scope: Scope, value: unknown, escaper: Escaper, site: Site): void {
  const own = out.fork();
  scope.meter?.checkTime();
  scope.meter?.checkRoom(leastSizeOf(value));
  lookingFrom(out, scope, () => write(own, value, escaper.name, site.subject));
  const output = soonest(scope, toHtml(own, escaper.name));
  // Going through the promise lets a failure of one of the items be traced to this tag.
  if (isThenable(output)) return printLater(out, scope, output, escaper, site);
  scope.meter?.spend(sizeOf(output));
  out.append(tracedTo(scope, site, output.output));
}

function soonest<Value>({ render }: Scope, value: Value): Value | MaybeAsync<Html> {
  return render.isStream ? withoutWaitForLate(value) : value;
}

function printLater(out: Output, scope: Scope, value: PromiseLike<unknown>, escaper: Escaper, site: Site): void {
  defer(out, scope, value, site, (later, known) => printAny(later, scope, known, escaper, site));
}

/** Prints output that a meter has counted already: that of a block, or of another view. */
export function printOutput(out: Output, scope: Scope, value: unknown, escaper: Escaper, site: Site): void {
  const isOutput = (one: unknown): one is Html => one instanceof Html && one.place === escaper.name;
  if (isOutput(value)) out.append(value.output);
  else if (isThenable(value))
    defer(out, scope, value, site, (later, known) => printOutput(later, scope, known, escaper, site));
  // Blocks follow each other, where `print` would make a JSON array of them.
  else if (escaper.takesData && Array.isArray(value) && value.some(isOutput))
    for (const one of value.map(watched)) printOutput(out, scope, one, escaper, site);
  else printAny(out, scope, value, escaper, site);
}

/** `{{yield}}` and `{{yield.name}}`. */
export function printYield(
  out: Output,
  scope: Scope,
  name: string | undefined,
  escaper: Escaper,
  site: Site,
  isOnce = false,
): void {
  const { content } = scope;
  const ready = content.prepare(name) ?? (escaper.takesData ? wholeBodyOf(scope) : undefined);
  if (ready)
    return void defer(out, scope, ready, site, (later) => printYield(later, scope, name, escaper, site, isOnce));
  content.use?.(name, out.gate);
  // Behind a gate it is a hole as well, so that a test of the output around it does the same with a cache and without.
  if (staysOpen(scope, name) || (out.gate && content.use))
    out.append(tracedTo(scope, site, [new Hole(new YieldValue(scope, name, isOnce), escaper.name)]));
  else printAny(out, scope, content.read(name, isOnce), escaper, site);
}

/** Renders the segments of a URL or of a guarded attribute, and prints them once they are checked together. */
export function printWholeUrl(out: Output, scope: Scope, escaper: Escaper, body: Piece, site: Site): void {
  const segments = out.fork();
  body(segments);
  const own = isWatched(scope) ? out.fork() : out;
  try {
    writeWholeUrl(own, segments, escaper.name);
  } catch (error) {
    throw locate(error, site);
  }
  if (own !== out) out.append(tracedTo(scope, site, own.finish()));
}
