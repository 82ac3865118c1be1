import type { Entry, Extras, StoredFill, StoredPart } from '../../cache/entry';
import { convert } from '../../html/escape/escapers';
import { Escaped, fillsIn, partsOf, withoutFills, type Fill, type Hole, type Part } from '../../html/parts';
import { LiveValue, YieldValue, isGivenTo } from './holes';
import { holdsTakenText, type Recording } from './recording';

/*
 * What a cache entry may hold.
 *
 * Besides its props and locals, which its key has to cover, a unit can reach only two things of the request: live
 * values and the content that it yields. The engine gives both only as holes, and a hole can be read only through
 * `RequestValue.read`. That spoils every open recording which the text could reach, unless the reader is the hole's
 * own render, writing the page. So an entry is the settled output of a unit whose recording is unspoiled, in which
 * each hole is one that a hit can make again (a live local of this render, or the unit's own content), and which
 * holds every fill that the unit may have caused. With it go the answers to its tests for content, the digests of
 * code that it reached at run time and the versions of its tags (`tags.ts`), and a hit needs all of them unchanged.
 * Anything else is not stored. Text that code took before a unit began, and hands to it, is data like any other prop;
 * as a last guard, an entry is refused in which the text of such a live value can still be seen.
 *
 * `storedFormOf` decides this, and its result is all that is ever written to a store.
 */

class NotStorable extends Error {}

export function storedFormOf(
  recording: Recording,
  output: readonly Part[],
): Pick<Entry, 'text' | 'extras'> | undefined {
  const made = new Set(fillsIn(output));
  if (recording.isSpoiled || recording.fills?.some((fill) => !made.has(fill))) return undefined;
  try {
    const parts = storedParts(recording, output);
    const text = typeof parts[0] === 'string' ? (parts.shift() as string) : '';
    const fills = [...made].map((fill) => storedFill(recording, fill));
    const code = [...(recording.code ?? [])].map(([digest, view]) => [view, digest] as const);
    const extras: Extras = {
      parts,
      fills,
      code,
      asked: [...(recording.asked ?? [])],
      ...(recording.tags && { tags: [...recording.tags] }),
    };
    if (holdsTakenText(recording.scope.render, () => text + JSON.stringify([parts, fills]))) return undefined;
    return { text, extras: Object.values(extras).some((list: unknown[]) => list.length > 0) ? extras : undefined };
  } catch (error) {
    if (error instanceof NotStorable) return undefined;
    throw error;
  }
}

function storedFill(recording: Recording, { name, forComponent, value }: Fill): StoredFill {
  return [name, forComponent, typeof value === 'string' ? value : [value.place, storedParts(recording, value.output)]];
}

function storedParts(recording: Recording, output: string | readonly Part[]): StoredPart[] {
  return withoutFills(partsOf(output)).flatMap((part): StoredPart[] => {
    if (typeof part === 'string') return [part];
    if (!(part instanceof Escaped)) return storedHole(recording, part);
    const { escaper, isMarkup } = part;
    const inner = storedParts(recording, part.parts);
    if (inner.some((one) => typeof one !== 'string')) return [['escaped', isMarkup, escaper, inner]];
    return [convert(inner.join(''), escaper, isMarkup, recording.scope.render.schemes)];
  });
}

function storedHole(recording: Recording, { value, escaper }: Hole): StoredPart[] {
  const { render, content } = recording.scope;
  if (value instanceof LiveValue && value.render === render) return [['live', value.name, escaper]];
  if (!(value instanceof YieldValue)) throw new NotStorable();
  const hole = ['yield', value.name ?? null, escaper] as const;
  if (value.scope.content === content) return [value.isOnce ? [...hole, 'once'] : hole];
  if (isGivenTo(recording, value.scope.content)) throw new NotStorable();
  // The content of a component inside the unit is part of the unit.
  return storedParts(recording, value.writtenFor(escaper, render));
}
