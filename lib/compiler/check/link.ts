import { Report, diagnoseFile, quote, type Diagnostic } from '../../errors/diagnostic';
import { suggest } from '../../errors/suggest';
import { camelCase } from '../../presenter/names';
import type { Shape } from '../../presenter/reflection/shape';
import type { Include, LinkedView, Step } from '../steps';
import { allSteps, reachableFrom, valuesOf } from '../traverse';
import { parseView, treeOf } from './analyse';
import { Binder } from './bind';
import { checkDeferred } from './deferred';

/** The faults of a view that show only beside the views that it includes or depends on. */
export function linkFaults(view: LinkedView): Diagnostic[] {
  const report = new Report(view.source);
  const elsewhere: Diagnostic[] = [];
  const shared = new Map<LinkedView, Set<Shape>>();
  // A partial that was taken in as static text is no longer among the steps, and may end wherever it likes.
  const called = new Set(
    view.analysis.includes.length === 0 ? [] : allSteps(view.analysis.steps).map(({ span }) => span),
  );
  for (const include of view.analysis.includes) {
    checkAttributes(include, report);
    const { unfinished } = include.view.analysis;
    if (unfinished && called.has(include.span)) elsewhere.push(unfinished);
    checkSharedNames(include, shared, elsewhere);
  }
  checkDeferred(view, report);
  const indented = view.analysis.includes.filter(({ indentation }) => indentation).map((include) => include.view);
  for (const partial of new Set(indented)) elsewhere.push(...faultsWhenIndented(partial));
  for (const shape of view.analysis.shapes) {
    for (const name of shape.statics.dependsOn) {
      const found = view.library.findView(name, view);
      if (!found || !('fault' in found)) continue;
      const file = view.library.fileOf(shape.Class) ?? view.source.file;
      elsewhere.push(
        diagnoseFile(file, {
          ...found.fault,
          message: `${shape.name}.dependsOn names ${quote(name)}. ${found.fault.message}`,
        }),
      );
    }
  }
  return [...report.diagnostics, ...elsewhere];
}

/** Each line of an indented partial is compiled like a tag, so it may pass a limit that it otherwise keeps. */
function faultsWhenIndented(view: LinkedView): Diagnostic[] {
  const isTooMany = ({ code }: Diagnostic): boolean => code === 'limit-tags';
  const mayPass = view.syntax === 'mustache' && view.source.text.length > view.library.settings.limits.tags;
  if (!mayPass || view.analysis.diagnostics.some(isTooMany)) return [];
  return parseView(view, view.source, true).report.diagnostics.filter(isTooMany);
}

const propsOfViews = new WeakMap<LinkedView, Set<string> | undefined>();

/** The props that the presenters of a view, or of anything inside it, declare. Nothing if it takes plain data. */
function declaredProps(view: LinkedView): Set<string> | undefined {
  if (!propsOfViews.has(view)) propsOfViews.set(view, gatherProps(view));
  return propsOfViews.get(view);
}

function gatherProps(view: LinkedView): Set<string> | undefined {
  const views = [...reachableFrom([view])];
  if (!view.presenter && views.some((one) => one.takesData)) return undefined;
  // The presenter may be the very thing that is broken.
  const isOfPresenter = ({ code, severity }: Diagnostic): boolean => severity === 'error' && code.includes('presenter');
  if (views.some(({ analysis }) => analysis.diagnostics.some(isOfPresenter))) return undefined;
  return new Set(views.flatMap(({ analysis }) => analysis.shapes.flatMap((shape) => [...shape.props.keys()])));
}

/** The prop that an attribute sets: the one of that name, else its camelCase form. */
export function propFor(view: LinkedView, attribute: string): string {
  const camel = camelCase(attribute);
  if (camel === attribute || view.shape?.props.has(attribute)) return attribute;
  const declared = declaredProps(view);
  return !declared || declared.has(attribute) ? attribute : camel;
}

function checkAttributes({ view, attributes }: Include, report: Report): void {
  const unknown = attributes.filter(({ name }) => !view.shape?.props.has(name));
  const declared = unknown.length > 0 ? declaredProps(view) : undefined;
  for (const { name, span } of unknown) {
    if (report.isFull || !declared || declared.has(name) || declared.has(camelCase(name))) continue;
    const owner = view.shape
      ? `${view.shape.name} does not declare`
      : `The view ${quote(view.name)} has no presenter to take`;
    const hint =
      suggest(name, [...(view.shape?.props.keys() ?? [])], 'It declares') ??
      `Remove it, or declare it: Presenter.presents('${camelCase(name)}').`;
    report.add(span, 'wrong-attribute', `${owner} the prop ${quote(name)}.`, hint);
  }
}

/** A Mustache partial without a presenter sees its caller's, so its names can be proved against that one. */
function checkSharedNames({ view, shared }: Include, done: Map<LinkedView, Set<Shape>>, found: Diagnostic[]): void {
  if (!shared || !view.takesData || view.boundProps || done.get(view)?.has(shared)) return;
  done.set(view, (done.get(view) ?? new Set<Shape>()).add(shared));
  const { nodes } = treeOf(view, view.source);
  const report = new Report(view.source);
  const steps = new Binder(view, report).bind(nodes, { shape: shared });
  found.push(...report.diagnostics);
  for (const step of allSteps(steps)) if (step.kind === 'include') checkSharedNames(step, done, found);
}

/** The first name that a Mustache view without a presenter would look up in its data. */
export function firstLookup(steps: readonly Step[]): Step | undefined {
  return allSteps(steps).find((step) => valuesOf(step).some(({ kind }) => kind === 'lookup'));
}
