import type { Prop } from '../../presenter/props';
import type { Shape } from '../../presenter/reflection/shape';
import type { Block, Inlined, Step } from '../steps';
import { valuesOf } from '../traverse';

/** What the compiler knows of the presenter and the item at one point of a template. */
export interface Surroundings {
  readonly shape: Shape | undefined;
  /** The props that the item is handed down as. */
  readonly itemNames: readonly string[];
}

export function insideOf({ shape, names }: Block): Surroundings {
  return { shape, itemNames: names.item };
}

/** Says so where a prop is certain to come from the nearest presenter, or to be the item. */
export function nearbySourceOf({ shape, itemNames }: Surroundings, name: string): 'presenter' | 'item' | undefined {
  if (name === 'parentPresenter' || name === 'rootPresenter') return undefined;
  const spec = shape?.props.get(name) as Partial<Prop> | undefined;
  if (spec) return spec.isRequired ? 'presenter' : undefined;
  return itemNames.includes(name) ? 'item' : undefined;
}

/** Whether anything in a body looks for a prop, or a presenter, through the chain of scopes. If not, it needs none. */
export function needsScope(steps: readonly Step[], around: Surroundings): boolean {
  const looksOutward = (shape: Shape | undefined, given: readonly string[]): boolean =>
    shape !== undefined &&
    (!shape.isPlain || [...shape.props.keys()].some((name) => !given.includes(name) && !nearbySourceOf(around, name)));
  return steps.some((step) => {
    if (valuesOf(step).some((value) => value.kind === 'call' && value.hops > 0) || step.kind === 'include') return true;
    if (step.kind === 'yielded') return false;
    if (step.kind === 'inlined') {
      const { view, attributes, body = [] } = step.include;
      const given = attributes.map(({ name }) => name);
      return looksOutward(view.shape, given) || needsOwnScope(step) || needsScope(body, around);
    }
    if (step.kind !== 'collection' && step.kind !== 'context') {
      return (
        ('body' in step && needsScope(step.body, around)) || ('otherwise' in step && needsScope(step.otherwise, around))
      );
    }
    return (
      looksOutward(step.shape, Object.values(step.names).flat()) ||
      needsScope(step.body, insideOf(step)) ||
      needsScope(step.otherwise, around)
    );
  });
}

export function needsOwnScope({ include, body }: Inlined): boolean {
  return needsScope(body, { shape: include.view.shape, itemNames: [] });
}

/** Whether a name in the body of a shorthand block resolves on a presenter outside it. */
export function callsOutward(steps: readonly Step[], depth = 0): boolean {
  return steps.some((step) => {
    const inner = step.kind === 'collection' || step.kind === 'context' ? depth + 1 : depth;
    return (
      valuesOf(step).some((value) => value.kind === 'call' && value.hops > depth) ||
      ('body' in step && callsOutward(step.body ?? [], inner)) ||
      ('otherwise' in step && callsOutward(step.otherwise, depth))
    );
  });
}
