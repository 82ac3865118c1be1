/** Offsets into a source's text. `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
  /** Set in Mustache, where one compiled template holds the text of its parents too. */
  readonly source?: Source;
}

export interface Spanned {
  readonly span: Span;
}

export interface Position {
  readonly line: number;
  readonly column: number;
}

const EXCERPT_WIDTH = 160;

/** The text of a template, and the name under which messages refer to it. */
export class Source {
  #lineStarts: number[] | undefined;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  /** Line and column, both counted from 1. */
  positionOf(offset: number): Position {
    const starts = this.#starts();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low] + 1 };
  }

  /** The span's first line with carets under it. A minified line is cut to the part around the span. */
  excerpt(span: Span): string {
    const { line } = this.positionOf(span.start);
    const starts = this.#starts();
    const lineStart = starts[line - 1];
    const lineEnd = starts[line] ?? this.text.length;
    const from = lineEnd - lineStart > EXCERPT_WIDTH ? Math.max(lineStart, span.start - EXCERPT_WIDTH / 2) : lineStart;
    // Control characters would move a terminal's cursor, and tabs would shift the carets.
    const shown = this.text
      .slice(from, Math.min(lineEnd, from + EXCERPT_WIDTH))
      .replace(/\p{Cc}/gu, ' ')
      .trimEnd();
    const indent = span.start - from;
    const width = Math.max(1, Math.min(span.end - span.start, shown.length - indent));
    const gutter = ' '.repeat(String(line).length);
    return `  ${line} | ${shown}\n  ${gutter} | ${' '.repeat(indent)}${'^'.repeat(width)}`;
  }

  #starts(): number[] {
    if (!this.#lineStarts) {
      this.#lineStarts = [0];
      for (const match of this.text.matchAll(/\r\n?|\n/g)) this.#lineStarts.push(match.index + match[0].length);
    }
    return this.#lineStarts;
  }
}
