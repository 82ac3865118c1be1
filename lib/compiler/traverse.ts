import type { Shape } from '../presenter/reflection/shape';
import type { ItemPosition } from '../syntax/tree';
import type { LinkedView, Step, Value } from './steps';

/** Every step of a tree, parents before their children. */
export function allSteps(steps: readonly Step[], found: Step[] = []): Step[] {
  for (const step of steps) {
    found.push(step);
    if ('body' in step && step.body) allSteps(step.body, found);
    if ('otherwise' in step) allSteps(step.otherwise, found);
  }
  return found;
}

/** The values that a step itself evaluates. */
export function valuesOf(step: Step): Value[] {
  if (step.kind === 'inlined') return valuesOf(step.include);
  if (step.kind !== 'include') return 'value' in step ? [step.value] : [];
  return step.attributes.map(({ value }) => value).filter((value) => typeof value !== 'string');
}

/** The ends that some steps test of the collection around them. */
export function endsTestedIn(steps: readonly Step[]): Array<ItemPosition['end']> {
  const ends = steps.flatMap((step) => [
    ...valuesOf(step).flatMap((value) => (value.kind === 'position' ? [value.end] : [])),
    ...('body' in step && step.kind !== 'collection' ? endsTestedIn(step.body ?? []) : []),
    ...('otherwise' in step ? endsTestedIn(step.otherwise) : []),
  ]);
  return [...new Set(ends)];
}

/** The presenter that a step makes for its body. */
export function shapeMadeBy(step: Step): Shape | undefined {
  return step.kind === 'section' ? step.wrapper?.shape : 'names' in step ? step.shape : undefined;
}

/** The step with each of its lists of steps replaced. */
export function mapBodies<Given extends Step>(step: Given, map: (steps: readonly Step[]) => readonly Step[]): Given {
  if (!('body' in step) || !step.body) return step;
  return { ...step, body: map(step.body), ...('otherwise' in step && { otherwise: map(step.otherwise) }) };
}

/** The views and all that they include, to any depth, each once. */
export function reachableFrom(
  views: Iterable<LinkedView>,
  next: (view: LinkedView) => Iterable<LinkedView> = includedBy,
): Set<LinkedView> {
  const reached = new Set(views);
  for (const view of reached) for (const other of next(view)) reached.add(other);
  return reached;
}

function includedBy(view: LinkedView): LinkedView[] {
  return view.analysis.includes.map((include) => include.view);
}
