import { excerptMarks } from '../runtime/page/excerpt';
import type { Include, LinkedView, Step } from './steps';
import { allSteps, mapBodies, reachableFrom } from './traverse';
import { alwaysPrints } from './withholding';

/** The fragments that can be asked of a view: its own, and those of its partials. */
export function fragmentNames(view: LinkedView): string[] {
  const views = reachableFrom([view], ({ analysis }) =>
    analysis.includes.filter(({ body }) => !body).map((include) => include.view),
  );
  const steps = [...views].flatMap(({ analysis }) => allSteps(analysis.steps));
  return [...new Set(steps.flatMap((step) => (step.kind === 'fragment' ? [step.name] : [])))];
}

/** Cuts a template down to one fragment and the blocks that lead to it, so that nothing else is called. */
export function onlyFragment(steps: readonly Step[], name: string): Step[] {
  return steps.flatMap((step): readonly Step[] => {
    if (isWanted(step, name)) return step.kind === 'fragment' ? step.body : [{ ...(step as Include), fragment: name }];
    if (!('body' in step) || !step.body) return [];
    const body = onlyFragment(step.body, name);
    if (step.kind === 'include' && mayWithhold(step, name))
      return [{ kind: 'excerpt', body: withMarks([step], name), span: step.span }];
    // These bodies run on the presenter around them, so the steps themselves can go.
    if (/^(?:fragment|deferred|fill|include|wholeUrl)$/.test(step.kind)) return body;
    if (step.kind !== 'branch' && !('names' in step)) return body.length === 0 ? [] : [{ ...step, body }];
    const otherwise = onlyFragment(step.otherwise, name);
    if (body.length === 0 && otherwise.length === 0) return [];
    return [
      step.kind === 'branch'
        ? { ...step, body, otherwise }
        : { ...step, body, otherwise, isBare: true, shape: body.length > 0 ? step.shape : undefined },
    ];
  });
}

/** Whether it takes a run of the component to know if the fragment in its body is printed. */
function mayWithhold({ view, body }: Include, name: string): boolean {
  return !slotsHolding(body!, name, undefined).every((slot) => alwaysPrints(view, slot));
}

/** The slots of one component's tag in which the fragment stands. `undefined` is the body itself. */
function slotsHolding(steps: readonly Step[], name: string, slot: string | undefined): Array<string | undefined> {
  return steps.flatMap((step) => {
    if (isWanted(step, name)) return [slot];
    if (!('body' in step) || !step.body) return [];
    const inner = [...step.body, ...('otherwise' in step ? step.otherwise : [])];
    const slots = slotsHolding(inner, name, step.kind === 'fill' ? step.name : slot);
    return step.kind === 'include' ? slots.map(() => slot) : slots;
  });
}

/** The fragment, or a partial that has it. */
function isWanted(step: Step, name: string): boolean {
  if (step.kind === 'fragment') return step.name === name;
  return step.kind === 'include' && !step.body && step.view.fragments.includes(name);
}

function withMarks(steps: readonly Step[], name: string): Step[] {
  const { start, end } = excerptMarks();
  return steps.flatMap((step): Step[] => {
    const mark = (text: string): Step => ({ kind: 'text', text, span: step.span });
    if (isWanted(step, name)) return [mark(start), ...onlyFragment([step], name), mark(end)];
    return [mapBodies(step, (body) => withMarks(body, name))];
  });
}
