import { Report, diagnose, quote, type Diagnostic } from '../../errors/diagnostic';
import type { Source } from '../../errors/source';
import { isText, type Place } from '../../html/places/place';
import { REFUSALS } from '../../html/places/refusals';
import { PLACE_OF_FORMAT } from '../../runtime/library';
import { clientTemplateHint } from '../../syntax/habits';
import { parse } from '../../syntax/parse';
import type { Node } from '../../syntax/tree';
import { Expansion } from '../inherit/expand';
import { allNodes } from '../inherit/parents';
import type { Analysis, Expanded, Inherited, LinkedView, Origin, Section, Step } from '../steps';
import { allSteps, shapeMadeBy } from '../traverse';
import { Binder } from './bind';
import { refuseListedData } from './listed-data';
import { withPairsJoined } from './mustache/pairs';
import { openQuoteIn } from './open-quote';
import { Placer, escapeAll, startOf } from './places';
import { escapeXml } from './xml-regions';

const START = { start: 0, end: 0 };

export function parseView(view: LinkedView, source: Source, isIndented = false): { nodes: Node[]; report: Report } {
  const report = new Report(source);
  const { limits, trim } = view.library.settings;
  return { nodes: parse(report, { syntax: view.syntax, limits, trim, isIndented }), report };
}

/** The tree of a template, with its parents and overrides in their places. */
export function treeOf(
  view: LinkedView,
  source: Source,
  { isIndented = false, origin, spent }: { isIndented?: boolean; origin?: Origin; spent?: Inherited['spent'] } = {},
): { nodes: Expanded[]; report: Report; parents: LinkedView[] } {
  const parsed = parseView(view, source, isIndented);
  const inherits = ({ kind }: Node): boolean => kind === 'parent' || kind === 'overridable';
  if (view.syntax !== 'mustache' || !(origin || view.inherited || allNodes(parsed.nodes).some(inherits)))
    return { ...parsed, parents: [] };
  const report = new Report(source);
  const expansion = new Expansion(view, report, spent);
  return { nodes: expansion.run(isIndented, origin), report, parents: [...expansion.parents] };
}

export function analyse(view: LinkedView, isIndented = false): Analysis {
  // The indented form is compiled later, and has been paid for.
  const spent = isIndented ? undefined : view.inherited?.spent;
  const { nodes, report, parents } = treeOf(view, view.source, { isIndented, spent });
  const binder = new Binder(view, report);
  const shape = view.presenter && binder.shapeOf(view.presenter, START);
  const isBroken = view.presenter !== undefined || view.loadFaults.length > 0;
  const absence = isBroken
    ? undefined
    : {
        code: 'missing-presenter' as const,
        message: `The view ${quote(view.name)} has no presenter.`,
        hint: view.library.missingPresenterHint(view),
      };
  const bound = binder.bind(nodes, { shape, absence, isDynamic: !view.presenter || view.inherited !== undefined });
  const { steps, end } = assignEscapers(view, report, bound, startOf(view.format));
  if (view.library.settings.untrusted) refuseListedData(steps, report);
  const all = allSteps(bound);
  return {
    shape,
    steps,
    diagnostics: [...view.loadFaults, ...withClientHint(view, report.diagnostics.filter(isNotSaidAgain))],
    includes: all.filter((step) => step.kind === 'include'),
    parents,
    shapes: [...new Set([shape, ...all.map(shapeMadeBy)])].filter((one) => one !== undefined),
    unfinished: end && view.format === 'html' && !isText(end) ? unfinished(view.source, bound) : undefined,
  };
}

function withClientHint({ syntax, source }: LinkedView, diagnostics: Diagnostic[]): Diagnostic[] {
  const added = syntax === 'curly' && diagnostics.length > 0 ? clientTemplateHint(source.text) : undefined;
  return diagnostics.map((one) =>
    added && one.severity === 'error' && ['unknown-reference', 'missing-presenter', 'syntax'].includes(one.code)
      ? { ...one, hint: [one.hint, added].filter(Boolean).join('\n') }
      : one,
  );
}

/** Checks text that a Mustache section function asks to have rendered where its section stands. */
export function analyseSectionText(
  view: LinkedView,
  source: Source,
  { place, origin }: Section,
): Pick<Analysis, 'steps' | 'diagnostics'> {
  const { nodes, report } = treeOf(view, source, { origin });
  const bound = new Binder(view, report).bind(nodes, { hasItem: true, isDynamic: true });
  const { steps } = assignEscapers(view, report, bound, place ?? startOf(view.format));
  return { steps, diagnostics: report.diagnostics };
}

function assignEscapers(
  view: LinkedView,
  report: Report,
  bound: readonly Step[],
  start: Place,
): { steps: readonly Step[]; end?: Place } {
  const { format } = view;
  const steps = view.syntax === 'mustache' ? withPairsJoined(bound) : bound;
  if (format === 'xml') return { steps: escapeXml(steps) };
  if (format === 'text' || (format === 'html' && view.library.settings.escape === 'entities')) {
    return { steps: escapeAll(steps, PLACE_OF_FORMAT[format]) };
  }
  // A tree that was patched up after a syntax fault would bring refusals that are not the author's.
  if (report.diagnostics.some(({ code }) => code === 'unclosed-block' || code === 'unexpected-tag')) return { steps };
  const hasSyntaxFault = report.diagnostics.some(({ code, severity }) => code === 'syntax' && severity === 'error');
  const refusals = new Report(report.source);
  const placer = new Placer(refusals, view);
  const placed = placer.follow(steps, start);
  // A faulty tag may have taken a quote or a bracket with it, and the way through the markup is lost for that alone.
  if (!hasSyntaxFault || !placer.isLost) {
    const isRefused = isText(start) && refusals.diagnostics.some(({ code }) => code === 'unsafe-place');
    report.adopt(isRefused ? byCause(refusals, steps, placer.isLost) : refusals.diagnostics);
  }
  return placer.isLost || hasSyntaxFault ? { steps: placed.steps } : placed;
}

/** In a script a backslash before a tag is refused, with a remedy that fits there, so the parser's warning can go. */
function isNotSaidAgain({ severity, code, line }: Diagnostic, index: number, all: readonly Diagnostic[]): boolean {
  const next = all.at(index + 1);
  return !(
    severity === 'warning' &&
    code === 'syntax' &&
    next?.line === line &&
    next.message === REFUSALS.backslash.message
  );
}

/** The refusals, with an open quote in place of those that it may have caused. */
function byCause({ source, diagnostics }: Report, steps: readonly Step[], isLost: boolean): Diagnostic[] {
  const open = openQuoteIn(steps);
  if (!open) return diagnostics;
  const cause = diagnose(source, open.span, open.fault);
  const earlier = diagnostics.filter(({ line, column }) => (line - cause.line || column - cause.column) < 0);
  if (earlier.length === diagnostics.length && !isLost) return diagnostics;
  // A block whose branches end apart is named before the quote inside it.
  return [...earlier.filter(({ message }) => message !== REFUSALS.branches.message), cause];
}

function unfinished(own: Source, steps: readonly Step[]): Diagnostic {
  const source =
    allSteps(steps).findLast((step) => step.kind === 'text' && step.text.includes('<'))?.span.source ?? own;
  const lastTag = { start: Math.max(0, source.text.lastIndexOf('<')), end: source.text.length };
  const open = openQuoteIn(steps);
  return diagnose(source, open?.span ?? lastTag, open?.fault ?? { code: 'unsafe-place', ...REFUSALS.unfinished });
}
