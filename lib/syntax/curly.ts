import { quote, type Report } from '../errors/diagnostic';
import type { Span } from '../errors/source';
import { scanCurly, withoutTagLines, type CurlyTag, type CurlyToken } from './curly-scanner';
import { INDEX_HINT, continuedAs, handlebarsBlock } from './habits';
import { reportNesting, withinContexts, type TagReader } from './tag';
import type { TagCount } from './tag-count';
import type { Block, Conditional, Named, Node } from './tree';

interface OpenBlock {
  readonly head: string;
  readonly sigil: string;
  readonly span: Span;
  /** Missing where the opening tag was faulty. The block is still matched, so that one fault is reported once. */
  readonly node: Node | undefined;
  readonly depth: number;
  into: Node[];
  /** The contexts of a shorthand, from the outermost in. */
  contexts?: Block[];
  isInChain?: boolean;
  /** How often what goes `into` it is compiled. */
  copies: number;
}

/** Parses Curly syntax. It goes on after a fault, so that all are reported together. */
export function parseCurly(report: Report, nesting: number, tags: TagCount, trims: boolean): Node[] {
  const tokens = scanCurly(report, tags);
  return new CurlyParser(report, nesting, tags).parse(trims ? withoutTagLines(report.source.text, tokens) : tokens);
}

class CurlyParser {
  readonly #root: Node[] = [];
  readonly #open: OpenBlock[] = [];
  #isTooDeep = false;

  constructor(
    private readonly report: Report,
    private readonly nesting: number,
    private readonly tags: TagCount,
  ) {}

  parse(tokens: Iterable<CurlyToken>): Node[] {
    for (const token of tokens) {
      for (let copy = this.#open.at(-1)?.copies ?? 1; copy > 1; copy--) this.tags.add(token.start, token.end);
      if (token.kind === 'tag') this.#tag(token);
      else if (token.kind === 'text') this.#text(token);
      if (this.#isTooDeep) return [];
      if (this.report.isFull) break;
    }
    this.#reportUnclosed(this.#open);
    return this.#root;
  }

  #text({ start, end }: Span): void {
    if (start < end) this.#add({ kind: 'text', text: this.report.source.text.slice(start, end), span: { start, end } });
  }

  #add(node: Node): void {
    (this.#open.at(-1)?.into ?? this.#root).push(node);
  }

  #tag({ sigil, reader: tag, start, end }: CurlyTag): void {
    const span = { start, end };
    if (sigil === '/') this.#close(tag, span);
    else if (sigil === '' && tag.head === 'else') this.#else(tag, span);
    else if (sigil === '') this.#print(tag);
    else if (sigil === '>' || sigil === '<') this.#include(sigil, tag, span);
    else if (sigil === '$' || sigil === '%') this.#named(sigil, tag, span);
    else this.#block(sigil, tag, span);
  }

  #print(tag: TagReader): void {
    const spelling = tag.spelling();
    if (!spelling || this.#depthAfter(spelling.contexts.length, tag.headSpan) === undefined) return;
    this.#add(withinContexts(spelling.contexts, { kind: 'print', value: spelling.value, span: spelling.value.span }));
  }

  #block(sigil: string, tag: TagReader, span: Span): void {
    const habit = sigil === '#' ? handlebarsBlock(tag.head, tag.rest) : undefined;
    if (habit) this.report.add(span, 'syntax', `{{#${tag.head}}} is Handlebars, not Curly.`, `Write ${habit}.`);
    const spelling = habit ? undefined : tag.spelling();
    if (!spelling) return this.#push(sigil, tag, span, undefined, []);
    const { contexts, value } = spelling;
    const isConditional = sigil === '#' || sigil === '^';
    if (isConditional && !tag.head.includes('?')) {
      const hint = `Write {{${sigil}${tag.head}?}} to test it, {{*${tag.head}}} to repeat for a list, or {{@${tag.head}}} to enter an object.`;
      this.report.add(tag.headSpan, 'syntax', 'The name in a conditional ends with a question mark.', hint);
      return this.#push(sigil, tag, span, undefined, []);
    }
    if (!isConditional && value.kind === 'position') {
      this.report.add(tag.headSpan, 'syntax', `${quote(tag.head)} is a test.`, `Write {{#${tag.head}}}.`);
      return this.#push(sigil, tag, span, undefined, []);
    }
    const node: Conditional | Block = isConditional
      ? { kind: 'conditional', test: value, isInverted: sigil === '^', body: [], span: value.span }
      : {
          kind: sigil === '*' ? 'collection' : 'context',
          value,
          seesOuter: contexts.length > 0,
          body: [],
          span: value.span,
        };
    this.#push(sigil, tag, span, node, node.body, contexts.length);
    if (this.#isTooDeep) return;
    let outer = withinContexts(contexts, node);
    (this.#open.at(-2)?.into ?? this.#root).push(outer);
    for (const opened = (this.#open.at(-1)!.contexts = [] as Block[]); outer !== node; outer = (outer as Block).body[0])
      opened.push(outer as Block);
  }

  #include(sigil: string, tag: TagReader, span: Span): void {
    if (tag.head === '')
      this.report.add(span, 'syntax', 'This tag names no view.', `Write {{${sigil} posts/comment}}.`);
    const attributes = tag.head === '' ? undefined : tag.attributes(true);
    const body = sigil === '<' ? [] : undefined;
    const node: Node | undefined = attributes && {
      kind: 'include',
      view: tag.head,
      attributes,
      body,
      span: tag.headSpan,
    };
    if (node) this.#add(node);
    if (body) this.#push(sigil, tag, span, node, body);
  }

  #named(sigil: string, tag: TagReader, span: Span): void {
    const kind = sigil === '$' ? 'fill' : 'fragment';
    const isDeferred = kind === 'fragment' && tag.rest === 'defer';
    const node: Node = { kind, name: tag.head, isDeferred, body: [], span: tag.headSpan };
    const isWell = /^[\p{L}\p{M}\p{N}_.-]+$/u.test(tag.head) && (tag.rest === '' || isDeferred);
    if (isWell) this.#add(node);
    else
      this.report.add(
        span,
        'syntax',
        `This tag takes one name and nothing else${kind === 'fragment' ? ' but `defer`' : ''}.`,
        `Write {{${sigil}name}}, with letters, digits, _ and -.`,
      );
    this.#push(sigil, tag, span, isWell ? node : undefined, node.body);
  }

  #push(sigil: string, tag: TagReader, span: Span, node: Node | undefined, into: Node[], contexts = 0): void {
    const depth = this.#depthAfter(contexts + 1, span);
    if (depth !== undefined)
      this.#open.push({ head: tag.head, sigil, span, node, depth, into, copies: this.#open.at(-1)?.copies ?? 1 });
  }

  #depthAfter(levels: number, span: Span): number | undefined {
    const depth = (this.#open.at(-1)?.depth ?? 0) + levels;
    if (depth <= this.nesting) return depth;
    reportNesting(this.report, span, this.nesting);
    this.#isTooDeep = true;
    return undefined;
  }

  #else(tag: TagReader, span: Span): void {
    const block = this.#open.at(-1);
    const [, sigil] = /^([#^]?)/.exec(tag.rest)!;
    if (tag.rest !== '' && sigil === '') {
      const hint = `Write {{else ${continuedAs(tag.rest)}}}, or {{else}} alone.`;
      return this.report.add(span, 'syntax', 'Only a conditional can follow `else`.', hint);
    }
    if (block && !block.node) return;
    const node = block?.node;
    if (!takesElse(node)) {
      return this.report.add(
        span,
        'unexpected-tag',
        '{{else}} stands outside a conditional, collection or context.',
        block?.sigil === '%' ? `For a placeholder, write {{%${block.head} defer}}.` : 'Move it into one, or remove it.',
      );
    }
    if (node.otherwise)
      this.report.add(span, 'unexpected-tag', 'This block already has an {{else}}.', 'Remove one of them.');
    block!.into = node.otherwise ??= [];
    if (sigil !== '' || block!.isInChain) goOnWithoutContexts(block!, node);
    if (sigil !== '') this.#continue(block!, sigil, tag.afterSigil(), span);
  }

  /** `{{else #other?}}` opens a conditional in the else branch, which the closing tag of the first one ends. */
  #continue(first: OpenBlock, sigil: string, tag: TagReader, span: Span): void {
    this.#block(sigil, tag, span);
    if (this.#isTooDeep) return;
    const next = this.#open.pop()!;
    this.#open[this.#open.length - 1] = {
      ...next,
      head: first.head,
      sigil: first.sigil,
      span: first.span,
      isInChain: true,
    };
  }

  #close(tag: TagReader, span: Span): void {
    const index = this.#open.findLastIndex(({ head }) => sameName(head, tag.head));
    if (index >= 0) return this.#reportUnclosed(this.#open.splice(index).slice(1));
    const innermost = this.#open.pop();
    if (innermost && !innermost.node) return;
    if (!innermost) {
      return this.report.add(
        span,
        'unexpected-tag',
        `${quote(`{{/${tag.head}}}`)} closes nothing.`,
        'Remove it, or open the block before it.',
      );
    }
    const { line } = this.report.source.positionOf(innermost.span.start);
    const message = `${quote(`{{/${tag.head}}}`)} does not match ${quote(`{{${innermost.sigil}${innermost.head}}}`)} of line ${line}.`;
    this.report.add(span, 'unexpected-tag', message, `Write ${quote(`{{/${innermost.head}}}`)}.`);
  }

  #reportUnclosed(blocks: readonly OpenBlock[]): void {
    for (const { sigil, head, span } of blocks) {
      this.report.add(
        span,
        'unclosed-block',
        `${quote(`{{${sigil}${head}}}`)} is never closed.`,
        sigil + head === '@index' ? INDEX_HINT : `End it with ${quote(`{{/${head}}}`)}.`,
      );
    }
  }
}

function takesElse(node: Node | undefined): node is Conditional | Block | Named {
  if (node?.kind === 'fragment') return node.isDeferred ?? false;
  return node?.kind === 'conditional' || node?.kind === 'collection' || node?.kind === 'context';
}

/** The rest of a chain is also reached where a context of `{{#user:admin?}}` has no value. */
function goOnWithoutContexts(block: OpenBlock, node: Node & { otherwise?: Node[] }): void {
  const nodes = [...(block.contexts ?? []), node];
  nodes.forEach((one, contextsSkipped) => Object.assign(one, { otherwise: node.otherwise, contextsSkipped }));
  block.copies *= nodes.length;
}

/** `locale?.en` and `locale.en?` are one name. */
function sameName(a: string, b: string): boolean {
  return a === b || (a.includes('?') && b.includes('?') && a.replace('?', '') === b.replace('?', ''));
}
