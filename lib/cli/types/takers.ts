import { propFor } from '../../compiler/check/link';
import type { LinkedView, Step } from '../../compiler/steps';
import { shapeMadeBy } from '../../compiler/traverse';
import { NO_NAMES, type ItemNames } from '../../presenter/names';
import { Prop } from '../../presenter/props';
import type { Shape } from '../../presenter/reflection/shape';

/** The presenters that get a prop, each with whether a test stands on every way to it. */
export type Takers = Map<Shape, boolean>;

export function namesGivenBy(step: Step): ItemNames {
  return (step.kind === 'section' ? step.wrapper?.names : 'names' in step ? step.names : undefined) ?? NO_NAMES;
}

/** Follows a prop from the tag that gives it, down through blocks and partials, until another tag gives that name. */
export function takersOf(giver: Step, prop: string): Takers {
  const takers: Takers = new Map();
  const entered = [new Set<LinkedView>(), new Set<LinkedView>()];
  const enter = (step: Step, isTested: boolean): void => {
    const shape = step.kind === 'include' ? step.view.analysis.shape : shapeMadeBy(step);
    const spec = shape?.props.get(prop);
    if (shape && spec) takers.set(shape, isTested && takers.get(shape) !== false);
    // A schema hands on what it has made of the value, and a default takes the place of `undefined`.
    if (spec && !(spec instanceof Prop)) return;
    const isChanged = isTested || spec?.fallback !== undefined;
    if (step.kind !== 'include') return follow('body' in step ? step.body : [], isChanged);
    const seen = entered[Number(isChanged)];
    if (!seen.has(step.view)) follow((seen.add(step.view), step.view.analysis.steps), isChanged);
  };
  const follow = (steps: readonly Step[], isTested: boolean): void => {
    for (const step of steps) {
      const isChoice = isTested || step.kind === 'branch' || step.kind === 'context' || step.kind === 'section';
      if (!gives(step, prop)) enter(step, isChoice);
      if (step.kind === 'include') follow(step.body ?? [], isTested);
      if ('otherwise' in step) follow(step.otherwise, true);
    }
  };
  enter(giver, false);
  return takers;
}

function gives(step: Step, prop: string): boolean {
  if (step.kind === 'include') return step.attributes.some(({ name }) => propFor(step.view, name) === prop);
  const { item, counter, total } = namesGivenBy(step);
  return [...item, ...counter, ...total].includes(prop);
}
