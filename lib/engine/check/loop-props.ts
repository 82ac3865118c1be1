import { propFor } from '../../compiler/check/link';
import type { Include, LinkedView, Step } from '../../compiler/steps';
import { shapeMadeBy } from '../../compiler/traverse';
import { quote, type Diagnostic, type Fault } from '../../errors/diagnostic';
import { warningAt } from '../../errors/warning';
import { NO_NAMES, camelCase, type ItemNames } from '../../presenter/names';
import { isRequired } from '../../presenter/props';
import type { Shape } from '../../presenter/reflection/shape';

/** The props that are known to be there at some point: blocks and tags give them, or enclosing presenters declare them. */
type Known = ReadonlySet<string>;

/** The first two endings are ours, and the others are those of other engines. */
const OF_A_LOOP = /^(.+)(Counter|Total|Index|Iteration)$/;

/** Warns of a required prop that is named like a loop's counter, where no loop gives it. */
export function loopProps(views: readonly LinkedView[]): Diagnostic[] {
  const handed = handedToPartials(views);
  return views.flatMap((view) => {
    const found: Diagnostic[] = [];
    walk(view, handed, (step, known) => {
      const shape = step.kind === 'include' ? step.view.shape : shapeMadeBy(step);
      const fault = shape && faultOf(shape, step, known);
      if (fault) found.push(warningAt({ source: view.source, span: step.span }, fault));
    });
    return found;
  });
}

function faultOf(shape: Shape, step: Step, known: Known): Fault | undefined {
  const has = (name: string): boolean => [...known].some((one) => camelCase(one) === name);
  for (const [prop, spec] of shape.props) {
    const [, stem, ending] = OF_A_LOOP.exec(camelCase(prop)) ?? [];
    if (!stem || known.has(prop)) continue;
    // A partial's `orderTotal` beside its `order` is more likely a sum than the length of a list.
    const isOfItem =
      step.kind === 'include'
        ? has(`${stem}Counter`) || (ending === 'Counter' && has(stem))
        : namesOf(step).item.includes(stem) || has(`${stem}Counter`);
    if (!isOfItem || !isRequired(spec)) continue;
    const remedy =
      ending === 'Counter' || ending === 'Total'
        ? 'Only a collection gives it, so declare it with optional().'
        : `A collection gives ${quote(`${stem}Counter`)}, which counts from 1, and ${quote(`${stem}Total`)}.`;
    return {
      code: 'missing-prop',
      message: `${shape.name} needs the prop ${quote(prop)}, which nothing gives it here.`,
      hint: `${remedy} If it is a local of yours, declare it in the view's presenter too.`,
    };
  }
  return undefined;
}

/** For each partial, what is known at any of the tags that include it. */
function handedToPartials(views: readonly LinkedView[]): Map<LinkedView, Known> {
  const handed = new Map<LinkedView, Known>();
  const toDo = new Set(views);
  for (const view of toDo) {
    toDo.delete(view);
    walk(view, handed, (step, known) => {
      if (step.kind !== 'include') return;
      const before = handed.get(step.view) ?? new Set();
      const after = new Set([...before, ...known]);
      if (after.size === before.size) return;
      handed.set(step.view, after);
      toDo.add(step.view);
    });
  }
  return handed;
}

/** Visits each step that starts a presenter or a block, with what is known inside it. */
function walk(view: LinkedView, handed: Map<LinkedView, Known>, visit: (step: Step, known: Known) => void): void {
  const follow = (steps: readonly Step[], known: Known): void => {
    for (const step of steps) {
      const { item, counter, total } = namesOf(step);
      const given = step.kind === 'include' ? attributesOf(step) : [...item, ...counter, ...total];
      const inside = given.length === 0 ? known : new Set([...known, ...given]);
      const shape = shapeMadeBy(step);
      if (shape || step.kind === 'include') visit(step, inside);
      const inBody = step.kind === 'include' ? known : shape ? new Set([...inside, ...shape.props.keys()]) : inside;
      if ('body' in step && step.body) follow(step.body, inBody);
      if ('otherwise' in step) follow(step.otherwise, known);
    }
  };
  const { steps, shape } = view.analysis;
  follow(steps, new Set([...(handed.get(view) ?? []), ...(shape?.props.keys() ?? [])]));
}

function namesOf(step: Step): ItemNames {
  return (step.kind === 'section' ? step.wrapper?.names : 'names' in step ? step.names : undefined) ?? NO_NAMES;
}

function attributesOf({ view, attributes }: Include): string[] {
  return attributes.map(({ name }) => propFor(view, name));
}
