import { PLACE_OF_FORMAT } from '../../runtime/library';
import type { Include, LinkedView, Step } from '../steps';
import { allSteps, valuesOf } from '../traverse';
import { MOST_COMPONENT_STEPS, withConditionOutside, withContentInPlace } from './inline-components';
import { needsScope } from './outward';

/** Each tag that includes a partial gets a copy of its code, so only small ones are taken in. */
const MOST_STEPS = 24;
const MOST_CHARACTERS = 2000;

const leaves = new WeakMap<LinkedView, boolean>();

/** Takes small partials and components into the caller's code. */
export function inlinePartials(steps: readonly Step[], caller: LinkedView): Step[] {
  return steps.map((step): Step => {
    const body = step.kind === 'include' ? stepsInLine(step, caller) : undefined;
    if (step.kind === 'include' && body) return { kind: 'inlined', include: step, body, span: step.span };
    const branch = step.kind === 'include' && fitsInLine(step, caller) ? withConditionOutside(step) : undefined;
    if (branch) return branch;
    // The text at the ends of a loop's body is joined from outside it, so its partials have to be taken in first.
    return step.kind === 'collection' && (step.shape?.isPlain ?? true)
      ? { ...step, body: inlinePartials(step.body, caller) }
      : step;
  });
}

/** How many steps there would be at most, with the partials taken in. */
export function sizeWhenInlined(steps: readonly Step[], caller: LinkedView): number {
  const added = (step: Step): number => {
    if (step.kind !== 'include') return 0;
    return step.body ? MOST_COMPONENT_STEPS : allSteps(stepsInLine(step, caller) ?? []).length;
  };
  return allSteps(steps).reduce((sum, step) => sum + 1 + added(step), 0);
}

function fitsInLine({ view, body, fragment, escaper }: Include, caller: LinkedView): boolean {
  const isSameKind = view.library === caller.library && (!body || view.format === caller.format);
  return isSameKind && fragment === undefined && escaper === PLACE_OF_FORMAT[view.format];
}

function stepsInLine(include: Include, caller: LinkedView): readonly Step[] | undefined {
  if (!fitsInLine(include, caller)) return undefined;
  if (include.body) return withContentInPlace(include);
  return isLeaf(include.view) ? include.view.analysis.steps : undefined;
}

function isLeaf(view: LinkedView): boolean {
  if (!leaves.has(view)) {
    const { steps, shape, includes } = view.analysis;
    const all = allSteps(steps);
    const isSmall = all.length <= MOST_STEPS && view.source.text.length <= MOST_CHARACTERS;
    const isSimple =
      view.syntax !== 'mustache' && !view.boundProps && includes.length === 0 && (shape?.isPlain ?? true);
    const usesContent = all.some((step) => step.kind === 'fill' || valuesOf(step).some(({ kind }) => kind === 'yield'));
    leaves.set(view, isSmall && isSimple && !usesContent && !needsScope(steps, { shape, itemNames: [] }));
  }
  return leaves.get(view)!;
}
