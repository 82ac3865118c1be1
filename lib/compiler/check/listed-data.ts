import type { Report } from '../../errors/diagnostic';
import { ESCAPERS } from '../../html/escape/escapers';
import type { Step, Value } from '../steps';

/** Refuses, for an untrusted template, the JSON of a value of which `shows` lists only some members. */
export function refuseListedData(steps: readonly Step[], report: Report, isItemListed = false): void {
  const isListed = (value: Value): boolean =>
    value.kind === 'call'
      ? value.shape.statics.blocks.has(value.member.name)
      : isItemListed && (value.kind === 'item' || value.kind === 'lookup');
  for (const step of steps) {
    if (step.kind === 'print' && ESCAPERS[step.escaper].takesData && isListed(step.value)) {
      const message = 'As JSON, this value would show more than its list in shows() does.';
      report.add(step.span, 'non-public-reference', message, 'Print each member by itself, in quotes if it is text.');
    }
    const opens = step.kind === 'collection' || step.kind === 'context' || step.kind === 'section';
    if ('body' in step)
      refuseListedData(
        step.body ?? [],
        report,
        opens ? isListed(step.value) || (step.kind === 'section' && isItemListed) : isItemListed,
      );
    if ('otherwise' in step) refuseListedData(step.otherwise, report, isItemListed);
  }
}
