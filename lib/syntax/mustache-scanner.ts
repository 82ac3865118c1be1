import type { Report } from '../errors/diagnostic';
import type { Span } from '../errors/source';
import { inheritancePairs } from './mustache-pairs';
import type { Indentation } from './tree';

const SIGILS = ['#', '^', '/', '>', '{', '&', '=', '!'] as const;

type Sigil = (typeof SIGILS)[number] | '' | '<' | '$';

/** To JavaScript U+FEFF is white space too, but it is no indentation. */
const VISIBLE = /[\S\uFEFF]/;
const REST_IS_BLANK = /[ \t]*(?:\r?\n|$)/y;

/** A line with one of these is never standalone. */
export const PRINTING: readonly Sigil[] = ['', '{', '&'];

export interface TagToken extends Span {
  readonly kind: 'tag';
  readonly sigil: Sigil;
  readonly name: string;
  /** For the first tag of a line: the width of what stands before it. */
  indentation: Indentation | undefined;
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
    const tags = this.#readTags();
    if (!tags) return undefined;
    const pairs = inheritancePairs(tags);
    for (const tag of pairs.values()) Object.assign(tag, { sigil: tag.name[0], name: tag.name.slice(1).trim() });
    const textBefore = new Map<TagToken, TextToken>();
    let position = 0;
    for (const tag of tags) {
      this.#addText(position, tag.start);
      textBefore.set(tag, this.#line.texts.at(-1)!);
      if (['>', '<', '$'].includes(tag.sigil)) tag.indentation = this.#indentationAt(tag.start);
      this.#tokens.push(tag);
      const opening = pairs.get(tag);
      // A block that opens and closes on one line stands there like a value.
      const isInline = opening?.sigil === '$' && opening.start >= this.#line.start;
      this.#line.hasTag = true;
      this.#line.prints ||= isInline || PRINTING.includes(tag.sigil);
      if (opening?.sigil === '<') this.#closeParent(opening, textBefore.get(opening)!, tag);
      position = tag.end;
    }
    // The parser counts, so that it can first tell of a fault that stands earlier.
    if (tags.length > this.mostTags) return this.#tokens;
    this.#addText(position, this.#text.length);
    this.#cutIfStandalone();
    return this.#tokens;
  }

  #readTags(): TagToken[] | undefined {
    const tags: TagToken[] = [];
    for (
      let start;
      tags.length <= this.mostTags && (start = this.#text.indexOf(this.#opener, tags.at(-1)?.end)) >= 0;
    ) {
      const tag = this.#readTag(start);
      if (!tag || (tag.sigil === '=' && !this.#setDelimiters(tag))) return undefined;
      tags.push(tag);
    }
    return tags;
  }

  /** A parent is standalone if nothing stands before its first tag or after its last, whatever lies between them. */
  #closeParent(opening: TagToken, before: TextToken, closing: TagToken): void {
    const { indentation } = opening;
    REST_IS_BLANK.lastIndex = closing.end;
    if (indentation && !indentation.skipsFirstLine && REST_IS_BLANK.test(this.#text)) {
      Object.assign(before, { end: Math.max(before.start, opening.start - indentation.text.length), isCut: true });
      if (this.#line.prints) this.#line = { start: closing.end, texts: [], hasTag: true, prints: false };
    } else if (!before.isCut) opening.indentation = undefined;
  }

  #addText(from: number, end: number): void {
    const text = this.#text.slice(from, end);
    const lastLine = text.lastIndexOf('\n') + 1;
    let start = from;
    if (lastLine > 0) {
      const secondLine = text.indexOf('\n') + 1;
      this.#line.prints ||= VISIBLE.test(text.slice(0, secondLine));
      if (this.#cutIfStandalone()) start += secondLine;
      this.#line = { start: from + lastLine, texts: [], hasTag: false, prints: false };
    }
    const token: TextToken = { kind: 'text', start, end, isCut: false };
    this.#line.prints ||= VISIBLE.test(text.slice(lastLine));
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
    return { kind: 'tag', sigil, name, indentation: undefined, start, end: close + this.#closer.length };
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
