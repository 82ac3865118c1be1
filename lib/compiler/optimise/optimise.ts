import type { LinkedView, Step } from '../steps';
import { mapBodies } from '../traverse';
import { inlinePartials, sizeWhenInlined } from './inline-partials';
import { joinText } from './join-text';

/** Both passes buy speed with copies, which a very large template has no room for. */
const MOST_STEPS = 8000;

/** Steps that print the same, faster. */
export function optimise(steps: readonly Step[], view: LinkedView): readonly Step[] {
  return sizeWhenInlined(steps, view) > MOST_STEPS ? steps : rewrite(steps, view);
}

function rewrite(steps: readonly Step[], view: LinkedView): Step[] {
  return joinText(inlinePartials(steps, view)).map((step) => {
    const optimised = mapBodies(step, (body) => rewrite(body, view));
    const mayBeCached = step.kind === 'section' || ('shape' in step && step.shape?.isCacheable);
    return mayBeCached || step.kind === 'deferred' ? { ...optimised, written: step.body } : optimised;
  });
}
