import type { Entry, StoredFill, StoredPart } from '../../cache/entry';
import { Html } from '../../html/html';
import type { Output } from '../../html/output';
import { Escaped, Fills, Hole, type Fill, type Part } from '../../html/parts';
import { Utf8, isCut } from '../../html/utf8';
import { all, andThen, type MaybeAsync } from '../../values/promises';
import { sizeOf } from '../meter';
import type { Scope } from '../scope';
import { LiveValue, YieldValue, hasContent } from './holes';
import { noteCode } from './recording';
import { hasTags, isStanding, noteTags } from './tags';

/** The entry, if it has not expired and all that it assumed holds for this scope too. */
export function usable(
  scope: Scope,
  ownTags: readonly string[] | undefined,
  found: MaybeAsync<Entry | undefined>,
): MaybeAsync<Entry | undefined> {
  if (found instanceof Promise) return found.then((entry) => usable(scope, ownTags, entry));
  if (!found || (found.usableUntil !== Infinity && Date.now() >= found.usableUntil)) return undefined;
  if (ownTags && !hasTags(found, ownTags)) return undefined;
  if (!found.extras) return found;
  const { asked, code, tags } = found.extras;
  if (asked.some(([name, hadContent]) => scope.content.has(name ?? undefined) !== hadContent)) return undefined;
  const { library } = scope.view;
  const matches = code.map(([view, digest]) => {
    if (view === null) return library.seenDigests.has(digest);
    return andThen(digest.includes('>') ? library.meaningOf?.(view) : library.digestOf(view), (now) => now === digest);
  });
  if (tags) matches.push(isStanding(scope, tags));
  return andThen(all(matches), (answers) => (answers.every(Boolean) ? found : undefined));
}

/** Writes an entry, with its holes bound to the current request. The units around it come to depend on what it did. */
export function replay(out: Output, scope: Scope, entry: Entry): void {
  const { text, extras } = entry;
  scope.meter?.spend(Buffer.byteLength(text));
  writeStored(out, entry, text);
  if (!extras) return;
  for (const [view, digest] of extras.code) noteCode(scope, view, () => digest);
  // It may have ended while its tags were read, and must not live on in an entry around it.
  if (extras.tags) noteTags(scope, extras.tags, Math.min(Date.now(), entry.usableUntil - 1));
  for (const [name] of extras.asked) hasContent(scope, name ?? undefined);
  const fills = extras.fills.map((fill) => restoredFill(out, scope, fill));
  const parts = restoredParts(out, scope, extras.parts);
  scope.meter?.spend(sizeOf([parts, fills.map(({ value }) => value)]));
  if (fills.length > 0) out.add(new Fills(fills));
  for (const part of parts) {
    if (typeof part === 'string') writeStored(out, entry, part);
    else out.add(part);
  }
}

/** For a shorter text, a part costs more than encoding it again does. */
const SHORTEST_ENCODED = 1000;

function writeStored(out: Output, entry: Entry, text: string): void {
  if (!out.isForSocket || text.length < SHORTEST_ENCODED || isCut(text)) return out.write(text);
  const encoded = (entry.encoded ??= new Map<string, Utf8>());
  out.add(encoded.get(text) ?? encoded.set(text, Utf8.of(text)).get(text)!);
}

function restoredFill(out: Output, scope: Scope, [name, forComponent, stored]: StoredFill): Fill {
  if (typeof stored === 'string') return { name, forComponent, value: stored };
  const [place, parts] = stored;
  const output = parts.every((part) => typeof part === 'string') ? parts.join('') : restoredParts(out, scope, parts);
  return { name, forComponent, value: new Html(output, place) };
}

function restoredParts(out: Output, scope: Scope, parts: readonly StoredPart[]): Part[] {
  return parts.map((part) => {
    if (typeof part === 'string') return part;
    if (part[0] === 'escaped') return new Escaped(part[2], restoredParts(out, scope, part[3]), part[1]);
    if (part[0] === 'live') return new Hole(new LiveValue(scope, part[1]), part[2]);
    const name = part[1] ?? undefined;
    scope.content.use?.(name, out.gate);
    return new Hole(new YieldValue(scope, name, part[3] === 'once'), part[2]);
  });
}
