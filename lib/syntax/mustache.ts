import { messageOf } from '../errors/curly-error';
import { quote, type Fault, type Report } from '../errors/diagnostic';
import type { Span } from '../errors/source';
import { reportNesting } from './tag';
import type { Indentation, Lookup, Node, Yield } from './tree';

/** A token of mustache.js. What follows the offsets depends on its type. */
type Token = [type: string, value: string, start: number, end: number, ...rest: unknown[]];

/**
 * Put at the start of each line of an indented partial. mustache.js takes it for white space, so it goes with the
 * lines that hold only a tag, and those that remain show where indentation belongs.
 */
const LINE_MARK = '\uFEFF';

/** mustache.js looks for the end of a tag with a pattern that is quadratic in the length of a run of white space. */
const LONGEST_WHITE_SPACE = 1000;

export function parseMustache(report: Report, nesting: number, isIndented: boolean): Node[] {
  const { text } = report.source;
  const marked = isIndented ? text.replace(/(^|\n)(?=[^\n])/g, `$1${LINE_MARK}`) : text;
  const spanOf = isIndented ? unmarking(marked) : (start: number, end: number): Span => ({ start, end });
  const tokens = tokenize(marked, report, spanOf);

  function convert(list: readonly Token[], depth: number): Node[] {
    return list.flatMap((token): Node[] => {
      const [type, value, start, end] = token;
      const span = spanOf(start, end);
      if (type === 'text') return isIndented ? splitLines(value, start, span) : [{ kind: 'text', text: value, span }];
      if (type === '!' || type === '=') return [];
      if (type === '>')
        return [{ kind: 'include', view: value, attributes: [], indentation: indentationOf(token), span }];
      const offset = start + Math.max(0, marked.slice(start, end).indexOf(value));
      const name = nameOf(value, spanOf(offset, offset + value.length));
      if (type === 'name' || type === '&') {
        const printed = name.kind === 'yield' ? { ...name, isPredicate: false } : name;
        return [{ kind: 'print', value: printed, isUnescaped: type === '&' && name.kind !== 'yield', span: name.span }];
      }
      if (depth >= nesting) {
        reportNesting(report, span, nesting);
        return [];
      }
      const body = convert(token[4] as Token[], depth + 1);
      if (type === '^' || name.kind === 'yield') {
        return [{ kind: 'conditional', test: name, isInverted: type === '^', body, span: name.span }];
      }
      const inner = spanOf(end, token[5] as number);
      return [{ kind: 'section', value: name, body, text: text.slice(inner.start, inner.end), span: name.span }];
    });
  }

  return convert(tokens, 0);
}

function tokenize(text: string, report: Report, spanOf: (start: number, end: number) => Span): Token[] {
  const { Writer } = require('mustache') as typeof import('mustache');
  // A writer of our own, since the package's shared one keeps every source that it ever saw.
  const writer = Object.assign(new Writer(), { templateCache: undefined });
  for (const { 0: run, index } of text.matchAll(/\s+/g)) {
    if (run.length <= LONGEST_WHITE_SPACE) continue;
    const message = `More than ${LONGEST_WHITE_SPACE} characters of white space stand in a row.`;
    report.add(spanOf(index, index + 1), 'syntax', message, 'Shorten the run, or return it from a method.');
    return [];
  }
  try {
    return writer.parse(text, ['{{', '}}']) as Token[];
  } catch (error) {
    const { offset, ...fault } = explain(messageOf(error), text);
    report.addFault(spanOf(offset, offset + 2), fault);
    return [];
  }
}

/** mustache.js says only "Unclosed section "x" at 12", and gives the end of the file where the opening tag is wanted. */
function explain(message: string, text: string): Fault & { offset: number } {
  const [, problem, name = '', at] =
    /^(Unclosed tag|Unclosed section|Unopened section)(?: "(.*)")? at (\d+)$/s.exec(message) ?? [];
  const offset = Number(at);
  if (problem === 'Unopened section') {
    return {
      code: 'unexpected-tag',
      message: `${quote(`{{/${name}}}`)} closes nothing.`,
      hint: 'Remove it, or open the section before it.',
      offset,
    };
  }
  if (problem === 'Unclosed section') {
    const opening = Math.max(...['#', '^', '# ', '^ '].map((sigil) => text.lastIndexOf(sigil + name, offset)));
    const habit = /^(if|unless|each|with)\s+(\S+)/.exec(name);
    const hint = habit
      ? `That is Handlebars. Mustache writes {{${habit[1] === 'unless' ? '^' : '#'}${habit[2]}}}…{{/${habit[2]}}}.`
      : `End it with ${quote(`{{/${name}}}`)}.`;
    return {
      code: 'unclosed-block',
      message: `The section ${quote(name)} is never closed.`,
      hint,
      offset: Math.max(0, opening - 2),
    };
  }
  if (problem) {
    return {
      code: 'syntax',
      message: 'This tag is never closed.',
      hint: 'End it with }}.',
      offset: Math.max(0, text.lastIndexOf('{{')),
    };
  }
  const hint = 'Give two delimiters with a space between them: {{=<% %>=}}.';
  return {
    code: 'syntax',
    message: 'These delimiters cannot be used.',
    hint,
    offset: Math.max(0, text.indexOf('{{=')),
  };
}

function nameOf(written: string, span: Span): Lookup | Yield {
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

function indentationOf([, , , , before, tagsBefore, followsText]: Token): Indentation | undefined {
  if (tagsBefore !== 0 || before === '') return undefined;
  return { text: (before as string).replace(/[^ \t]/g, ''), skipsFirstLine: followsText as boolean };
}

function splitLines(text: string, start: number, span: Span): Node[] {
  return text.split(LINE_MARK).flatMap((line, index): Node[] => {
    const rest: Node[] = line === '' ? [] : [{ kind: 'text', text: line, span }];
    return index === 0
      ? rest
      : [{ kind: 'indent', isFirstLine: start === 0 && index === 1 && text[0] === LINE_MARK, span }, ...rest];
  });
}

/** Maps offsets in the marked text back to the source. */
function unmarking(marked: string): (start: number, end: number) => Span {
  const offsets = new Uint32Array(marked.length + 1);
  for (let index = 0; index < marked.length; index++)
    offsets[index + 1] = offsets[index] + (marked[index] === LINE_MARK ? 0 : 1);
  return (start, end) => ({
    start: offsets[Math.min(start, marked.length)],
    end: offsets[Math.min(end, marked.length)],
  });
}
