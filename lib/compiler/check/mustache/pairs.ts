/* Mustache has no `else`. It is spelled as a section and an inverted section on one name, which are made one step here. */
import { isCoherent, union, type Place } from '../../../html/places/place';
import { IN_TEXT } from '../../../html/places/state';
import { advance } from '../../../html/places/tokenizer';
import type { Branch, Section, Step, Value } from '../../steps';
import { mapBodies } from '../../traverse';

export function withPairsJoined(given: readonly Step[]): Step[] {
  const steps: Step[] = [];
  for (const step of given.map((one) => mapBodies(one, withPairsJoined))) {
    const first = step.kind === 'section' || step.kind === 'branch' ? steps.findLastIndex((one) => !isSpace(one)) : -1;
    const pair = first < 0 ? undefined : pairOf(steps[first], steps.slice(first + 1), step);
    if (pair) steps.length = first;
    steps.push(pair ?? step);
  }
  return steps;
}

/** Whether a body ends where it could not start again, or adds to the name of an element. */
export function cannotRepeat(start: Place, end: Place): boolean {
  const isRenamed = end.some(
    ({ mode, element }) => mode === 'tagName' && start.every((one) => one.element !== element),
  );
  return isRenamed || !isCoherent(union([...start, ...end]));
}

function pairOf(first: Step, gap: readonly Step[], second: Step): Section | undefined {
  const [section, inverted] = first.kind === 'section' ? [first, second] : [second, first];
  if (section.kind !== 'section' || section.isPaired || !isInverted(inverted)) return undefined;
  if (nameOf(section.value) === undefined || nameOf(section.value) !== nameOf(inverted.value)) return undefined;
  // The space between the two goes into both, which is the same only for a body that cannot be repeated.
  if (gap.length > 0 && !(leavesTagOpen(section.body) && leavesTagOpen(inverted.otherwise))) return undefined;
  const [body, otherwise] =
    section === first
      ? [section.body.concat(gap), gap.concat(inverted.otherwise)]
      : [gap.concat(section.body), inverted.otherwise.concat(gap)];
  return { ...section, body, otherwise, isPaired: true };
}

function isInverted(step: Step): step is Branch {
  return step.kind === 'branch' && step.body.length === 0;
}

function isSpace(step: Step): boolean {
  return step.kind === 'indent' || (step.kind === 'text' && step.text.trim() === '');
}

function nameOf(value: Value): string | undefined {
  if (value.kind === 'call') return [value.label, ...value.path].join('.');
  return value.kind === 'lookup' ? value.path.join('.') : undefined;
}

function leavesTagOpen(steps: readonly Step[]): boolean {
  const text = steps.map((step) => (step.kind === 'text' ? step.text : '')).join('');
  return /^\s*</.test(text) && advance(IN_TEXT, text).mode !== 'data';
}
