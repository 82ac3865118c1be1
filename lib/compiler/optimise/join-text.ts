import { NO_NAMES } from '../../presenter/names';
import type { Text } from '../../syntax/tree';
import type { Block, Step } from '../steps';

/** Text that moves into a block is written twice, so long text stays where it is. */
const LONGEST_MOVED = 400;

/**
 * Joins the static text on both sides of the edges of blocks, in one list of steps. Each chunk that is added to a
 * string costs about the same whatever its length, so fewer chunks make a faster page.
 */
export function joinText(given: readonly Step[]): Step[] {
  const steps = mergeNeighbours(given.flatMap(spill));
  const joined: Step[] = [];
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index];
    if (step.kind !== 'branch' && !isBuiltInLine(step)) {
      joined.push(step);
      continue;
    }
    const before = isShortText(joined.at(-1)) ? joined.splice(-1) : [];
    const after = isShortText(steps[index + 1]) ? [steps[++index]] : [];
    const otherwise = [...before, ...step.otherwise, ...after];
    joined.push(
      step.kind === 'collection'
        ? withSeams({ ...step, otherwise }, before, after)
        : { ...step, body: [...before, ...step.body, ...after], otherwise },
    );
  }
  return joined;
}

/** The body of any other block is cached, handed to a method or one attribute, and must stay as it was written. */
function isBuiltInLine(step: Step): step is Block {
  return (
    (step.kind === 'collection' || step.kind === 'context') &&
    step.escaper === undefined &&
    step.names !== NO_NAMES &&
    (step.shape?.isPlain ?? true)
  );
}

/** Lets the text at both ends of a step that always runs once join its neighbours. */
function spill(step: Step): readonly Step[] {
  if (step.kind === 'fragment') return step.body.flatMap(spill);
  if (step.kind !== 'inlined' && step.kind !== 'yielded') return [step];
  const { lead, body, trail } = trim(step.body);
  const startsNothing = step.kind === 'yielded' || (!step.include.view.shape && step.include.attributes.length === 0);
  const isOnlyText = body.length === 0 && startsNothing;
  return [...lead, ...(isOnlyText ? [] : [{ ...step, body }]), ...trail];
}

/** The end of one item and the start of the next become one chunk. */
function withSeams(loop: Block, before: readonly Step[], after: readonly Step[]): Block {
  const { lead, body, trail } = trim(loop.body);
  const textOf = (...steps: Step[]): string => steps.map((step) => (step as Text).text).join('');
  return {
    ...loop,
    body,
    seams: { first: textOf(...before, ...lead), between: textOf(...trail, ...lead), last: textOf(...trail, ...after) },
  };
}

function trim(steps: readonly Step[]): Record<'lead' | 'body' | 'trail', Step[]> {
  const body = mergeNeighbours(steps.flatMap(spill));
  const lead = isShortText(body[0]) ? body.splice(0, 1) : [];
  const trail = isShortText(body.at(-1)) ? body.splice(-1) : [];
  return { lead, body, trail };
}

function mergeNeighbours(steps: readonly Step[]): Step[] {
  const merged: Step[] = [];
  for (const step of steps) {
    const last = merged.at(-1);
    if (step.kind === 'text' && last?.kind === 'text')
      merged[merged.length - 1] = { ...last, text: last.text + step.text };
    else merged.push(step);
  }
  return merged;
}

function isShortText(step: Step | undefined): boolean {
  return step?.kind === 'text' && step.text.length <= LONGEST_MOVED;
}
