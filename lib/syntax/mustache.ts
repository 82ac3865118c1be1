import { quote, type Report } from '../errors/diagnostic';
import type { Span } from '../errors/source';
import { PRINTING, scanMustache, type TagToken, type TextToken } from './mustache-scanner';
import { reportNesting } from './tag';
import type { TagCount } from './tag-count';
import type { Lookup, Node, Yield } from './tree';

interface OpenSection {
  readonly tag: TagToken;
  readonly body: Node[];
}

export function parseMustache(report: Report, nesting: number, tags: TagCount, isIndented: boolean): Node[] {
  const { text } = report.source;
  const root: Node[] = [];
  const open: OpenSection[] = [];
  const add = (node: Node): void => void (open.at(-1)?.body ?? root).push(node);
  for (const token of scanMustache(report, tags.limit) ?? []) {
    if (token.kind === 'tag') tags.add(token.start, token.end);
    if (token.kind === 'text') (isIndented ? linesOf(text, token, tags) : textOf(text, token)).forEach(add);
    else if (PRINTING.includes(token.sigil)) add(printOf(text, token));
    else if (token.sigil === '>') add(partialOf(token, isIndented));
    else if (token.sigil === '#' || token.sigil === '^') {
      if (open.length >= nesting) {
        reportNesting(report, token, nesting);
        return [];
      }
      open.push({ tag: token, body: [] });
    } else if (token.sigil === '/') {
      const section = open.pop();
      if (section?.tag.name !== token.name) return section ? unclosed(report, section.tag) : unopened(report, token);
      add(sectionOf(text, section, token));
    }
  }
  return open.length > 0 ? unclosed(report, open.at(-1)!.tag) : root;
}

function textOf(source: string, { start, end }: Span): Node[] {
  return start < end ? [{ kind: 'text', text: source.slice(start, end), span: { start, end } }] : [];
}

/** Text with a mark where indentation belongs: before each line that is neither empty nor standalone. */
function linesOf(source: string, { start, end, isCut }: TextToken, tags: TagCount): Node[] {
  const nodes: Node[] = [];
  let position = start;
  for (let at = start; at < (isCut ? end : end + 1) && at < source.length; at++) {
    if ((at > 0 && source[at - 1] !== '\n') || source[at] === '\n') continue;
    tags.add(at, at + 1);
    nodes.push(...textOf(source, { start: position, end: at }));
    nodes.push({ kind: 'indent', isFirstLine: at === 0, span: { start: at, end: at } });
    position = at;
  }
  return [...nodes, ...textOf(source, { start: position, end })];
}

function printOf(source: string, tag: TagToken): Node {
  const name = nameOf(source, tag);
  const value = name.kind === 'yield' ? { ...name, isPredicate: false } : name;
  return { kind: 'print', value, isUnescaped: tag.sigil !== '' && name.kind !== 'yield', span: name.span };
}

function partialOf({ name, indentation, start, end }: TagToken, isIndented: boolean): Node {
  // At the very start of a line, a partial has only the indentation that is handed down to it.
  const own = isIndented || indentation?.text ? indentation : undefined;
  return { kind: 'include', view: name, attributes: [], indentation: own, span: { start, end } };
}

function sectionOf(source: string, { tag, body }: OpenSection, closing: TagToken): Node {
  const name = nameOf(source, tag);
  return tag.sigil === '^' || name.kind === 'yield'
    ? { kind: 'conditional', test: name, isInverted: tag.sigil === '^', body, span: name.span }
    : { kind: 'section', value: name, body, text: source.slice(tag.end, closing.start), span: name.span };
}

function nameOf(source: string, { name: written, start, end }: TagToken): Lookup | Yield {
  const offset = start + source.slice(start, end).indexOf(written);
  const span = { start: offset, end: offset + written.length };
  const [first, ...rest] = written.split('.');
  if (first === 'yield' || first === 'yield?') {
    return {
      kind: 'yield',
      name: rest.length > 0 ? rest.join('.').replace(/\?$/, '') : undefined,
      isPredicate: true,
      span,
    };
  }
  return { kind: 'lookup', path: written === '.' ? [] : first === '' ? [written] : [first, ...rest], span };
}

function unopened(report: Report, tag: TagToken): Node[] {
  const message = `${quote(`{{/${tag.name}}}`)} closes nothing.`;
  report.add(tag, 'unexpected-tag', message, 'Remove it, or open the section before it.');
  return [];
}

function unclosed(report: Report, tag: TagToken): Node[] {
  const habit = /^(if|unless|each|with)\s+(\S{1,80})/.exec(tag.name);
  const hint = habit
    ? `That is Handlebars. Mustache writes {{${habit[1] === 'unless' ? '^' : '#'}${habit[2]}}}…{{/${habit[2]}}}.`
    : `End it with ${quote(`{{/${tag.name}}}`)}.`;
  report.add(tag, 'unclosed-block', `The section ${quote(tag.name)} is never closed.`, hint);
  return [];
}
