import { quote } from './diagnostic';

const LONGEST_NAME = 64;

/** The candidate that a slip of the fingers would most likely turn into `name`. */
export function closest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  const wanted = fold(name);
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.floor(wanted.length / 3)) + 1;
  for (const candidate of candidates) {
    const folded = fold(candidate);
    if (Math.abs(folded.length - wanted.length) >= bestDistance) continue;
    const distance = editDistance(wanted, folded);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/**
 * The candidate that `name` is all but certain to be a slip for. Unlike a suggestion, this is said of a page that
 * renders, so it must not take `id` for `ip`, `line1` for `line2`, `_id` for `id` or `minLength` for `maxLength`.
 */
export function misspelled(name: string, candidates: readonly string[]): string | undefined {
  const wanted = fold(name);
  const letters = (text: string): string => text.replace(/\d/g, '');
  return candidates.find((candidate) => {
    const other = fold(candidate);
    if (candidate.startsWith('_') !== name.startsWith('_') || name.length > LONGEST_NAME) return false;
    if (other === wanted) return true;
    if (Math.max(wanted.length, other.length) < 4 || letters(other) === letters(wanted)) return false;
    const hasSameEnds = other.startsWith(wanted.slice(0, 2)) && other.endsWith(wanted.slice(-1));
    const most = hasSameEnds && wanted.length >= 8 ? 2 : 1;
    return Math.abs(other.length - wanted.length) <= most && editDistance(wanted, other) <= most;
  });
}

/** "Did you mean" where a candidate is near, else the candidates after `lead`, else nothing. */
export function suggest(name: string, candidates: readonly string[], lead: string): string | undefined {
  const near = closest(name, candidates);
  if (near !== undefined) return `Did you mean ${quote(near)}?`;
  return candidates.length === 0 ? undefined : `${lead} ${listOf(candidates)}.`;
}

export function listOf(names: readonly string[], most = 20): string {
  const shown = names.slice(0, most).map(quote).join(', ');
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}

function fold(name: string): string {
  return name.toLowerCase().replace(/[_-]/g, '');
}

/** Insertions, deletions, substitutions and swaps of neighbours each count one. */
function editDistance(a: string, b: string): number {
  let twoBack: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], twoBack[j - 2] + 1);
    }
    [twoBack, above] = [above, row];
  }
  return above[b.length];
}
