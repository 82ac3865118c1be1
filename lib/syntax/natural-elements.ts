import type { DefaultTreeAdapterMap, Parser, Token, TreeAdapter } from 'parse5';
import type { Report } from '../errors/diagnostic';
import type { Span } from '../errors/source';
import type { TagCount } from './tag-count';

type Element = DefaultTreeAdapterMap['element'];

export interface WrittenAttribute {
  readonly name: string;
  readonly value: string;
  readonly span: Span;
}

/** An element that carries `data-curly` attributes, with the places of its parts in the source. */
export interface MarkedElement extends Span {
  readonly name: string;
  /** The directives, and the samples that they set. */
  readonly attributes: readonly WrittenAttribute[];
  readonly content: Span;
  readonly isSelfClosed: boolean;
}

export const DIRECTIVE = /^data-curly(?:-|$)/;

/** Building a tree takes time in proportion to its depth for each tag, so the depth is bounded as browsers bound it. */
const DEEPEST_HTML = 512;

/** parse5 compares each attribute of a tag with all before it. */
const MOST_ATTRIBUTES = 1000;
const CHUNK = 16_384;

/** An unclosed `<b>` is opened again in each paragraph after it, so few tags can make very many elements. */
const MOST_REOPENED = 100_000;

class TooMuch extends Error {}

/** The marked elements in source order. A real HTML parser finds them, since it knows where `<li>` and `<p>` end. */
export function findMarkedElements(report: Report, tags: TagCount): MarkedElement[] {
  const { Parser, defaultTreeAdapter } = require('parse5') as typeof import('parse5');
  const { text } = report.source;
  const elements: Element[] = [];
  let depth = 0;
  let created = 0;
  let offset = 0;
  const treeAdapter: TreeAdapter<DefaultTreeAdapterMap> = {
    ...defaultTreeAdapter,
    createElement(...args) {
      const element = defaultTreeAdapter.createElement(...args);
      if (++created > text.length / 2 + MOST_REOPENED) throw new TooMuch('Too many elements are left open.');
      element.attrs.forEach(flattenStrings);
      return element;
    },
    adoptAttributes: () => undefined,
    // Only the places of elements are needed, and moving children about is what makes a large tree slow.
    appendChild: (parent, child) => void (child.parentNode = parent),
    insertBefore: (parent, child) => void (child.parentNode = parent),
    detachNode: (node) => void (node.parentNode = null),
    insertText: () => undefined,
    insertTextBefore: () => undefined,
    // The parser looks among the children for the text that it has just inserted, to note its place.
    getChildNodes: () => [],
    getNodeSourceCodeLocation: (node) => node?.sourceCodeLocation,
    setNodeSourceCodeLocation(node, location) {
      if (!node) return;
      node.sourceCodeLocation = location;
      if (location && 'attrs' in node && node.attrs.some(({ name }) => DIRECTIVE.test(name))) {
        keepOnlyDirectives(node);
        for (const { name } of node.attrs) if (DIRECTIVE.test(name)) tags.add(location.startOffset, location.endOffset);
        elements.push(node);
      }
    },
    onItemPush(element) {
      offset = element.sourceCodeLocation?.startOffset ?? offset;
      if (++depth > DEEPEST_HTML) throw new TooMuch(`Elements are nested more than ${DEEPEST_HTML} deep.`);
    },
    onItemPop: () => void depth--,
  };
  const options = { treeAdapter, sourceCodeLocationInfo: true, scriptingEnabled: false };
  try {
    const parser = /<(?:!doctype|html|head|body)[\s>]/i.test(text)
      ? new Parser(options)
      : Parser.getFragmentParser(null, options);
    for (let from = 0; from < text.length; from += CHUNK) {
      parser.tokenizer.write(text.slice(from, from + CHUNK), from + CHUNK >= text.length);
      compact(parser);
      const { currentToken } = parser.tokenizer as unknown as { currentToken?: Partial<Token.TagToken> | null };
      if ((currentToken?.attrs?.length ?? 0) <= MOST_ATTRIBUTES) continue;
      offset = currentToken!.location!.startOffset;
      throw new TooMuch(`This tag has more than ${MOST_ATTRIBUTES} attributes.`);
    }
  } catch (error) {
    if (!(error instanceof TooMuch)) throw error;
    report.add(
      { start: offset, end: offset + 1 },
      'limit-nesting',
      error.message,
      'Look for a missing end tag or a missing >.',
    );
    return [];
  }
  const byStart = new Map<number, MarkedElement>();
  for (const element of elements) {
    // Repairing misnested tags makes copies of an element. The first is the one that was written.
    const marked = describe(element, text);
    if (marked && !byStart.has(marked.start)) byStart.set(marked.start, marked);
  }
  return [...byStart.values()].sort((a, b) => a.start - b.start);
}

/** Marked elements are kept to the end, and their other attributes are only text. */
function keepOnlyDirectives(element: Element): void {
  // The parser itself asks an open element for its `encoding`.
  element.attrs = element.attrs.filter(({ name }) => DIRECTIVE.test(name) || name === 'encoding');
  const places = element.sourceCodeLocation?.attrs ?? {};
  for (const name of Object.keys(places))
    if (!DIRECTIVE.test(name) && !(`data-curly-${name}` in places)) delete places[name];
}

/** Frees what the parser has piled up for the token that it is in the middle of. */
function compact({ tokenizer, pendingCharacterTokens }: Parser<DefaultTreeAdapterMap>): void {
  const { currentToken, currentAttr, currentCharacterToken } = tokenizer as unknown as Record<
    string,
    Partial<Token.TagToken> | null
  >;
  [currentToken, currentAttr, currentCharacterToken, ...(currentToken?.attrs ?? [])].forEach(flattenStrings);
  // Text in a table is held word by word until it ends, and only the first word can open an element.
  pendingCharacterTokens.splice(1);
}

/** parse5 adds one character at a time, which costs 32 bytes for each until V8 is made to read the string. */
function flattenStrings(holder: object | null): void {
  for (const value of Object.values(holder ?? {})) if (typeof value === 'string') /^/.test(value);
}

function describe({ tagName, attrs, sourceCodeLocation: location }: Element, text: string): MarkedElement | undefined {
  if (!location?.startTag) return undefined;
  const { startTag, endTag } = location;
  const end = Math.max(location.endOffset, startTag.endOffset);
  const values = new Map(attrs.map(({ name, value }) => [name, value]));
  return {
    name: tagName,
    start: startTag.startOffset,
    end,
    content: { start: startTag.endOffset, end: endTag?.startOffset ?? end },
    isSelfClosed: !endTag && text[startTag.endOffset - 2] === '/',
    attributes: Object.entries(location.attrs ?? {})
      .map(([name, { startOffset, endOffset }]) => ({
        name,
        value: values.get(name) ?? '',
        span: { start: startOffset, end: endOffset },
      }))
      .sort((a, b) => a.span.start - b.span.start),
  };
}
