import { quote, type Report } from '../../errors/diagnostic';
import { Nesting } from '../../html/nesting';
import { lateFill } from '../../runtime/content/fills';
import { sketchBefore, sketchOf } from '../sketch';
import type { Deferred, FillStep, LinkedView, Step } from '../steps';
import { allSteps } from '../traverse';

/** Refuses the deferred fragments that could not be sent after the rest of the page. */
export function checkDeferred({ analysis, format }: LinkedView, report: Report): void {
  for (const step of allSteps(analysis.steps)) {
    if (step.kind !== 'deferred') continue;
    for (const { name, span } of fillsLeaving([...step.body, ...step.otherwise])) report.addFault(span, lateFill(name));
    const isFollowed = analysis.diagnostics.every(({ severity }) => severity !== 'error');
    if (step.hasPlaceholder && format === 'html' && isFollowed) checkNesting(step, analysis.steps, report);
  }
}

/** Those of a partial count only where they are certain. The render finds the others. */
function fillsLeaving(steps: readonly Step[]): Array<Pick<FillStep, 'name' | 'span'>> {
  return steps.flatMap((step) => {
    if (step.kind === 'fill') return [step];
    if (step.kind === 'include')
      return step.view.analysis.steps.flatMap((one) => (one.kind === 'fill' ? [{ ...one, span: step.span }] : []));
    if (step.kind === 'deferred' || !('body' in step)) return [];
    return fillsLeaving([...step.body, ...('otherwise' in step ? step.otherwise : [])]);
  });
}

function checkNesting(step: Deferred, all: readonly Step[], report: Report): void {
  const starts = [true, false].map((answer) => new Nesting(true).read(sketchBefore(step, all, () => answer) ?? ''));
  const faultOf = (find: (start: Nesting) => string | undefined): string | undefined =>
    starts.every(find) ? find(starts[0]) : undefined;
  const refuse = (message: string, hint: string): void =>
    report.add(
      step.span,
      'unsafe-place',
      message,
      `${hint} Without {{else}} the page pauses here, which works anywhere.`,
    );
  const around = faultOf((start) => start.obstacle);
  if (around) {
    const hint = around === 'table' ? 'Put it in a <tbody>.' : `Put the whole <${around}> in the fragment.`;
    return refuse(`A placeholder cannot be replaced inside ${quote(`<${around}>`)}.`, hint);
  }
  for (const [what, steps] of [
    ['fragment', step.body],
    ['placeholder of', step.otherwise],
  ] as const) {
    const [fault] = [true, false].flatMap(
      (answer) => faultOf((start) => start.faultIn(sketchOf(steps, () => answer) ?? '')) ?? [],
    );
    if (fault)
      refuse(`The ${what} ${quote(step.name)} ${fault}.`, 'Give each branch whole elements that its parent can hold.');
  }
}
