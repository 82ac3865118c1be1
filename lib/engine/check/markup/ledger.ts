import { OPTIONAL_END } from '../../../html/elements';
import { affinity, type Tag } from './outline';

/** What went wrong with a tag on some path. `other` is the tag that it ran into. */
export type Trouble =
  | { readonly kind: 'unclosed' | 'stray'; readonly tag: Tag; readonly other?: Tag }
  | { readonly kind: 'late' | 'misnamed'; readonly tag: Tag; readonly other: Tag };

/** All the troubles that one slip has caused, and the pairs that their tags make on other paths. */
export interface Mistake {
  readonly troubles: Trouble[];
  readonly pairs: Array<readonly [start: Tag, end: Tag]>;
}

/** Gathers what a walk meets. Tags that had to do with each other form a group, and a group is at most one mistake. */
export class Ledger {
  readonly #leaders = new Map<Tag, Tag>();
  readonly #troubles: Trouble[] = [];
  readonly #pairs: Array<readonly [Tag, Tag]> = [];
  readonly #unclosed = new Set<Tag>();
  /** Tags that the templates around this one may yet pair up. */
  readonly #loose = new Set<Tag>();
  /** By name: the elements that another tag has ended, and whose own end tags may still come. */
  readonly #cut = new Map<string, Array<{ readonly tag: Tag; readonly by: Tag }>>();
  readonly #late = new Set<Tag>();
  /** By name: the last end tag that ended other elements too. */
  readonly #cutters = new Map<string, Tag>();
  /** By name: the last pair whose tags do not line up. */
  readonly #askew = new Map<string, readonly [Tag, Tag]>();

  opened({ name }: Tag): void {
    if (OPTIONAL_END.has(name)) this.#cut.delete(name);
  }

  alike(kept: Tag, other: Tag): void {
    if (!OPTIONAL_END.has(kept.name)) this.#join(kept, other);
  }

  paired(start: Tag, end: Tag): void {
    this.#join(start, end);
    this.#pairs.push([start, end]);
    if (affinity(start, end) < affinity(end, end)) this.#askew.set(end.name, [start, end]);
  }

  /** These elements end at a tag that is not their own. */
  cut(tags: readonly Tag[], by: Tag): void {
    for (const tag of tags.toReversed()) {
      if (!this.#cut.has(tag.name)) this.#cut.set(tag.name, []);
      this.#cut.get(tag.name)!.push({ tag, by });
      if (needsEnd(tag)) this.#addUnclosed(tag, by);
    }
  }

  leftOpen(tag: Tag): void {
    this.#loose.add(tag);
    if (needsEnd(tag)) this.#addUnclosed(tag);
  }

  /** Whether an end tag that is out of order belongs to an element which has been cut short. */
  comesLate(end: Tag, hasOtherMatch: boolean): boolean {
    if (this.#late.has(end)) return true;
    const waiting = this.#cut.get(end.name) ?? [];
    const last = waiting.at(-1);
    if (!last || last.by === end) return false;
    if (hasOtherMatch && (OPTIONAL_END.has(end.name) || affinity(last.tag, end) < affinity(end, end))) return false;
    waiting.pop();
    this.#late.add(end);
    this.#join(last.tag, end);
    this.#join(last.by, end);
    if (last.by.kind === 'end') this.#cutters.set(last.by.name, last.by);
    this.#troubles.push({ kind: 'late', tag: last.tag, other: last.by });
    return true;
  }

  /** An end tag with nothing to close, met inside an element that needs its own. */
  stray(end: Tag, inside: Tag | undefined): void {
    const cutter = this.#cutters.get(end.name);
    const [start, earlier] = this.#askew.get(end.name) ?? [];
    const isEarlierAtFault = start && earlier && affinity(start, end) > affinity(start, earlier);
    const tag = isEarlierAtFault ? earlier : (cutter ?? end);
    this.#cutters.delete(end.name);
    this.#askew.delete(end.name);
    this.#join(tag, end);
    if (cutter) this.#join(cutter, end);
    if (!inside && tag === end) this.#loose.add(end);
    this.#troubles.push({ kind: 'stray', tag, other: tag === end ? inside : undefined });
  }

  /** The mistakes, and a test for the tags whose fate is not settled within this outline. */
  close(): { mistakes: Mistake[]; isLoose: (tag: Tag) => boolean } {
    this.#pairAcrossBlocks();
    const troubles = this.#withMisnamed();
    const mistakes = new Map<Tag, Mistake>();
    for (const trouble of troubles) {
      const leader = this.#leaderOf(trouble.tag);
      if (!mistakes.has(leader)) mistakes.set(leader, { troubles: [], pairs: [] });
      mistakes.get(leader)!.troubles.push(trouble);
    }
    for (const pair of this.#pairs) mistakes.get(this.#leaderOf(pair[0]))?.pairs.push(pair);
    const loose = new Set([...this.#loose].map((tag) => this.#leaderOf(tag)));
    return { mistakes: [...mistakes.values()], isLoose: (tag) => loose.has(this.#leaderOf(tag)) };
  }

  /** A start tag and an end tag that no path has both of, as under a condition and its inverse. */
  #pairAcrossBlocks(): void {
    const paired = new Set(this.#pairs.flat());
    const alone = this.#troubles.map(({ tag }) => tag).filter((tag) => tag.region.depth > 0 && !paired.has(tag));
    const starts = new Map<string, Tag>();
    for (const tag of alone.sort((a, b) => a.span.start - b.span.start)) {
      const start = starts.get(tag.name);
      if (tag.kind === 'start') starts.set(tag.name, tag);
      else if (start?.region.source === tag.region.source && start.region !== tag.region) this.paired(start, tag);
      if (tag.kind === 'end') starts.delete(tag.name);
    }
  }

  /** A stray end tag at the end of an element that is never closed was meant for that element, as is its twin. */
  #withMisnamed(): Trouble[] {
    const isLate = new Set(this.#troubles.filter(({ kind }) => kind === 'late').map(({ tag }) => tag));
    const cutShort = new Map(
      this.#troubles
        .filter(({ kind, tag }) => kind === 'unclosed' && !isLate.has(tag))
        .map((one) => [one.other, one.tag]),
    );
    return this.#troubles.map((trouble, index) => {
      const { kind, tag, other } = trouble;
      const neighbours = [this.#troubles[index - 1], this.#troubles[index + 1]];
      const twin = kind === 'unclosed' ? neighbours.find((one) => one && lacksSlash(one.tag, tag))?.tag : undefined;
      const start = kind === 'stray' && !tag.isVoid ? (cutShort.get(tag) ?? other) : twin;
      if (!start || !this.#unclosed.has(start) || start.isSelfClosed) return trouble;
      this.#join(start, tag);
      return { kind: 'misnamed', tag: start, other: tag };
    });
  }

  #addUnclosed(tag: Tag, by?: Tag): void {
    if (this.#unclosed.has(tag)) return;
    this.#unclosed.add(tag);
    this.#troubles.push({ kind: 'unclosed', tag, other: by });
    if (by?.kind === 'end') this.#cutters.set(by.name, by);
  }

  #join(a: Tag, b: Tag): void {
    const [first, second] = [this.#leaderOf(a), this.#leaderOf(b)];
    if (first !== second) this.#leaders.set(second, first);
  }

  #leaderOf(tag: Tag): Tag {
    let leader = tag;
    while (this.#leaders.has(leader)) leader = this.#leaders.get(leader)!;
    if (leader !== tag) this.#leaders.set(tag, leader);
    return leader;
  }
}

/** As in `<b>text<b>`. */
function lacksSlash(first: Tag, second: Tag): boolean {
  if (first.name !== second.name || first.region !== second.region) return false;
  const { text } = first.region.source;
  return text[second.span.end] === '>' && /^[^<\n]*>[^<\n]+$/.test(text.slice(first.span.end, second.span.start));
}

function needsEnd({ name }: Tag): boolean {
  return !OPTIONAL_END.has(name);
}
