import { treeOf } from '../../../compiler/check/analyse';
import { openQuoteIn } from '../../../compiler/check/open-quote';
import type { LinkedView } from '../../../compiler/steps';
import type { Diagnostic } from '../../../errors/diagnostic';
import { balance } from './balance';
import { explain, warning } from './explain';
import { mapOutline, tagsIn, type Outline } from './outline';
import { readOutline } from './read';

/** After one of these, the tree is not the markup that the author meant. */
const GARBLING = /^(?:syntax|unclosed-block|unexpected-tag|unsafe-place|missing-partial|limit-.*)$/;

/** A partial hands on no more tags than this, or partials that each include the next twice would double them. */
const MOST_HANDED_ON = 200;

interface Summary {
  /** The tags that the view leaves for its caller to pair up. Nothing if they are not known. */
  readonly rest: Outline | undefined;
  readonly warnings: readonly Diagnostic[];
  /** What is wrong too where nothing includes the view. */
  readonly warningsAlone: readonly Diagnostic[];
  /** The views that it includes where elements can stand. */
  readonly partials: readonly LinkedView[];
}

const UNKNOWN: Summary = { rest: undefined, warnings: [], warningsAlone: [], partials: [] };
const BALANCED: Summary = { ...UNKNOWN, rest: [] };

/** Warns of elements that are not closed or not open. Each view is read once, however often it is included. */
export function unbalancedMarkup(views: readonly LinkedView[]): Diagnostic[] {
  const included = new Set(views.flatMap(includedBy));
  const summaries = new Map<LinkedView, Summary>();
  // A parent is read as a part of each child, which may close what it opens.
  const parents = new Set(views.flatMap(({ analysis }) => analysis.parents));
  const pages: LinkedView[] = [];
  // What is left after the pages are circles of views that only include each other.
  for (const page of [...views.filter((view) => !included.has(view)), ...views]) {
    if (summaries.has(page) || parents.has(page)) continue;
    pages.push(page);
    summariseFrom(page, summaries);
  }
  const asMarkup = new Set(pages);
  for (const view of asMarkup) for (const partial of summaries.get(view)!.partials) asMarkup.add(partial);
  const found = [
    ...[...asMarkup].flatMap((view) => summaries.get(view)!.warnings),
    ...pages.flatMap((view) => summaries.get(view)!.warningsAlone),
  ];
  return [...new Map(found.map((one) => [`${one.file}:${one.line}:${one.column}`, one])).values()];
}

const includedBy = (view: LinkedView): LinkedView[] => view.analysis.includes.map((include) => include.view);

/** Partials first. A view that is met inside itself counts as balanced there, which holds if it is so as a whole. */
function summariseFrom(page: LinkedView, summaries: Map<LinkedView, Summary>): void {
  const trail: Array<{ view: LinkedView; waiting: LinkedView[] }> = [];
  const enter = (view: LinkedView): void => {
    summaries.set(view, BALANCED);
    trail.push({ view, waiting: includedBy(view) });
  };
  enter(page);
  while (trail.length > 0) {
    const { view, waiting } = trail.at(-1)!;
    const next = waiting.pop();
    if (next && !summaries.has(next)) enter(next);
    if (next) continue;
    summaries.set(view, view.format === 'html' ? summarise(view, summaries) : BALANCED);
    trail.pop();
  }
}

function summarise(view: LinkedView, summaries: ReadonlyMap<LinkedView, Summary>): Summary {
  const { diagnostics, unfinished } = view.analysis;
  if (unfinished || diagnostics.some(({ severity, code }) => severity === 'error' && GARBLING.test(code)))
    return UNKNOWN;
  const { nodes } = treeOf(view, view.source);
  const openQuote = openQuoteIn(nodes);
  if (openQuote) return { ...UNKNOWN, warnings: [warning(view.source, openQuote.span, openQuote.fault)] };
  const { outline, bodies, isFinished } = readOutline(view, nodes);
  if (!isFinished) return UNKNOWN;
  const [own, ...ofBodies] = [outline, ...bodies].map((one) => summariseOutline(one, summaries));
  return {
    ...own,
    warnings: [...own.warnings, ...ofBodies.flatMap(({ warnings, warningsAlone }) => [...warnings, ...warningsAlone])],
    partials: [own, ...ofBodies].flatMap(({ partials }) => partials),
  };
}

function summariseOutline(written: Outline, summaries: ReadonlyMap<LinkedView, Summary>): Summary {
  const partials: LinkedView[] = [];
  const outline = mapOutline(written, (item) => {
    if (item.kind !== 'inclusion') return [item];
    partials.push(item.view);
    // Copies, since each inclusion makes elements of its own.
    return mapOutline(summaries.get(item.view)!.rest ?? [], (tag) => [{ ...tag }]);
  });
  if (partials.some((partial) => !summaries.get(partial)!.rest)) return { ...UNKNOWN, partials };
  const { mistakes, isLoose } = balance(outline).close();
  const rest = mapOutline(outline, (item) => (item.kind !== 'inclusion' && isLoose(item) ? [item] : []));
  const warningsWhere = (loose: boolean): Diagnostic[] =>
    mistakes.filter(({ troubles }) => isLoose(troubles[0].tag) === loose).map(explain);
  return tagsIn(rest).length > MOST_HANDED_ON
    ? { ...BALANCED, warnings: mistakes.map(explain), partials }
    : { rest, warnings: warningsWhere(false), warningsAlone: warningsWhere(true), partials };
}
