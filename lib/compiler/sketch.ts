import type { Step, Value } from './steps';
import { allSteps } from './traverse';

/** Which way a test goes. A loop whose test holds has one item. */
type Answer = (test: string) => boolean;

/** What the tag of the component around gave it. */
interface Given {
  readonly steps: readonly Step[];
  readonly outer: Given | undefined;
}

/** Partials that each include the next twice would double the work. */
const MOST_STEPS = 20_000;
const MOST_TESTS_TURNED = 16;

/** The static markup that some steps print on one way through them, partials too. Nothing if that is too much to follow. */
export function sketchOf(steps: readonly Step[], answer: Answer): string | undefined {
  const trail: Step[] = [];
  let left = MOST_STEPS;
  const follow = (some: readonly Step[], given: Given | undefined): string =>
    some.map((step) => (--left < 0 ? '' : sketchStep(step, given))).join('');
  const sketchStep = (step: Step, given: Given | undefined): string => {
    if (step.kind === 'text') return step.text;
    if (step.kind === 'print') {
      const isYield = step.value.kind === 'yield' && step.escaper === 'text';
      return isYield && given ? follow(inSlot(given.steps, step.value.name), given.outer) : '';
    }
    if (step.kind === 'include') {
      if (step.view.format !== 'html' || step.escaper !== 'text' || trail.includes(step)) return '';
      trail.push(step);
      const text = follow(step.view.analysis.steps, step.body ? { steps: step.body, outer: given } : given);
      return (trail.pop(), text);
    }
    if (!('body' in step) || isMoved(step)) return '';
    return follow('value' in step && !answer(testOf(step.value)) ? step.otherwise : step.body, given);
  };
  const text = follow(steps, undefined);
  return left < 0 ? undefined : text;
}

/** Sketches that show most of the markup between them: with all tests one way, and with each the other way by itself. */
export function sketchesOf(steps: readonly Step[]): string[] | undefined {
  const tests = new Set<string>();
  const sketches = [sketchOf(steps, (test) => Boolean(tests.add(test))), sketchOf(steps, () => false)];
  for (const turned of [...tests].slice(0, MOST_TESTS_TURNED))
    sketches.push(sketchOf(steps, (test) => test !== turned));
  return sketches.includes(undefined) ? undefined : [...new Set(sketches as string[])];
}

/** The same for what is known to be printed before a step. */
export function sketchBefore(target: Step, steps: readonly Step[], answer: Answer): string | undefined {
  const holds = (some: readonly Step[]): boolean => allSteps(some).includes(target);
  let before: Step[] = [];
  for (let level = steps; ;) {
    const index = level.findIndex((step) => holds([step]));
    const step = level[index] as Step & { body: readonly Step[]; otherwise: readonly Step[] };
    before = isMoved(step) ? [] : before.concat(level.slice(0, index));
    if (step === target) return sketchOf(before, answer);
    level = holds(step.body) ? step.body : step.otherwise;
  }
}

/** Whether its body is printed where other code puts it. */
function isMoved(step: Step): boolean {
  return step.kind === 'fill' || step.kind === 'include' || (step.kind === 'context' && step.escaper !== undefined);
}

function inSlot(steps: readonly Step[], name: string | undefined): readonly Step[] {
  return name === undefined
    ? steps
    : steps.flatMap((step) => (step.kind === 'fill' && step.name === name ? step.body : []));
}

/** A single item is both the first and the last. */
function testOf(value: Value): string {
  if (value.kind === 'call') return value.label;
  if (value.kind === 'lookup') return value.path.join('.');
  return value.kind === 'yield' ? `yield.${value.name}` : value.kind;
}
