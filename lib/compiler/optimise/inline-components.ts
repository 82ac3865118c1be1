import { isWhiteSpace } from '../../html/parts';
import { PLACE_OF_FORMAT } from '../../runtime/library';
import type { Branch, Include, LinkedView, Step, Value } from '../steps';
import { allSteps, mapBodies, reachableFrom, shapeMadeBy, valuesOf } from '../traverse';
import { alwaysPrints, slotsFedBy } from '../withholding';

/** Each tag gets a copy of the component, and of all that may be taken into that. */
export const MOST_COMPONENT_STEPS = 120;
const MOST_CHARACTERS = 8000;
/** Content that is yielded in two branches is copied for each. */
const MOST_STEPS_COPIED = 12;

/** What a tag gives its component, by the name of the slot. `undefined` is the body. */
type Content = Map<string | undefined, Step[]>;

/**
 * The steps of a component, with its caller's in the place of each yield, so that nothing is rendered apart. Gives
 * nothing unless the template alone tells what is yielded, and that this happens at most once.
 */
export function withContentInPlace({ view, body }: Include): Step[] | undefined {
  const content = body && isInlinable(view) ? contentOf(body) : undefined;
  if (!content || mayKeepState([...body!, ...view.analysis.steps])) return undefined;
  if (body!.some((step) => step.kind === 'fill' && defers(step))) return undefined;
  // Fills of the layout count in the order of the caller's template, which inlining may change.
  const fillers = [view.analysis.steps, ...content.values()].filter(mayFillLayout);
  if (fillers.length > 1) return undefined;
  const copies = new Map<string | undefined, number>();
  let isKnown = true;
  const place = (steps: readonly Step[]): Step[] =>
    steps.flatMap((step): Step[] => {
      if ((step.kind !== 'print' && step.kind !== 'branch') || step.value.kind !== 'yield')
        return [mapBodies(step, place)];
      const own = content.get(step.value.name) ?? [];
      if (step.kind === 'branch') {
        const isFilled = own.some((one) => one.kind === 'text' && !isWhiteSpace(one.text));
        isKnown &&= isFilled || own.every(({ kind }) => kind === 'text');
        return place(isFilled ? step.body : step.otherwise);
      }
      const count = (copies.get(step.value.name) ?? 0) + 1;
      copies.set(step.value.name, count);
      isKnown &&= count === 1 || allSteps(own).length <= MOST_STEPS_COPIED;
      return [{ kind: 'yielded', body: own, span: step.span }];
    });
  const steps = place(view.analysis.steps);
  return isKnown ? steps : undefined;
}

/**
 * A tag whose body fills a slot under a condition, as that condition around two tags, each of which may be inlined.
 * The component has to print all that the condition decides, since it is now always tested.
 */
export function withConditionOutside(include: Include): Branch | undefined {
  const { view, body = [] } = include;
  const filling = body.filter((step) => step.kind !== 'fill' && slotsFedBy([step], undefined).length > 1);
  const [branch] = filling;
  if (branch?.kind !== 'branch' || !isInlinable(view) || mayKeepState([include])) return undefined;
  const conditions = allSteps(filling).filter(({ kind }) => kind === 'branch').length;
  if (2 ** conditions * allSteps(body).length > MOST_COMPONENT_STEPS) return undefined;
  if (!slotsFedBy([branch], undefined).every((slot) => alwaysPrints(view, slot))) return undefined;
  const [first, second] = [branch.body, branch.otherwise].map((steps) => [
    { ...include, body: body.flatMap((step) => (step === branch ? steps : step)) },
  ]);
  return { ...branch, body: first, otherwise: second };
}

/** An assignment that is no declaration, or a call that uses something up. */
const CHANGES_STATE =
  /\+\+|--|[\w\]]\s*(?:[-+*/|&?]{1,2})=[^=]|[.#][\w$]+\s*=[^=>]|\.(?:push|pop|shift|splice|next|add|set|delete|flash)\(/;

/** Inlining changes the order of calls, which only a hook, or a method with a memory, could tell. */
function mayKeepState(steps: readonly Step[]): boolean {
  const own = allSteps(steps);
  const views = viewsReachedBy(own);
  const all = [...own, ...views.flatMap(({ analysis }) => allSteps(analysis.steps))];
  const shapes = [...own.map(shapeMadeBy), ...views.flatMap(({ analysis }) => analysis.shapes)];
  const changes = (value: Value): boolean =>
    value.kind === 'call' && value.member.kind === 'method' && CHANGES_STATE.test(value.member.source);
  return shapes.some((shape) => shape?.hasSetup) || all.flatMap(valuesOf).some(changes);
}

/** Nothing if a slot is filled under a condition, or in a loop. */
function contentOf(body: readonly Step[]): Content | undefined {
  const content: Content = new Map();
  for (const step of body) {
    const [name, steps] = step.kind === 'fill' ? [step.name, step.body] : [undefined, [step]];
    if (slotsFedBy(steps, name).some((slot) => slot !== name) || steps.some(({ kind }) => kind === 'fill'))
      return undefined;
    (content.get(name) ?? content.set(name, []).get(name)!).push(...steps);
  }
  return content;
}

function viewsReachedBy(steps: readonly Step[]): LinkedView[] {
  return [...reachableFrom(steps.flatMap((step) => (step.kind === 'include' ? [step.view] : [])))];
}

/** A stream waits for what is deferred in a slot, however small the component. */
function defers(fill: Step): boolean {
  const own = allSteps([fill]);
  const all = [own, ...viewsReachedBy(own).map(({ analysis }) => allSteps(analysis.steps))];
  return all.flat().some(({ kind }) => kind === 'deferred');
}

function mayFillLayout(steps: readonly Step[]): boolean {
  const own = allSteps(steps);
  const views = viewsReachedBy(own);
  const fills = (step: Step): boolean =>
    step.kind === 'section' ||
    (step.kind === 'fill' && !step.forComponent) ||
    shapeMadeBy(step)?.isPlain === false ||
    valuesOf(step).some((value) => value.kind === 'lookup' || (value.kind === 'call' && value.shape.fillsSlots));
  return (
    own.some(fills) ||
    views.some(({ shape, analysis }) => shape?.isPlain === false || allSteps(analysis.steps).some(fills))
  );
}

const inlinable = new WeakMap<LinkedView, boolean>();

function isInlinable(view: LinkedView): boolean {
  if (!inlinable.has(view)) {
    const { steps, shapes, includes } = view.analysis;
    const isPlain = view.syntax !== 'mustache' && !view.boundProps && shapes.every((shape) => shape.isPlain);
    // A partial yields the content of the component around it.
    const partials = reachableFrom(includes.filter(({ body }) => !body).map((include) => include.view));
    const sharesContent = [...partials].some(
      ({ analysis }) =>
        analysis.shapes.some((shape) => shape.readsContent) || allSteps(analysis.steps).some(usesContent),
    );
    const isSmall = view.source.text.length <= MOST_CHARACTERS && roomLeftBy(view, MOST_COMPONENT_STEPS) >= 0;
    inlinable.set(view, isPlain && isSmall && !sharesContent && yieldedBy(steps, view) !== undefined);
  }
  return inlinable.get(view)!;
}

/** A view inside itself uses up any room. */
function roomLeftBy({ analysis }: LinkedView, room: number): number {
  let left = room - 1 - allSteps(analysis.steps).length;
  for (const { view } of analysis.includes) if (left >= 0) left = roomLeftBy(view, left);
  return left;
}

function usesContent(step: Step): boolean {
  return valuesOf(step).some(({ kind }) => kind === 'yield');
}

/** The slots that some steps print. Nothing if one may be printed twice, or in any other way than as it is. */
function yieldedBy(steps: readonly Step[], view: LinkedView): Array<string | undefined> | undefined {
  const slots: Array<string | undefined> = [];
  for (const step of steps) {
    if (step.kind === 'print' && step.value.kind === 'yield') {
      if (step.escaper !== PLACE_OF_FORMAT[view.format] || step.value.isPredicate || step.value.isOnce)
        return undefined;
      slots.push(step.value.name);
    } else if (step.kind === 'branch') {
      const [body, otherwise] = [yieldedBy(step.body, view), yieldedBy(step.otherwise, view)];
      if (!body || !otherwise) return undefined;
      slots.push(...new Set([...body, ...otherwise]));
    } else if (allSteps([step]).some(usesContent)) return undefined;
  }
  return new Set(slots).size === slots.length ? slots : undefined;
}
