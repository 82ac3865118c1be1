import type { LinkedView, Step } from '../steps';
import { mapBodies } from '../traverse';
import { inlinePartials } from './inline-partials';
import { joinText } from './join-text';

/** Steps that print the same, faster. */
export function optimise(steps: readonly Step[], view: LinkedView): Step[] {
  return joinText(inlinePartials(steps, view)).map((step) => {
    const optimised = mapBodies(step, (body) => optimise(body, view));
    const mayBeCached = step.kind === 'section' || ('shape' in step && step.shape?.isCacheable);
    return mayBeCached ? { ...optimised, written: step.body } : optimised;
  });
}
