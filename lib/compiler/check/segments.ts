/* Finds the values that stand between two static slashes on every way through the blocks around them. */
import { PIECE_MARKS } from '../../html/escape/url';
import { BETWEEN_SLASHES } from '../../html/places/neighbours';
import type { Step } from '../steps';

type Side = 'start' | 'end';

/** `before` and `after` say whether a slash is sure to stand there. */
export function withSegments(steps: readonly Step[], before: boolean, after: boolean): Step[] {
  const slashesAfter = [after];
  for (const step of steps.slice(1).reverse()) slashesAfter.push(hasSlash([step], 'start', slashesAfter.at(-1)!));
  return steps.map((step, index) => {
    if (index > 0) before = hasSlash([steps[index - 1]], 'end', before);
    return asSegment(step, before, slashesAfter.pop()!);
  });
}

function asSegment(step: Step, before: boolean, after: boolean): Step {
  if (step.kind === 'print')
    return before && after ? { ...step, escaper: BETWEEN_SLASHES[step.escaper] ?? step.escaper } : step;
  const bodies = bodiesOf(step);
  if (!bodies) return step;
  const repeats = step.kind === 'collection' || step.kind === 'section';
  const body = withSegments(
    bodies[0],
    before && (!repeats || hasSlash(bodies[0], 'end', true)),
    after && (!repeats || hasSlash(bodies[0], 'start', true)),
  );
  return Object.assign(
    { ...step },
    { body },
    'otherwise' in step && { otherwise: withSegments(bodies[1], before, after) },
  );
}

/** Whether the output has a slash at one side. `beyond` is the answer where nothing is printed. */
function hasSlash(steps: readonly Step[], side: Side, beyond: boolean): boolean {
  return (side === 'end' ? steps : [...steps].reverse()).reduce((further, step) => {
    if (step.kind !== 'text') return bodiesOf(step)?.every((body) => hasSlash(body, side, further)) ?? false;
    const text = step.text.replace(PIECE_MARKS, '');
    return text === '' ? further : text.at(side === 'end' ? -1 : 0) === '/';
  }, beyond);
}

/** What a block prints one of. A method that takes a block may put anything around it. */
function bodiesOf(step: Step): [body: readonly Step[], otherwise: readonly Step[]] | undefined {
  if (step.kind === 'section') return [step.body, step.otherwise];
  return 'otherwise' in step && !('escaper' in step && step.escaper) ? [step.body, step.otherwise] : undefined;
}
