import type { Report } from '../errors/diagnostic';
import type { Span } from '../errors/source';
import type { Indentation } from './tree';

const SIGILS = ['#', '^', '/', '>', '{', '&', '=', '!'] as const;

type Sigil = (typeof SIGILS)[number] | '';

/** A line with one of these is never standalone. */
export const PRINTING: readonly Sigil[] = ['', '{', '&'];

export interface TagToken extends Span {
  readonly kind: 'tag';
  readonly sigil: Sigil;
  readonly name: string;
  /** For the first tag of a line: the width of what stands before it. */
  readonly indentation: Indentation | undefined;
}

/** What lies between two tags, less the white space of standalone lines. It may be empty. */
export interface TextToken {
  readonly kind: 'text';
  readonly start: number;
  end: number;
  /** The line on which it ended was standalone. */
  isCut: boolean;
}

export type Token = TagToken | TextToken;

/** Cuts a Mustache source into text and tags, in one pass that ends after too many. Gives nothing after a fault. */
export function scanMustache(report: Report, mostTags: number): Token[] | undefined {
  return new Scanner(report, mostTags).scan();
}

interface Line {
  readonly start: number;
  readonly texts: TextToken[];
  hasTag: boolean;
  prints: boolean;
}

class Scanner {
  readonly #tokens: Token[] = [];
  readonly #text: string;
  #count = 0;
  #opener = '{{';
  #closer = '}}';
  #line: Line = { start: 0, texts: [], hasTag: false, prints: false };

  constructor(
    private readonly report: Report,
    private readonly mostTags: number,
  ) {
    this.#text = report.source.text;
  }

  scan(): Token[] | undefined {
    let position = 0;
    for (let start; (start = this.#text.indexOf(this.#opener, position)) >= 0;) {
      this.#addText(position, start);
      const tag = this.#readTag(start);
      if (!tag || (tag.sigil === '=' && !this.#setDelimiters(tag))) return undefined;
      this.#tokens.push(tag);
      // The parser counts, so that it can first tell of a fault that stands earlier.
      if (++this.#count > this.mostTags) return this.#tokens;
      this.#line.hasTag = true;
      this.#line.prints ||= PRINTING.includes(tag.sigil);
      position = tag.end;
    }
    this.#addText(position, this.#text.length);
    this.#cutIfStandalone();
    return this.#tokens;
  }

  #addText(from: number, end: number): void {
    const text = this.#text.slice(from, end);
    const lastLine = text.lastIndexOf('\n') + 1;
    let start = from;
    if (lastLine > 0) {
      const secondLine = text.indexOf('\n') + 1;
      this.#line.prints ||= /\S/.test(text.slice(0, secondLine));
      if (this.#cutIfStandalone()) start += secondLine;
      this.#line = { start: from + lastLine, texts: [], hasTag: false, prints: false };
    }
    const token: TextToken = { kind: 'text', start, end, isCut: false };
    this.#line.prints ||= /\S/.test(text.slice(lastLine));
    this.#line.texts.push(token);
    this.#tokens.push(token);
  }

  #cutIfStandalone(): boolean {
    const { start, texts, hasTag, prints } = this.#line;
    if (!hasTag || prints) return false;
    for (const token of texts) Object.assign(token, { end: Math.max(token.start, start), isCut: true });
    return true;
  }

  #readTag(start: number): TagToken | undefined {
    const text = this.#text;
    const space = /\s*/y;
    space.lastIndex = start + this.#opener.length;
    space.test(text);
    const sigil = SIGILS.find((one) => one === text[space.lastIndex]) ?? '';
    const nameStart = space.lastIndex + sigil.length;
    const nameEnd = text.indexOf(sigil === '=' ? '=' : sigil === '{' ? `}${this.#closer}` : this.#closer, nameStart);
    const close = nameEnd < 0 ? -1 : text.indexOf(this.#closer, nameEnd + (sigil === '=' || sigil === '{' ? 1 : 0));
    if (close < 0) {
      const hint = `End it with ${sigil === '{' ? '}' : sigil === '=' ? '=' : ''}${this.#closer.slice(0, 80)}.`;
      this.report.add({ start, end: start + this.#opener.length }, 'syntax', 'This tag is never closed.', hint);
      return undefined;
    }
    const name = text.slice(nameStart, nameEnd).trim();
    const indentation = sigil === '>' ? this.#indentationAt(start) : undefined;
    return { kind: 'tag', sigil, name, indentation, start, end: close + this.#closer.length };
  }

  #indentationAt(offset: number): Indentation | undefined {
    const { start, hasTag, prints } = this.#line;
    if (hasTag) return undefined;
    const before = this.#text.slice(start, offset);
    const text = before.replace(/[^\S \t]+/g, '').replace(/\S+/g, (word) => ' '.repeat(word.length));
    return { text, skipsFirstLine: prints };
  }

  #setDelimiters(tag: TagToken): boolean {
    const delimiters = tag.name.split(/\s+/, 2);
    if (delimiters.length === 2) [this.#opener, this.#closer] = delimiters;
    else {
      const hint = 'Give two delimiters with a space between them: {{=<% %>=}}.';
      this.report.add(tag, 'syntax', 'These delimiters cannot be used.', hint);
    }
    return delimiters.length === 2;
  }
}
