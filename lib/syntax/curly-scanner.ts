import type { Report } from '../errors/diagnostic';
import type { Span } from '../errors/source';
import { warnOfBackslash, warnOfTripleBraces } from './habits';
import { TagReader } from './tag';
import type { TagCount } from './tag-count';

export interface CurlyTag extends Span {
  readonly kind: 'tag';
  readonly sigil: string;
  readonly reader: TagReader;
}

/** A note prints nothing: it is a comment, or an end of a static passage. */
export type CurlyToken = CurlyTag | (Span & { readonly kind: 'text' | 'note' });

/** A name that runs into one brace or into markup. An identifier may hold nearly anything, so it takes a quote there. */
const CUT_SHORT =
  /\{\{\s{0,9}[#^*@/$%]?(?:[\p{L}\p{N}_:?]{1,80}(?= ?\}(?!\})|["'<>])|[\p{L}\p{N}_:?.]{1,80}(?=\}["']))/uy;

/** Cuts a Curly source into text and tags, as far as it is read. */
export function* scanCurly(report: Report, tags: TagCount): Generator<CurlyToken> {
  const { text } = report.source;
  for (let position = 0; position < text.length;) {
    const start = text.indexOf('{{', position);
    yield { kind: 'text', start: position, end: start < 0 ? text.length : start };
    if (start < 0) return;
    tags.add(start, start + 2);
    if (text[start + 2] === '{') {
      warnOfTripleBraces(report, start);
      yield { kind: 'text', start, end: start + 2 };
      position = start + 3;
      continue;
    }
    const tokens = readTag(report, tags, start);
    yield* tokens;
    position = tokens.at(-1)?.end ?? text.length;
  }
}

/** Gives nothing after a fault that takes the rest of the source with it. */
function readTag(report: Report, tags: TagCount, start: number): CurlyToken[] {
  const { text } = report.source;
  const span = cutShort(report, start) ?? { start, end: text.indexOf('}}', start + 2) + 2 };
  if (span.end < start + 2) {
    const hint = 'End it with }}. For a literal {{, write {{{.';
    report.add({ start, end: start + 2 }, 'syntax', 'This tag is never closed.', hint);
    return [];
  }
  const inside = text.slice(start + 2, span.end).replace(/\}\}?$/, '');
  const [prefix, sigil] = /^\s*([!#^*@/><$%]?)/.exec(inside)!;
  if (sigil === '!') return [{ kind: 'note', start, end: endOfComment(report, span, inside.slice(prefix.length)) }];
  if (inside.trim() === '=') return staticPassage(report, span);
  warnOfBackslash(report, start);
  const reader = new TagReader(inside.slice(prefix.length), start + 2 + prefix.length, report, tags);
  return [{ kind: 'tag', ...span, sigil, reader }];
}

/** `span` reaches to the first `}}`. A later comment stops the search, or a lone `{{!--` could take in half a page. */
function endOfComment(report: Report, span: Span, inside: string): number {
  if (!inside.includes('{{')) return span.end;
  const ends = /--\}\}|\{\{!/g;
  ends.lastIndex = span.end - inside.length;
  if (inside.startsWith('--') && ends.exec(report.source.text)?.[0] === '--}}') return ends.lastIndex;
  const hint = 'To comment out tags, write {{!-- … --}}, with no other comment inside.';
  report.warn(span, 'syntax', 'This comment ends at the first }}, and what follows is printed.', hint);
  return span.end;
}

function staticPassage(report: Report, opening: Span): CurlyToken[] {
  const ends = /\{\{\s*\/\s*=\s*\}\}/g;
  ends.lastIndex = opening.end;
  const closing = ends.exec(report.source.text);
  if (!closing) {
    report.add(opening, 'unclosed-block', '`{{=}}` is never closed.', 'End it with `{{/=}}`.');
    return [];
  }
  return [
    { kind: 'note', ...opening },
    { kind: 'text', start: opening.end, end: closing.index },
    { kind: 'note', start: closing.index, end: ends.lastIndex },
  ];
}

/** A tag that lacks a closing brace ends after its name, or it would take in the markup up to the next `}}`. */
function cutShort(report: Report, start: number): Span | undefined {
  const { text } = report.source;
  CUT_SHORT.lastIndex = start;
  const [opening] = CUT_SHORT.exec(text) ?? [];
  if (opening === undefined) return undefined;
  const [brace] = /^(?: ?\})?/.exec(text.slice(CUT_SHORT.lastIndex, CUT_SHORT.lastIndex + 2))!;
  const span = { start, end: CUT_SHORT.lastIndex + brace.length };
  // A stray character in a tag that does end is a fault of the name.
  if (!brace && /^[^{}]{0,200}\}\}/.test(text.slice(span.end, span.end + 202))) return undefined;
  const message = brace ? 'This tag ends with one brace, and needs two.' : 'This tag is never closed.';
  report.add(span, 'syntax', message, `Write ${opening}}}. For a literal {{, write {{{.`);
  return span;
}

/** The tokens without the text of each line that holds only block tags and comments. */
export function* withoutTagLines(source: string, tokens: Iterable<CurlyToken>): Generator<CurlyToken> {
  const isSilent = (token: CurlyToken): boolean => {
    if (token.kind !== 'tag') return token.kind === 'note' || /^[ \t\r\n]*$/.test(source.slice(token.start, token.end));
    return token.sigil === '' ? token.reader.head === 'else' : token.sigil !== '>';
  };
  const kept = (line: CurlyToken[]): CurlyToken[] => {
    const others = line.filter(({ kind }) => kind !== 'text');
    return others.length > 0 && line.every(isSilent) ? others : line;
  };
  let line: CurlyToken[] = [];
  for (const token of tokens) {
    const text = token.kind === 'text' ? source.slice(token.start, token.end) : '';
    if (!text.includes('\n')) {
      line.push(token);
      continue;
    }
    const [second, last] = [token.start + text.indexOf('\n') + 1, token.start + text.lastIndexOf('\n') + 1];
    yield* kept([...line, { kind: 'text', start: token.start, end: second }]);
    yield { kind: 'text', start: second, end: last };
    line = [{ kind: 'text', start: last, end: token.end }];
  }
  yield* kept(line);
}
