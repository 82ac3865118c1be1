import type { Spanned } from '../errors/source';

/** The one tree that every syntax is parsed into. */
export type Node =
  Text | Print | Conditional | Block | Include | Named | Section | Optional | Indent | Parent | Overridable;

export type Expression = Reference | Item | ItemPosition | Yield | Lookup;

/** A method of the presenter, with what the tag passes to it. */
export interface Reference extends Spanned {
  readonly kind: 'reference';
  readonly name: string;
  readonly isPredicate: boolean;
  readonly identifier: string | undefined;
  readonly attributes: readonly Attribute[];
}

export interface Attribute extends Spanned {
  readonly name: string;
  /** An expression only in the tag of a partial or a component. */
  readonly value: string | Expression;
}

export interface Item extends Spanned {
  readonly kind: 'item';
}

/** `@first?` and `@last?`: whether the item of the nearest collection is at that end. */
export interface ItemPosition extends Spanned {
  readonly kind: 'position';
  readonly end: 'first' | 'last';
}

export interface Yield extends Spanned {
  readonly kind: 'yield';
  readonly name: string | undefined;
  readonly isPredicate: boolean;
  /** Equal fills are printed once. */
  readonly isOnce?: boolean;
  /** In Mustache: what the tag means if `yield` is a key of the data. */
  readonly asData?: { readonly value: Lookup; readonly isUnescaped: boolean };
}

/** A Mustache name, to be found in the stack of contexts. An empty path is `{{.}}`. */
export interface Lookup extends Spanned {
  readonly kind: 'lookup';
  readonly path: readonly string[];
  /** In an override: the parents whose presenters it does not see. */
  readonly skips?: readonly string[];
}

export interface Text extends Spanned {
  readonly kind: 'text';
  readonly text: string;
}

export interface Print extends Spanned {
  readonly kind: 'print';
  readonly value: Expression;
  /** Mustache's `{{{…}}}`. */
  readonly isUnescaped?: boolean;
}

interface WithElse extends Spanned {
  otherwise?: Node[];
  /** In a chain of tests: how many contexts of a shorthand stand around, whose names `otherwise` does not see. */
  contextsSkipped?: number;
}

export interface Conditional extends WithElse {
  readonly kind: 'conditional';
  readonly test: Expression;
  readonly isInverted: boolean;
  readonly body: Node[];
}

/** A body that is rendered on another presenter. */
export interface Block extends WithElse {
  readonly kind: 'collection' | 'context';
  readonly value: Expression;
  /** From a shorthand tag: names that the body's presenter lacks resolve further out. */
  readonly seesOuter: boolean;
  readonly body: Node[];
}

/** A partial, or with a body a component. */
export interface Include extends Spanned {
  readonly kind: 'include';
  readonly view: string;
  readonly attributes: readonly Attribute[];
  readonly body?: Node[];
  readonly indentation?: Indentation;
}

/** What Mustache puts before each line of a partial. */
export interface Indentation {
  readonly text: string;
  readonly skipsFirstLine: boolean;
}

export interface Named extends Spanned {
  readonly kind: 'fill' | 'fragment';
  readonly name: string;
  readonly isDeferred?: boolean;
  readonly body: Node[];
  /** The placeholder of a deferred fragment. */
  otherwise?: Node[];
}

/** A Mustache section, whose value decides at run time whether it is a conditional, a collection or a context. */
export interface Section extends Spanned {
  readonly kind: 'section';
  readonly value: Lookup;
  readonly body: Node[];
  /** The body's source, for section functions. */
  readonly text: string;
}

/** Mustache's `{{<name}}`. A partial with a dynamic name is one that overrides nothing. */
export interface Parent extends Spanned {
  readonly kind: 'parent';
  readonly view: string | Lookup;
  readonly overrides: Overridable[];
  readonly indentation: Indentation | undefined;
}

/** Mustache's `{{$name}}`: an override directly inside a parent tag, and elsewhere a block with its default. */
export interface Overridable extends Spanned {
  readonly kind: 'overridable';
  readonly name: string;
  readonly body: Node[];
  /** The opening tag is standalone. */
  readonly startsLine: boolean;
  /** The indentation of its content. */
  readonly margin: string;
}

/** Renders its body, whose item is the value, unless that is `false`, `null` or `undefined`. */
export interface Optional extends Spanned {
  readonly kind: 'optional';
  readonly value: Expression;
  readonly body: Node[];
}

/** The start of a line in a Mustache partial that is included with indentation. */
export interface Indent extends Spanned {
  readonly kind: 'indent';
  readonly isFirstLine: boolean;
}
