import type { FillStep, LinkedView, Step } from '../../compiler/steps';
import { allSteps, reachableFrom, valuesOf } from '../../compiler/traverse';
import { diagnose, quote, type Diagnostic, type Fault } from '../../errors/diagnostic';
import { closest, listOf } from '../../errors/suggest';
import type { Survey } from './survey';

/** Warns of a `{{$name}}` whose content would be lost: its component does not print it, or no view does. */
export function unusedBlocks({ views }: Survey): Diagnostic[] {
  const byAll = blocksPrintedBy(views);
  const byComponent = new Map<LinkedView, Set<string> | undefined>();
  const printedBy = (component: LinkedView): Set<string> | undefined => {
    if (!byComponent.has(component)) {
      const inside = [...reachableFrom([component])];
      byComponent.set(component, inside.some(leadsElsewhere) ? undefined : blocksPrintedBy(inside));
    }
    return byComponent.get(component);
  };
  return views.flatMap(({ analysis, source }) =>
    fillsIn(analysis.steps).flatMap(([{ name, span }, component]): Diagnostic[] => {
      const printed = component ? printedBy(component) : byAll;
      if (!printed || printed.has(name)) return [];
      const near = closest(name, printed);
      const fault = component ? notInComponent(name, component, printed) : notInAnyView(name);
      const hint = near ? `Did you mean ${quote(near)}?` : fault.hint;
      return [{ ...diagnose(source, span, { ...fault, hint }), severity: 'warning' }];
    }),
  );
}

function notInAnyView(name: string): Fault {
  const hint = `Print it with {{yield.${name}}} in the layout.`;
  return { code: 'unused-block', message: `No view prints the block ${quote(name)}.`, hint };
}

function notInComponent(name: string, component: LinkedView, printed: ReadonlySet<string>): Fault {
  const others = printed.size > 0 ? `It prints ${listOf([...printed])}. ` : '';
  return {
    code: 'unused-block',
    message: `The component ${quote(component.name)} does not print the block ${quote(name)}.`,
    hint: `${others}Add {{yield.${name}}} there, or move this out of the component's body to fill the layout.`,
  };
}

/** A fill, and the component in whose body it stands. */
type Filling = [fill: FillStep, component: LinkedView | undefined];

function fillsIn(steps: readonly Step[], component?: LinkedView): Filling[] {
  return steps.flatMap((step): Filling[] => {
    const inside = [
      ...('body' in step ? fillsIn(step.body ?? [], step.kind === 'include' ? step.view : component) : []),
      ...('otherwise' in step ? fillsIn(step.otherwise, component) : []),
    ];
    return step.kind === 'fill' ? [[step, step.forComponent ? component : undefined], ...inside] : inside;
  });
}

/** Nothing, if a presenter computes the name and so may print any block. */
function blocksPrintedBy(views: readonly LinkedView[]): Set<string> | undefined {
  const values = views.flatMap(({ analysis }) => allSteps(analysis.steps).flatMap(valuesOf));
  const code = [...new Set(views.flatMap(({ analysis }) => analysis.shapes))].map((shape) => shape.code).join('\n');
  if (/\.yield\(\s*[^'"\s)]/.test(code)) return undefined;
  return new Set([
    ...values.flatMap((value) => (value.kind === 'yield' ? (value.name ?? []) : [])),
    ...[...code.matchAll(/\.yield\(\s*['"]([^'"]*)/g)].map(([, name]) => name),
  ]);
}

/** Whether not all that it prints is known: it has a fault, or lets other code or a chosen view yield. */
function leadsElsewhere({ analysis, diagnostics }: LinkedView): boolean {
  return (
    diagnostics.some(({ severity }) => severity === 'error') ||
    analysis.shapes.some((shape) => shape.sharesContent) ||
    allSteps(analysis.steps).some(({ kind }) => kind === 'chosen')
  );
}
