import { diagnose, quote, type Diagnostic, type Fault } from '../../../errors/diagnostic';
import type { Source, Span } from '../../../errors/source';
import type { Mistake, Trouble } from './ledger';
import type { Tag } from './outline';

export function warning(source: Source, span: Span, { message, hint }: Omit<Fault, 'code'>): Diagnostic {
  return { ...diagnose(source, span, { code: 'unbalanced-markup', message, hint }), severity: 'warning' };
}

const at = (tag: Tag, message: string, hint: string): Diagnostic =>
  warning(tag.region.source, tag.span, { message, hint });
const startOf = ({ name }: Tag): string => quote(`<${name}>`);
const endOf = ({ name }: Tag): string => quote(`</${name}>`);

function mention(other: Tag, from: Tag): string {
  const { source = other.region.source } = other.span;
  const file = source === from.span.source ? '' : ` of ${source.file}`;
  return `${other.kind === 'start' ? startOf(other) : endOf(other)} in line ${source.positionOf(other.span.start).line}${file}`;
}

/** The kinds that explain the most come first. */
const ORDER: ReadonlyArray<Trouble['kind']> = ['misnamed', 'stray', 'late', 'unclosed'];

/** The one warning for a mistake. */
export function explain({ troubles, pairs }: Mistake): Diagnostic {
  const [first] = troubles.toSorted((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind));
  // A start tag is aimed at the outermost of the elements that it ends.
  const isImplied = ({ kind, other }: Trouble): boolean => kind === 'late' && other.kind === 'start';
  const trouble = isImplied(first) ? troubles.findLast(isImplied)! : first;
  const { kind, tag, other } = trouble;
  const apart = pairs.filter(
    ([start, end]) => start.region !== end.region && start.region.source === end.region.source,
  );
  const isOfPair = (pair: readonly Tag[]): boolean => pair.includes(tag);
  const pair = apart.find(isOfPair) ?? (kind === 'stray' ? apart.at(0) : undefined);
  const closesOuter = kind === 'stray' && pair && pair[1] === tag && pair[0].region.depth < tag.region.depth;
  if (pair && kind !== 'late' && !closesOuter && !tag.isSelfClosed) return onSomePaths(...pair);
  if (trouble.kind === 'misnamed') {
    const message = `This ${startOf(tag)} is not closed, and the ${mention(trouble.other, tag)} closes nothing.`;
    return at(tag, message, `Write ${endOf(tag)} there.`);
  }
  if (trouble.kind === 'late') return late(tag, trouble.other);
  return kind === 'stray' ? stray(tag) : unclosed(tag, other);
}

function onSomePaths(start: Tag, end: Tag): Diagnostic {
  const isLoop = start.region.isLoop || end.region.isLoop;
  return at(
    start,
    `This ${startOf(start)} and the ${mention(end, start)} are not always printed together.`,
    isLoop
      ? 'Put both inside the loop, or both outside it.'
      : 'Put both under the same condition, or neither under one.',
  );
}

function late(tag: Tag, by: Tag): Diagnostic {
  const message = `This ${startOf(tag)} is ended by the ${mention(by, tag)}, before its own ${endOf(tag)}.`;
  const hint =
    by.kind === 'end'
      ? `Put ${endOf(tag)} before ${endOf(by)}.`
      : `Close it before the ${startOf(by)}, or use an element that can hold one.`;
  return at(tag, message, hint);
}

function stray(tag: Tag): Diagnostic {
  return tag.isVoid
    ? at(tag, `${startOf(tag)} has no end tag.`, `Remove the ${endOf(tag)}.`)
    : at(tag, `This ${endOf(tag)} has no ${startOf(tag)} to close.`, 'Remove it, or open the element before it.');
}

function unclosed(tag: Tag, by: Tag | undefined): Diagnostic {
  if (tag.isSelfClosed) {
    const message = `This ${startOf(tag)} stays open: in HTML, \`/>\` does not close an element.`;
    return at(tag, message, `Write ${quote(`<${tag.name}></${tag.name}>`)}.`);
  }
  const where = by?.region === tag.region ? `before the ${mention(by, tag)}` : 'where its content ends';
  return at(tag, `This ${startOf(tag)} is not closed.`, `Add ${endOf(tag)} ${where}.`);
}
