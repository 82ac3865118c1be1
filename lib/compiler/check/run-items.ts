import type { Span } from '../../errors/source';
import type { EscaperName } from '../../html/escape/escapers';
import { SWITCHED_OFF } from '../../html/escape/regions';
import { STATIC_PIECE } from '../../html/escape/url';
import { Group, type Items } from '../../html/places/run';
import type { Step } from '../steps';
import { withSegments } from './segments';

export const NO_SPAN: Span = { start: 0, end: 0 };

/** Steps as the items of a run. */
export const STEPS: Items<Step> = { asWholeUrl, swapped, withSegments, mayStartWithOwnLine };

export function toStep(item: string | Step | Group<Step>): Step {
  if (typeof item === 'string') return { kind: 'text', text: item, span: NO_SPAN };
  if (!(item instanceof Group)) return item;
  return { kind: 'wholeUrl', escaper: item.escaper, body: item.pieces.map(toStep), span: NO_SPAN };
}

function asWholeUrl(step: Step, escaper: EscaperName): Step | undefined {
  if (step.kind === 'print') return { ...step, escaper };
  if (step.kind === 'text') return { ...step, text: step.text.replace(STATIC_PIECE, '') };
  if ((step.kind !== 'branch' && step.kind !== 'context') || step.body.length > 1 || step.otherwise.length > 1)
    return undefined;
  const [body, otherwise] = [step.body, step.otherwise].map((steps) =>
    steps.flatMap((one) => asWholeUrl(one, escaper) ?? []),
  );
  if (body.length < step.body.length || otherwise.length < step.otherwise.length) return undefined;
  return { ...step, body, otherwise, ...('escaper' in step && step.escaper && { escaper }) };
}

/** Reaches the one value that a step prints, through the blocks around it. */
function swapped(step: Step, from: EscaperName, to: EscaperName): Step | undefined {
  if (step.kind === 'print') return step.escaper === from ? { ...step, escaper: to } : undefined;
  if (step.kind !== 'branch' && step.kind !== 'context' && step.kind !== 'section') return undefined;
  const inside = (steps: readonly Step[]): Step[] | undefined => {
    const value = steps.length === 1 ? swapped(steps[0], from, to) : undefined;
    return value && [value];
  };
  const others = step.otherwise;
  const [body, otherwise] = [inside(step.body), inside(others)];
  if (!body && !otherwise) return undefined;
  const own = { body: body ?? step.body, ...('escaper' in step && step.escaper && { escaper: to }) };
  if (step.kind === 'section')
    return to === 'booleanValue' ? undefined : { ...step, ...own, otherwise: otherwise ?? others };
  // `{{todo:done}}` without a todo has no value.
  const isAbsent = to === 'booleanValue' && step.kind === 'context' && !step.escaper && others.length === 0;
  return { ...step, ...own, otherwise: isAbsent ? [toStep(SWITCHED_OFF)] : (otherwise ?? others) };
}

function mayStartWithOwnLine(step: Step): boolean {
  if (step.kind === 'text') return /^[\n\r]/.test(step.text);
  if (step.kind === 'include') return /^[\n\r]/.test(step.view.source.text);
  // What a `<pre>` yields was laid out in a template. What a `<textarea>` yields is sent back, so it has to be exact.
  if (step.kind === 'print') return step.value.kind === 'yield' && step.escaper === 'text';
  const firsts = ['body' in step && step.body[0], 'otherwise' in step && step.otherwise[0]];
  return firsts.some((first) => first && mayStartWithOwnLine(first));
}
