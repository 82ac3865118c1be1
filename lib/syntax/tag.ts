import { quote, type Report } from '../errors/diagnostic';
import type { Span } from '../errors/source';
import type { TagCount } from './tag-count';
import type { Attribute, Block, Expression, Node, Reference } from './tree';

/** What stands in a tag after its sigil. `author:company:name` has the contexts `author` and `company`. */
export interface Spelling {
  readonly contexts: readonly Reference[];
  readonly value: Expression;
}

const NAME = /^[\p{L}\p{Nl}_$][\p{L}\p{M}\p{N}_$]*$/u;
const COUNTER_HINT = "An item's presenter gets its number, from 1, in a prop such as `commentCounter`.";
const TYPOGRAPHIC_QUOTE = /^[‘’‚“”„«»‹›]/;

/** Reads the inside of a Curly tag. Natural templates spell their attribute values the same way. */
export class TagReader {
  /** The first word, which a closing tag repeats. */
  readonly head: string;
  readonly headSpan: Span;
  readonly #text: string;
  readonly #start: number;
  readonly #report: Report;
  readonly #tags: TagCount;

  /** `start` is the offset of `text` in the source. */
  constructor(text: string, start: number, report: Report, tags: TagCount) {
    const trimmed = text.trimStart();
    const [head] = /^\S*/.exec(trimmed)!;
    const headStart = start + text.length - trimmed.length;
    this.head = head.normalize();
    this.headSpan = { start: headStart, end: headStart + head.length };
    this.#text = trimmed.slice(head.length).trimEnd();
    this.#start = this.headSpan.end;
    this.#report = report;
    this.#tags = tags;
  }

  /** What follows the first word. */
  get rest(): string {
    return this.#text.trim();
  }

  /** A reader of what follows the first word and one sigil. */
  afterSigil(): TagReader {
    const skipped = this.#text.length - this.#text.trimStart().length + 1;
    return new TagReader(this.#text.slice(skipped), this.#start + skipped, this.#report, this.#tags);
  }

  spelling(): Spelling | undefined {
    if (this.rest === 'once' && /^yield\b/.test(this.head)) return this.#yieldOnce();
    const attributes = this.attributes(false);
    const words = this.head.split(':');
    const contexts: Reference[] = [];
    let start = this.headSpan.start;
    for (const word of words.slice(0, -1)) {
      this.#tags.add(start, start + word.length);
      const context = this.#expression(word, start, []);
      if (context?.kind !== 'reference')
        return context && this.#refuse(context.span, `${quote(word)} cannot open a context.`);
      contexts.push(context);
      start += word.length + 1;
    }
    const value = attributes && this.#expression(words[words.length - 1], start, attributes);
    return value && { contexts, value };
  }

  /** With `allowsValues`, an unquoted `@name` stands for the result of a method. */
  attributes(allowsValues: boolean): Attribute[] | undefined {
    const found = new Map<string, Attribute>();
    const pattern = /\s*([\p{L}\p{M}\p{N}_-]*)(=?)(?:"([^"]*)"|'([^']*)'|(\S*))/uy;
    while (pattern.lastIndex < this.#text.length) {
      const [whole, name, equals, double, single, bare] = pattern.exec(this.#text)!;
      const end = this.#start + pattern.lastIndex;
      const span = { start: end - whole.trimStart().length, end };
      this.#tags.add(span.start, end);
      if (name === '' || equals === '' || bare === '') {
        return this.#refuse(
          span,
          `${quote(whole.trim())} is not an attribute.`,
          this.#attributeHint(whole.trim(), name),
        );
      }
      if (bare !== undefined && /^["']/.test(bare)) {
        return this.#refuse(
          span,
          `The quote after ${quote(`${name}=`)} is never closed.`,
          bare.includes('{{')
            ? `Tags do not nest. A partial is passed a method's result as ${name}=@method.`
            : 'Close it before the tag ends. A value cannot contain }}.',
        );
      }
      if (bare !== undefined && TYPOGRAPHIC_QUOTE.test(bare)) {
        return this.#refuse(
          span,
          `The value of ${quote(name)} is in typographic quotes.`,
          `Use straight quotes: ${name}="…".`,
        );
      }
      const isValue = allowsValues && bare?.startsWith('@');
      const value = isValue
        ? this.#expression(bare.slice(1).normalize(), end - bare.length + 1, [])
        : (double ?? single ?? bare);
      if (value === undefined) return undefined;
      // As in Ruby, the last of two attributes of one name wins.
      found.set(name.normalize(), { name: name.normalize(), value, span });
    }
    return [...found.values()];
  }

  #yieldOnce(): Spelling | undefined {
    const value = this.#expression(this.head, this.headSpan.start, []);
    if (value?.kind === 'yield' && value.name !== undefined && !value.isPredicate)
      return { contexts: [], value: { ...value, isOnce: true } };
    return value && this.#refuse(value.span, '`once` is for printing a named block.', 'Write {{yield.name once}}.');
  }

  #attributeHint(written: string, name: string): string {
    if (written.startsWith('|')) return 'There are no filters. Write a method that gives the finished value.';
    const [, identifier] = /^["']([\w.-]{1,80})["']$/.exec(written) ?? [];
    return identifier
      ? `Pass it after a dot: {{${this.head}.${identifier}}}.`
      : `Write ${name || 'name'}=value, with no space around the =.`;
  }

  #expression(word: string, start: number, attributes: readonly Attribute[]): Expression | undefined {
    const span = { start, end: start + word.length };
    if (word.startsWith('@')) return this.#position(word, span, attributes);
    const dot = word.indexOf('.');
    const first = dot < 0 ? word : word.slice(0, dot);
    const name = first.replace(/\?$/, '');
    const identifier = dot < 0 ? undefined : word.slice(dot + 1).replace(/\?$/, '');
    const isPredicate = word.endsWith('?') || first !== name;
    const isItem = word === '.' || word === '.?';
    if (word === '')
      return this.#refuse(
        span,
        'This tag names nothing.',
        'Name a method, as in {{title}}. For a literal {{, write {{{.',
      );
    if (!isItem && (!NAME.test(name) || identifier === '')) {
      const hint = word.startsWith('../')
        ? 'A block sees only its own presenter. Add shows() with the name of the outer prop there.'
        : word.includes(':')
          ? `An attribute takes one method. Put the tag inside {{@${word.split(':')[0]}}}, or add a method that gives the value.`
          : 'A name is made of letters, digits and _. For a literal {{, write {{{.';
      return this.#refuse(span, `${quote(word)} is not the name of a method.`, hint);
    }
    if (!isItem && name !== 'yield') return { kind: 'reference', name, isPredicate, identifier, attributes, span };
    if (attributes.length > 0)
      return this.#refuse(attributes[0].span, `${quote(word)} takes no attributes.`, 'Remove them.');
    return isItem ? { kind: 'item', span } : { kind: 'yield', name: identifier, isPredicate, span };
  }

  #position(word: string, span: Span, attributes: readonly Attribute[]): Expression | undefined {
    const end = word.replace(/^@|\?$/g, '');
    if (end !== 'first' && end !== 'last')
      return this.#refuse(
        span,
        `${quote(word)} is neither \`@first?\` nor \`@last?\`.`,
        `A method is named without the @. ${COUNTER_HINT}`,
      );
    if (attributes.length > 0)
      return this.#refuse(attributes[0].span, `${quote(word)} takes no attributes.`, 'Remove them.');
    return { kind: 'position', end, span };
  }

  #refuse(span: Span, message: string, hint = 'Name a method of the presenter.'): undefined {
    this.#report.add(span, 'syntax', message, hint);
    return undefined;
  }
}

/** Spells out a shorthand: `{{author:name}}` is `{{@author}}{{name}}{{/author}}`. */
export function withinContexts(contexts: readonly Reference[], node: Node): Node {
  const seesOuter = node.kind !== 'print';
  return contexts.reduceRight<Node>(
    (inner, value): Block => ({ kind: 'context', value, seesOuter, body: [inner], span: value.span }),
    node,
  );
}

export function reportNesting(report: Report, span: Span, limit: number): void {
  report.add(
    span,
    'limit-nesting',
    `Blocks are nested more than ${limit} deep.`,
    'Move the inner part to a partial, or raise limits.nesting.',
  );
}
