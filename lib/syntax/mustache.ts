import { quote, type Report } from '../errors/diagnostic';
import type { Source, Span } from '../errors/source';
import { PRINTING, scanMustache, type TagToken, type TextToken } from './mustache-scanner';
import { reportNesting } from './tag';
import type { TagCount } from './tag-count';
import type { Lookup, Node, Overridable, Parent, Yield } from './tree';

interface OpenSection {
  readonly tag: TagToken;
  readonly body: Node[];
}

export function parseMustache(report: Report, nesting: number, tags: TagCount, isIndented: boolean): Node[] {
  const { source } = report;
  const root: Node[] = [];
  const open: OpenSection[] = [];
  const add = (node: Node): void => void (open.at(-1)?.body ?? root).push(node);
  for (const token of scanMustache(report, tags.limit) ?? []) {
    if (token.kind === 'tag' && token.sigil === '') warnOfHabits(report, token, open.at(-1)?.tag);
    if (token.kind === 'tag') tags.add(token.start, token.end);
    if (token.kind === 'text') (isIndented ? linesOf(source, token, tags) : textOf(source, token)).forEach(add);
    else if (PRINTING.includes(token.sigil)) add(printOf(source, token));
    else if (token.sigil === '>') add(partialOf(source, token, isIndented));
    else if (['#', '^', '<', '$'].includes(token.sigil)) {
      if (open.length >= nesting) {
        reportNesting(report, token, nesting);
        return [];
      }
      open.push({ tag: token, body: [] });
    } else if (token.sigil === '/') {
      const section = open.pop();
      if (section?.tag.sigil === '<') add(parentOf(source, section));
      else if (section?.tag.sigil === '$') add(blockOf(source, section));
      else if (section?.tag.name !== token.name)
        return section ? unclosed(report, section.tag) : unopened(report, token);
      else add(sectionOf(source, section, token));
    }
  }
  return open.length > 0 ? unclosed(report, open.at(-1)!.tag) : root;
}

function textOf(source: Source, { start, end }: Span): Node[] {
  return start < end ? [{ kind: 'text', text: source.text.slice(start, end), span: { start, end, source } }] : [];
}

/** Text with a mark where indentation belongs: before each line that is neither empty nor standalone. */
function linesOf(source: Source, { start, end, isCut }: TextToken, tags: TagCount): Node[] {
  const nodes: Node[] = [];
  const { text } = source;
  let position = start;
  for (let at = start; at < (isCut ? end : end + 1) && at < text.length; at++) {
    if ((at > 0 && text[at - 1] !== '\n') || text[at] === '\n') continue;
    tags.add(at, at + 1);
    nodes.push(...textOf(source, { start: position, end: at }));
    nodes.push({ kind: 'indent', isFirstLine: at === 0, span: { start: at, end: at, source } });
    position = at;
  }
  return [...nodes, ...textOf(source, { start: position, end })];
}

function printOf(source: Source, tag: TagToken): Node {
  const name = nameOf(source, tag);
  const value = name.kind === 'yield' ? { ...name, isPredicate: false } : name;
  return { kind: 'print', value, isUnescaped: tag.sigil !== '' && name.kind !== 'yield', span: name.span };
}

function partialOf(source: Source, tag: TagToken, isIndented: boolean): Node {
  const { name, indentation, start, end } = tag;
  if (name.startsWith('*')) return parentOf(source, { tag, body: [] });
  // At the very start of a line, a partial has only the indentation that is handed down to it.
  const own = isIndented || indentation?.text ? indentation : undefined;
  return { kind: 'include', view: name, attributes: [], indentation: own, span: { start, end, source } };
}

function parentOf(source: Source, { tag, body }: OpenSection): Parent {
  const { name, indentation, start, end } = tag;
  const view = name.startsWith('*') ? lookupOf(source, { ...tag, name: name.slice(1).trim() }) : name;
  const overrides = body.filter((node) => node.kind === 'overridable');
  return { kind: 'parent', view, overrides, indentation, span: { start, end, source } };
}

function blockOf(source: Source, { tag, body }: OpenSection): Overridable {
  const { name, indentation, start, end } = tag;
  const nextLine = /[ \t]*\r?\n(?:[ \t]*\r?\n)*([ \t]*)/y;
  nextLine.lastIndex = end;
  const below = body[0]?.kind === 'text' && body[0].span.start === end ? undefined : nextLine.exec(source.text)?.[1];
  const margin = below ?? (indentation?.skipsFirstLine === false ? indentation.text : '');
  return { kind: 'overridable', name, body, startsLine: below !== undefined, margin, span: { start, end, source } };
}

function sectionOf(source: Source, { tag, body }: OpenSection, closing: TagToken): Node {
  const name = nameOf(source, tag);
  return tag.sigil === '^' || name.kind === 'yield'
    ? { kind: 'conditional', test: name, isInverted: tag.sigil === '^', body, span: name.span }
    : { kind: 'section', value: name, body, text: source.text.slice(tag.end, closing.start), span: name.span };
}

function lookupOf(source: Source, { name, start, end }: TagToken): Lookup {
  const offset = start + source.text.slice(start, end).indexOf(name);
  const path = name === '.' ? [] : name.startsWith('.') ? [name] : name.split('.');
  return { kind: 'lookup', path, span: { start: offset, end: offset + name.length, source } };
}

function nameOf(source: Source, tag: TagToken): Lookup | Yield {
  const value = lookupOf(source, tag);
  const [first, ...rest] = value.path;
  if (first !== 'yield' && first !== 'yield?') return value;
  const slot = rest.join('.');
  return {
    kind: 'yield',
    name: rest.length > 0 ? slot.replace(/\?$| +once$/, '') : undefined,
    isOnce: slot.endsWith(' once'),
    isPredicate: true,
    asData: tag.name.includes('?') ? undefined : { value, isUnescaped: tag.sigil !== '' },
    span: value.span,
  };
}

/** These tags are names like any other, and so print nothing. */
function warnOfHabits(report: Report, tag: TagToken, around: TagToken | undefined): void {
  if (/^else(?:\s|$)/.test(tag.name) && (around?.sigil === '#' || around?.sigil === '^')) {
    const name = around.name.slice(0, 80);
    const hint = `End the section, and open its opposite: {{/${name}}}{{${around.sigil === '#' ? '^' : '#'}${name}}}. For a value called else, write {{#else}}{{.}}{{/else}}.`;
    report.warn(
      tag,
      'syntax',
      'Mustache has no {{else}}, so what stands before it and after it is printed together.',
      hint,
    );
  } else if (tag.name.startsWith('<')) {
    const hint = `End it with ${quote(`{{/${tag.name.slice(1).trim()}}}`)}.`;
    report.warn(tag, 'syntax', 'This parent is never closed, so it is read as the name of a value.', hint);
  } else if (tag.name.startsWith('$') && around?.sigil === '<') {
    const hint = `End it with ${quote(`{{/${tag.name.slice(1).trim()}}}`)}.`;
    report.warn(tag, 'syntax', 'This override is never closed, so it is ignored.', hint);
  }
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
