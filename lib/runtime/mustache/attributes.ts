import type { Site } from '../../errors/locate';
import { BARE, NAME_END, readAttributes, writeDataAttribute, type DataTag } from '../../html/data-attributes';
import { decodeEntities } from '../../html/escape/entities';
import { ESCAPERS } from '../../html/escape/escapers';
import { Html, toHtml } from '../../html/html';
import type { Output } from '../../html/output';
import { Fills, fillsIn } from '../../html/parts';
import { write } from '../../html/write';
import { isThenable } from '../../values/promises';
import { lookingFrom } from '../caching/holes';
import { isLive, openLive } from '../output/conditions';
import { print } from '../output/print';
import { printedForm } from '../printers';
import type { Scope } from '../scope';
import type { Piece } from '../unit';
import { defer } from '../waiting';

/** A tag of a Mustache template that stands for attributes, or in the name of one. */
export interface CompiledAttributes {
  readonly tag: DataTag;
  readonly site: Site;
  readonly isUnescaped: boolean;
}

/** A lone tag between attributes. A string is names, or in three braces whole attributes. */
export function printAttributes(out: Output, scope: Scope, given: unknown, at: CompiledAttributes): void {
  const { tag, site, isUnescaped } = at;
  const value = printedForm(scope, isLive(given) ? openLive(out, scope, given) : given);
  if (isThenable(value))
    return void defer(out, scope, value, site, (later, known) => printAttributes(later, scope, known, at));
  const isMarkup = isUnescaped && value instanceof Html && value.place === 'text';
  if ((typeof value !== 'string' && !isMarkup) || scope.view.library.settings.untrusted) {
    out.write(tag.gap);
    return print(out, scope, value, ESCAPERS.attributes, site);
  }
  const text = typeof value === 'string' ? value : textOf(out, scope, value as Html);
  if (text.trim() === '') return;
  const found = isUnescaped
    ? readAttributes(text, site.subject)
    : text
        .trim()
        .split(/\s+/)
        .map((name) => [name, BARE] as const);
  writeAll(out, scope, found, at);
}

/** A name that runs into three braces, as in `required{{{more}}}`. Together they are one string of attributes. */
export function printJoinedAttributes(out: Output, scope: Scope, pieces: unknown[], at: CompiledAttributes): void {
  const values = pieces.map((given) => printedForm(scope, isLive(given) ? openLive(out, scope, given) : given));
  if (values.some(isThenable)) {
    const all = scope.render.all(values);
    return void defer(out, scope, all, at.site, (later, known) => printJoinedAttributes(later, scope, known, at));
  }
  // What `attributes()` has built is escaped already, and is not read again.
  const built = values.findIndex((value) => value instanceof Html && value.place === 'attributes');
  const texts = values.slice(0, built < 0 ? undefined : built).map((value) => {
    if (value instanceof Html) return textOf(out, scope, value);
    const own = out.fork();
    write(own, value, 'none', at.site.subject);
    return textOf(out, scope, toHtml(own));
  });
  printAttributes(out, scope, texts.join(''), at);
  const apart = { ...at, tag: { ...at.tag, gap: ' ' } };
  for (const value of values.slice(texts.length)) printAttributes(out, scope, value, apart);
}

/** An attribute with a tag in its name. `head` prints the name, and after `NAME_END` any value that is not one lone tag. */
export function printAttribute(
  out: Output,
  scope: Scope,
  head: Piece,
  lone: [unknown] | undefined,
  at: CompiledAttributes,
): void {
  const own = out.fork();
  head(own);
  const finish = (into: Output, [written, given]: unknown[]): void => {
    const value = printedForm(scope, isLive(given) ? openLive(into, scope, given) : given);
    if (isThenable(written) || isThenable(value))
      return void defer(into, scope, scope.render.all([written, value]), at.site, finish);
    const [name, ...rest] = textOf(into, scope, written as Html).split(NAME_END);
    writeAll(into, scope, [[name, lone ? value : rest.length === 0 ? BARE : decodeEntities(rest.join(NAME_END))]], at);
  };
  finish(out, [toHtml(own), lone?.[0]]);
}

function textOf(out: Output, scope: Scope, html: Html): string {
  if (typeof html.output === 'string') return html.output;
  out.add(new Fills(fillsIn(html.output)));
  return lookingFrom(out, scope, () => html.toString());
}

function writeAll(
  out: Output,
  scope: Scope,
  found: ReadonlyArray<readonly [name: string, value: unknown]>,
  { tag, site }: CompiledAttributes,
): void {
  const own = out.fork();
  for (const [index, [name, value]] of found.entries()) {
    own.write(index === 0 ? tag.gap : ' ');
    lookingFrom(out, scope, () => writeDataAttribute(own, tag, name, value));
  }
  print(out, scope, toHtml(own, 'attributes'), ESCAPERS.attributes, site);
}
