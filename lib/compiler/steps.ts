import type { Span } from '../errors/source';
import type { EscaperName } from '../html/escape/escapers';
import type { Place } from '../html/places/place';
import type { ItemNames } from '../presenter/names';
import type { Argument } from '../presenter/reflection/call';
import type { Member, Shape } from '../presenter/reflection/shape';
import type { Held, Indent, Indentation, Item, Lookup, Text, Yield } from '../syntax/tree';
import type { View } from './view';

/** A checked template: the syntax tree with each name bound to a member, and then each value given its escaper. */
export type Step =
  Text | Indent | Print | Branch | Block | Include | Inlined | Fill | Fragment | Section | WholeUrl | Excerpt;

export type Value = Call | Item | Yield | Lookup | Held;

export interface Call {
  readonly kind: 'call';
  readonly shape: Shape;
  readonly member: Member;
  readonly args: readonly Argument[];
  /** How many blocks further out the presenter is. */
  readonly hops: number;
  /** The rest of a dotted Mustache name. */
  readonly path: readonly string[];
  /** The call as the template spells it, which is its key in `curly.data`. */
  readonly label: string;
  readonly span: Span;
}

export interface Print {
  readonly kind: 'print';
  readonly value: Value;
  readonly isUnescaped: boolean;
  readonly escaper: EscaperName;
  readonly span: Span;
}

export interface Branch {
  readonly kind: 'branch';
  readonly value: Value;
  /** `present` is true for anything but `false`, `null` and `undefined`. */
  readonly test: 'truthy' | 'present';
  readonly body: readonly Step[];
  readonly otherwise: readonly Step[];
  readonly span: Span;
}

export interface Block {
  readonly kind: 'collection' | 'context';
  readonly value: Value;
  readonly shape: Shape | undefined;
  readonly names: ItemNames;
  /** For a context whose method takes a block: the escaper of what that method returns. */
  readonly escaper: EscaperName | undefined;
  /** Only the output of the block is wanted, and not what the method puts around it. */
  readonly isBare?: boolean;
  /** Static text before the first item, between two, and after the last, which the body then lacks. */
  readonly seams?: { readonly first: string; readonly between: string; readonly last: string };
  readonly body: readonly Step[];
  readonly otherwise: readonly Step[];
  readonly span: Span;
}

export interface Include {
  readonly kind: 'include';
  readonly view: View;
  readonly attributes: ReadonlyArray<{ readonly name: string; readonly value: string | Value; readonly span: Span }>;
  /** Set for a component. */
  readonly body: readonly Step[] | undefined;
  readonly indentation: Indentation | undefined;
  /** The presenter that a Mustache partial without one of its own is known to see, and no other context. */
  readonly shared: Shape | undefined;
  /** Render only this fragment of the view. */
  readonly fragment?: string;
  readonly escaper: EscaperName;
  readonly span: Span;
}

/** A partial whose steps are emitted in its caller's code. */
export interface Inlined {
  readonly kind: 'inlined';
  readonly include: Include;
  readonly body: readonly Step[];
  readonly span: Span;
}

export interface Fill {
  readonly kind: 'fill';
  readonly name: string;
  readonly forComponent: boolean;
  readonly body: readonly Step[];
  readonly span: Span;
}

export interface Fragment {
  readonly kind: 'fragment';
  readonly name: string;
  readonly body: readonly Step[];
  readonly span: Span;
}

export interface Section {
  readonly kind: 'section';
  readonly value: Value;
  readonly wrapper: { readonly shape: Shape; readonly names: ItemNames } | undefined;
  readonly text: string;
  readonly escaper: EscaperName | undefined;
  /** Where the section stands, for text that a section function asks to have rendered. */
  readonly place: Place | undefined;
  readonly body: readonly Step[];
  readonly span: Span;
}

export interface WholeUrl {
  readonly kind: 'wholeUrl';
  readonly escaper: EscaperName;
  readonly body: readonly Step[];
  readonly span: Span;
}

/** Renders its body, and prints only what stands between two marks in the output. */
export interface Excerpt {
  readonly kind: 'excerpt';
  readonly body: readonly Step[];
  readonly span: Span;
}

/** Every step of a tree, parents before their children. */
export function allSteps(steps: readonly Step[], found: Step[] = []): Step[] {
  for (const step of steps) {
    found.push(step);
    if ('body' in step && step.body) allSteps(step.body, found);
    if ('otherwise' in step) allSteps(step.otherwise, found);
  }
  return found;
}

/** The values that a step itself evaluates. */
export function valuesOf(step: Step): Value[] {
  if (step.kind === 'inlined') return valuesOf(step.include);
  if (step.kind !== 'include') return 'value' in step ? [step.value] : [];
  return step.attributes.map(({ value }) => value).filter((value) => typeof value !== 'string');
}

/** The presenter that a step makes for its body. */
export function shapeMadeBy(step: Step): Shape | undefined {
  return step.kind === 'section' ? step.wrapper?.shape : 'shape' in step ? step.shape : undefined;
}
