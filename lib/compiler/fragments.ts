import { reachableFrom } from './link';
import { allSteps, type Step } from './steps';
import type { View } from './view';

/** The fragments that can be asked of a view: its own, and those of its partials. */
export function fragmentNames(view: View): string[] {
  const views = reachableFrom([view], ({ analysis }) =>
    analysis.includes.filter(({ body }) => !body).map((include) => include.view),
  );
  const steps = [...views].flatMap(({ analysis }) => allSteps(analysis.steps));
  return [...new Set(steps.flatMap((step) => (step.kind === 'fragment' ? [step.name] : [])))];
}

/** Cuts a template down to one fragment and the blocks that lead to it, so that nothing else is called. */
export function onlyFragment(steps: readonly Step[], name: string): Step[] {
  return steps.flatMap((step): readonly Step[] => {
    if (step.kind === 'fragment' && step.name === name) return step.body;
    if (step.kind === 'include' && !step.body)
      return step.view.fragments.includes(name) ? [{ ...step, fragment: name }] : [];
    if (!('body' in step) || !step.body) return [];
    const body = onlyFragment(step.body, name);
    // These bodies run on the presenter around them, so the steps themselves can go.
    if (step.kind === 'fragment' || step.kind === 'fill' || step.kind === 'include') return body;
    if (!('otherwise' in step)) return body.length === 0 ? [] : [{ ...step, body }];
    const otherwise = onlyFragment(step.otherwise, name);
    if (body.length === 0 && otherwise.length === 0) return [];
    return [
      step.kind === 'branch'
        ? { ...step, body, otherwise }
        : { ...step, body, otherwise, isBare: true, shape: body.length > 0 ? step.shape : undefined },
    ];
  });
}
