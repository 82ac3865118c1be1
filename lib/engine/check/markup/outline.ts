import type { LinkedView } from '../../../compiler/steps';
import type { Source, Span } from '../../../errors/source';

/** The elements of a template, without its text and values. */
export type Outline = ReadonlyArray<Tag | Choice | Inclusion>;

/** A template, or the body of one of its blocks. */
export interface Region {
  readonly source: Source;
  readonly depth: number;
  readonly isLoop: boolean;
}

export interface Tag {
  readonly kind: 'start' | 'end';
  readonly name: string;
  readonly span: Span;
  readonly region: Region;
  /** That of its line, which tells which tags the author meant as a pair. */
  readonly indent: number;
  /** An HTML element, written as if `/>` closed it. */
  readonly isSelfClosed: boolean;
  readonly isVoid: boolean;
}

/** A condition, or a block that may print nothing. Choices with one `test` go the same way. */
export interface Choice {
  readonly kind: 'choice';
  readonly test: string;
  readonly yes: Outline;
  readonly no: Outline;
}

export interface Inclusion {
  readonly kind: 'inclusion';
  readonly view: LinkedView;
}

export function tagsIn(outline: Outline): Tag[] {
  return outline.flatMap((item) =>
    item.kind === 'choice' ? [...tagsIn(item.yes), ...tagsIn(item.no)] : item.kind === 'inclusion' ? [] : [item],
  );
}

/** The outline with each tag and inclusion replaced, and without the choices that are then empty. */
export function mapOutline(outline: Outline, map: (item: Tag | Inclusion) => Outline): Outline {
  return outline.flatMap((item) => {
    if (item.kind !== 'choice') return map(item);
    const [yes, no] = [mapOutline(item.yes, map), mapOutline(item.no, map)];
    return yes.length + no.length > 0 ? [{ ...item, yes, no }] : [];
  });
}

/** How much it looks as if two tags were written as a pair. */
export function affinity(start: Tag, end: Tag): number {
  if (start.isSelfClosed) return -1;
  if (start.region.source !== end.region.source) return 0;
  return 1 + (start.region === end.region ? 2 : 0) + (start.indent === end.indent ? 1 : 0);
}
