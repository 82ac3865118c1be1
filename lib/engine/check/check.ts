import { allSteps } from '../../compiler/traverse';
import { distinct, type View } from '../../compiler/view';
import { CurlyError } from '../../errors/curly-error';
import { diagnoseFile, type Diagnostic, type Fault } from '../../errors/diagnostic';
import { whenLoaded } from '../../loading/loading';
import { shown } from '../../loading/snapshot';
import type { PresenterClass } from '../../presenter/presenter';
import { namedViewsOf } from '../../presenter/reflection/named-views';
import type { Engine } from '../engine';
import { pageFaults, type Pages } from '../page';
import { loopProps } from './loop-props';
import { unbalancedMarkup } from './markup/markup';
import { misnamedView } from './other-types';
import { diagnosePresenter, escapePattern } from './presenter-place';
import { survey, type Progress, type Survey } from './survey';
import { unusedBlocks } from './lost-blocks';
import { unusedCacheOptions, unusedMethods, unusedPresenters } from './unused';

export interface CheckOptions {
  /** Also warn of public methods that no template uses. */
  readonly unused?: boolean;
  readonly onProgress?: Progress;
}

export interface Checked {
  readonly views: readonly View[];
  readonly diagnostics: Diagnostic[];
}

/** Every fault and warning of every view, by file and line. Nothing is rendered. */
export async function check(engine: Engine, { unused = false, onProgress }: CheckOptions = {}): Promise<Checked> {
  const views: Array<readonly View[]> = [];
  const found: Array<readonly Diagnostic[]> = [];
  for (const pages of engine.allPages()) {
    const all = await survey(pages.library, onProgress);
    views.push(all.views);
    found.push(all.faults, await checkViews(pages, all.views), await layoutFaults(pages, all, engine.options.layout));
    // Minified code does not name the presenters that it makes, and the build has warned already.
    if (!engine.built) found.push(unusedPresenters(all));
    found.push(unusedBlocks(all), unusedCacheOptions(all), unused ? unusedMethods(all) : []);
  }
  return { views: views.flat(), diagnostics: inOrder(found.flat()) };
}

export function inOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const byPlace = (a: Diagnostic, b: Diagnostic): number =>
    a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
  return distinct(diagnostics).sort(byPlace);
}

/** Compiles every view, so that no request has to. Rejects with all faults. */
export async function preload(engine: Engine): Promise<void> {
  const { views, diagnostics } = await check(engine);
  const faults = diagnostics.filter(({ severity }) => severity === 'error');
  if (faults.length > 0) throw CurlyError.from(faults);
  for (const view of views) await whenLoaded(() => view.ready().plainUnit.compile());
}

/** What can be told of some views without the rest of the project. One that none of them includes counts as a page. */
export async function checkViews(pages: Pages, views: readonly View[]): Promise<Diagnostic[]> {
  const partials = new Set(
    views.flatMap(({ analysis }) => [...analysis.includes.map(({ view }) => view), ...analysis.parents]),
  );
  // A dynamic name may choose any view, so one without a presenter need not be a page.
  if (views.some(({ analysis }) => allSteps(analysis.steps).some(({ kind }) => kind === 'chosen')))
    for (const view of views) if (view.takesData) partials.add(view);
  const faults: Array<readonly Diagnostic[]> = [];
  for (const view of views) {
    faults.push(
      view.diagnostics,
      partials.has(view) ? [] : [...pageFaults(view), ...misnamedView(view)],
      await whenLoaded(() => namedViewFaults(pages, view)),
    );
  }
  return [...faults, unbalancedMarkup(views), loopProps(views)].flat();
}

/** The views and layouts that the code of a view's presenters spells out, and that are not there. */
function namedViewFaults(pages: Pages, view: View): Diagnostic[] {
  return view.analysis.shapes.flatMap((shape) => {
    const { rendered, layouts } = namedViewsOf(shape.Class);
    const missingViews = rendered.flatMap((name) => {
      const found = pages.library.findView(name, view);
      return 'fault' in found ? [atName(shape.Class, name, found.fault)] : [];
    });
    const missingLayouts = (shape === view.shape ? layouts : []).flatMap((name) => {
      const found = pages.findLayout(name, view);
      return found && 'code' in found ? [atName(shape.Class, name, found)] : [];
    });
    return [...missingViews, ...missingLayouts];
  });
}

function atName(Class: PresenterClass, name: string, fault: Fault): Diagnostic {
  return diagnosePresenter(Class, new RegExp(`['"]${escapePattern(name)}['"]`), fault);
}

async function layoutFaults(
  pages: Pages,
  { views }: Survey,
  layout: string | false | undefined,
): Promise<Diagnostic[]> {
  const page = views.find(({ format }) => format === 'html');
  const found = page && layout ? await whenLoaded(() => pages.findLayout(layout, page)) : undefined;
  return found && 'code' in found ? [diagnoseFile(shown(pages.library.templates.roots[0] ?? '.'), found)] : [];
}
