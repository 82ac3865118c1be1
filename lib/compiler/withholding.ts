import { PLACE_OF_FORMAT } from '../runtime/library';
import type { LinkedView, Step } from './steps';
import { mapBodies } from './traverse';

/** The name of a slot. `undefined` is the body itself. */
type SlotName = string | undefined;

/** Components may hand their content to each other in a circle. */
const DEEPEST_FORWARDING = 3;

/** Whether a component prints a slot that has content whichever way it goes. */
export function alwaysPrints(view: LinkedView, slot: SlotName, depth = 0): boolean {
  const prints = (steps: readonly Step[]): boolean =>
    steps.some((step) => {
      if (step.kind === 'fragment') return prints(step.body);
      if (step.kind === 'include') return prints(step.body ?? []) && alwaysPrints(step.view, undefined, depth + 1);
      if (step.kind !== 'print' && step.kind !== 'branch') return false;
      const isOfSlot = step.value.kind === 'yield' && step.value.name === slot;
      if (step.kind === 'print') return isOfSlot && step.escaper === PLACE_OF_FORMAT[view.format];
      return prints(step.body) && (isOfSlot || prints(step.otherwise));
    });
  return depth < DEEPEST_FORWARDING && prints(view.analysis.steps);
}

/** Makes the bodies that a component may leave unprinted wait until it asks for them. */
export function withholding(steps: readonly Step[]): Step[] {
  return steps.map((written) => {
    const step = mapBodies(written, withholding);
    if (step.kind !== 'include' || !step.body) return step;
    const isPrinted = slotsFedBy(step.body, undefined).every((slot) => alwaysPrints(step.view, slot));
    return isPrinted ? step : { ...step, mayWithhold: true, body: onDemandIn(step.body, undefined) };
  });
}

/** The slots for which these steps, which stand in `slot`, do any work. Static text is none. */
export function slotsFedBy(steps: readonly Step[], slot: SlotName): SlotName[] {
  const slots = steps.flatMap((step): SlotName[] => {
    if (step.kind === 'text') return [];
    if (step.kind === 'fill') return [step.name, ...slotsFedBy(step.body, step.name)];
    return step.kind === 'include' ? [slot] : [slot, ...slotsFedBy(stepsInside(step), slot)];
  });
  return [...new Set(slots)];
}

function stepsInside(step: Step): readonly Step[] {
  return [...(('body' in step && step.body) || []), ...('otherwise' in step ? step.otherwise : [])];
}

/** Neighbours that fill no other slot wait together. A step that leads to one waits alone, and so do those inside it. */
function onDemandIn(steps: readonly Step[], slot: SlotName): Step[] {
  const result: Step[] = [];
  let run: Step[] | undefined;
  for (const step of steps) {
    const slots = slotsFedBy([step], slot);
    if (step.kind === 'fill' || slots.some((name) => name !== slot)) {
      const inner = step.kind === 'fill' ? step.name : slot;
      const own = isPlainOutput(step) ? mapBodies(step, (body) => onDemandIn(body, inner)) : step;
      result.push(step.kind === 'fill' ? own : { kind: 'onDemand', slots, body: [own], span: step.span });
      run = undefined;
    } else if (run) run.push(step);
    else if (step.kind === 'text') result.push(step);
    else result.push({ kind: 'onDemand', slots, body: (run = [step]), span: step.span });
  }
  return result;
}

/** Whether the step only passes its body's output on. A method or the cache would take that as complete. */
function isPlainOutput(step: Step): boolean {
  if (step.kind === 'collection' || step.kind === 'context') return !step.escaper && !step.shape?.isCacheable;
  return step.kind === 'fill' || step.kind === 'branch' || step.kind === 'fragment';
}
