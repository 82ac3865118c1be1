import type { Prop } from '../../presenter/props';
import type { Shape } from '../../presenter/reflection/shape';
import { literal } from '../emit/program';
import { valuesOf, type Block, type Step } from '../steps';

/** What the compiler knows of `p` and `it` at one point of a template. */
export interface Surroundings {
  readonly shape: Shape | undefined;
  /** The props that `it` is handed down as. */
  readonly itemNames: readonly string[];
}

export function insideOf({ shape, names }: Block): Surroundings {
  return { shape, itemNames: names.item };
}

/** An expression for a prop that is certain to come from the nearest presenter or item. */
export function nearbyProp({ shape, itemNames }: Surroundings, name: string): string | undefined {
  if (name === 'parentPresenter' || name === 'rootPresenter') return undefined;
  const spec = shape?.props.get(name) as Partial<Prop> | undefined;
  if (spec) return spec.isRequired ? `p.props[${literal(name)}]` : undefined;
  return itemNames.includes(name) ? 'it' : undefined;
}

/** Whether anything in a body looks for a prop, or a presenter, through the chain of scopes. If not, it needs none. */
export function needsScope(steps: readonly Step[], around: Surroundings): boolean {
  const looksOutward = (shape: Shape | undefined, given: readonly string[]): boolean =>
    shape !== undefined &&
    (!shape.isPlain || [...shape.props.keys()].some((name) => !given.includes(name) && !nearbyProp(around, name)));
  return steps.some((step) => {
    if (valuesOf(step).some((value) => value.kind === 'call' && value.hops > 0) || step.kind === 'include') return true;
    if (step.kind === 'inlined')
      return looksOutward(
        step.include.view.shape,
        step.include.attributes.map(({ name }) => name),
      );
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
