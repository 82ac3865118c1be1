import type { Span } from '../errors/source';

/** The one tree that every syntax is parsed into. */
export type Node = Text | Print | Conditional | Block | Include | Named | Section | Optional | Indent;

export type Expression = Reference | Item | Yield | Lookup | Held;

/** A method of the presenter, with what the tag passes to it. */
export interface Reference {
  readonly kind: 'reference';
  readonly name: string;
  readonly isPredicate: boolean;
  readonly identifier: string | undefined;
  readonly attributes: readonly Attribute[];
  readonly span: Span;
}

export interface Attribute {
  readonly name: string;
  /** An expression only in the tag of a partial or a component. */
  readonly value: string | Expression;
  readonly span: Span;
}

export interface Item {
  readonly kind: 'item';
  readonly span: Span;
}

export interface Yield {
  readonly kind: 'yield';
  readonly name: string | undefined;
  readonly isPredicate: boolean;
  readonly span: Span;
}

/** A Mustache name, to be found in the stack of contexts. An empty path is `{{.}}`. */
export interface Lookup {
  readonly kind: 'lookup';
  readonly path: readonly string[];
  readonly span: Span;
}

/** The value of the enclosing `Optional`. */
export interface Held {
  readonly kind: 'held';
  readonly span: Span;
}

export interface Text {
  readonly kind: 'text';
  readonly text: string;
  readonly span: Span;
}

export interface Print {
  readonly kind: 'print';
  readonly value: Expression;
  /** Mustache's `{{{…}}}`. */
  readonly isUnescaped?: boolean;
  readonly span: Span;
}

export interface Conditional {
  readonly kind: 'conditional';
  readonly test: Expression;
  readonly isInverted: boolean;
  readonly body: Node[];
  otherwise?: Node[];
  readonly span: Span;
}

/** A body that is rendered on another presenter. */
export interface Block {
  readonly kind: 'collection' | 'context';
  readonly value: Expression;
  /** From a shorthand tag: names that the body's presenter lacks resolve further out. */
  readonly seesOuter: boolean;
  readonly body: Node[];
  otherwise?: Node[];
  readonly span: Span;
}

/** A partial, or with a body a component. */
export interface Include {
  readonly kind: 'include';
  readonly view: string;
  readonly attributes: readonly Attribute[];
  readonly body?: Node[];
  readonly indentation?: Indentation;
  readonly span: Span;
}

/** What Mustache puts before each line of a partial. */
export interface Indentation {
  readonly text: string;
  readonly skipsFirstLine: boolean;
}

export interface Named {
  readonly kind: 'fill' | 'fragment';
  readonly name: string;
  readonly body: Node[];
  readonly span: Span;
}

/** A Mustache section, whose value decides at run time whether it is a conditional, a collection or a context. */
export interface Section {
  readonly kind: 'section';
  readonly value: Lookup;
  readonly body: Node[];
  /** The body's source, for section functions. */
  readonly text: string;
  readonly span: Span;
}

/** Renders its body, which prints `Held`, unless the value is `false`, `null` or `undefined`. */
export interface Optional {
  readonly kind: 'optional';
  readonly value: Expression;
  readonly body: Node[];
  readonly span: Span;
}

/** The start of a line in a Mustache partial that is included with indentation. */
export interface Indent {
  readonly kind: 'indent';
  readonly isFirstLine: boolean;
  readonly span: Span;
}
