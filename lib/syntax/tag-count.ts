import type { Span } from '../errors/source';

/** Ends a parse at once, from however deep inside it. */
export class TooManyTags extends Error {
  constructor(readonly span: Span) {
    super();
  }
}

/** Counts the parts of a template that each take memory to compile, before they are built. */
export class TagCount {
  #count = 0;

  constructor(readonly limit: number) {}

  add(start: number, end: number): void {
    if (++this.#count > this.limit) throw new TooManyTags({ start, end });
  }
}
