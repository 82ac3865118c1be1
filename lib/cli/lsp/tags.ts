import type { Span } from '../../errors/source';
import type { Syntax } from '../../syntax/parse';

/** A tag as it is written, which may be unfinished. The parsers give up on too many of those to serve a cursor. */
export interface WrittenTag {
  readonly sigil: string;
  /** Its first word. */
  readonly head: Span & { readonly text: string };
  /** Where what stands between its braces ends. */
  readonly end: number;
}

const IN_BRACES =
  /\{\{!--[^]*?--\}\}|\{\{\s*![^]*?(?:\}\}|$)|\{\{=\}\}[^]*?(?:\{\{\/=\}\}|$)|\{\{(\{?[ \t]*(?:else\s+(?=[#^]))?([#^*@/><$%&]?)[ \t]*)([^\s{}<>"']*)((?:=\s*"[^"{}]*"|[^{}<>])*)/g;
const IN_ATTRIBUTE = /(\sdata-curly[\w:-]*\s*=\s*["']\s*([><$%]?)\s*)([^\s"'<>]*)([^"'<>]*)/g;

export function tagsIn(text: string, syntax: Syntax): WrittenTag[] {
  const isNatural = syntax === 'natural';
  return [...text.matchAll(isNatural ? IN_ATTRIBUTE : IN_BRACES)].flatMap((match) => {
    const [whole, lead, sigil, head] = match;
    if (lead === undefined || (syntax === 'curly' && lead.startsWith('{'))) return [];
    const start = match.index + lead.length + (isNatural ? 0 : 2);
    // The one closing tag of a chain names its first test.
    const own = lead.includes('else') ? `else${sigil}` : sigil;
    return [{ sigil: own, head: { start, end: start + head.length, text: head }, end: match.index + whole.length }];
  });
}

export function tagAt(tags: readonly WrittenTag[], offset: number): WrittenTag | undefined {
  return tags.find(({ head, end }) => head.start <= offset && offset <= end);
}

/** The blocks that are left open, from the outside in, and the closing tag of each other. */
export function pairsOf(tags: readonly WrittenTag[]): { open: WrittenTag[]; closing: Map<WrittenTag, WrittenTag> } {
  const open: WrittenTag[] = [];
  const closing = new Map<WrittenTag, WrittenTag>();
  const nameOf = ({ head }: WrittenTag): string => head.text.replace('?', '');
  for (const tag of tags) {
    if (/^[#^*@<$%]$/.test(tag.sigil)) open.push(tag);
    const index = tag.sigil === '/' ? open.findLastIndex((one) => nameOf(one) === nameOf(tag)) : -1;
    if (index >= 0) closing.set(open.splice(index)[0], tag);
  }
  return { open, closing };
}
