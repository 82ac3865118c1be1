import { Report, quote, type Diagnostic } from '../../errors/diagnostic';
import type { Source } from '../../errors/source';
import { isText, type Place } from '../../html/places/place';
import { REFUSALS } from '../../html/places/refusals';
import { PLACE_OF_FORMAT } from '../../runtime/library';
import { parse } from '../../syntax/parse';
import type { Node } from '../../syntax/tree';
import type { Analysis, LinkedView, Step } from '../steps';
import { allSteps, shapeMadeBy } from '../traverse';
import { Binder } from './bind';
import { Placer, escapeAll, startOf } from './places';
import { escapeXml } from './xml-regions';

const START = { start: 0, end: 0 };

export function parseView(view: LinkedView, source: Source, isIndented = false): { nodes: Node[]; report: Report } {
  const report = new Report(source);
  return { nodes: parse(report, { syntax: view.syntax, limits: view.library.settings.limits, isIndented }), report };
}

export function analyse(view: LinkedView, isIndented = false): Analysis {
  const { nodes, report } = parseView(view, view.source, isIndented);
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
  const bound = binder.bind(nodes, { shape, absence, isDynamic: !view.presenter });
  const { steps, end } = assignEscapers(view, report, bound, startOf(view.format));
  const all = allSteps(bound);
  return {
    shape,
    steps,
    diagnostics: [...view.loadFaults, ...report.diagnostics],
    includes: all.filter((step) => step.kind === 'include'),
    shapes: [...new Set([shape, ...all.map(shapeMadeBy)])].filter((one) => one !== undefined),
    unfinished: end && view.format === 'html' && !isText(end) ? unfinished(view.source) : undefined,
  };
}

/** Checks text that a Mustache section function asks to have rendered where its section stands. */
export function analyseSectionText(
  view: LinkedView,
  source: Source,
  place?: Place,
): Pick<Analysis, 'steps' | 'diagnostics'> {
  const { nodes, report } = parseView(view, source);
  const bound = new Binder(view, report).bind(nodes, { hasItem: true, isDynamic: true });
  const { steps } = assignEscapers(view, report, bound, place ?? startOf(view.format));
  return { steps, diagnostics: report.diagnostics };
}

function assignEscapers(
  view: LinkedView,
  report: Report,
  steps: readonly Step[],
  start: Place,
): { steps: readonly Step[]; end?: Place } {
  const { format } = view;
  if (format === 'xml') return { steps: escapeXml(steps) };
  if (format === 'text' || (format === 'html' && view.library.settings.escape === 'entities')) {
    return { steps: escapeAll(steps, PLACE_OF_FORMAT[format]) };
  }
  // A tree that was patched up after a syntax fault would bring refusals that are not the author's.
  if (report.diagnostics.some(({ code }) => code === 'unclosed-block' || code === 'unexpected-tag')) return { steps };
  const placer = new Placer(report, format);
  const placed = placer.follow(steps, start);
  return placer.isLost || report.diagnostics.some(({ code, severity }) => code === 'syntax' && severity === 'error')
    ? { steps: placed.steps }
    : placed;
}

function unfinished(source: Source): Diagnostic {
  const report = new Report(source);
  const start = Math.max(0, source.text.lastIndexOf('<'));
  report.addFault({ start, end: source.text.length }, { code: 'unsafe-place', ...REFUSALS.unfinished });
  return report.diagnostics[0];
}
