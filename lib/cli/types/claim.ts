import type { Diagnostic, Fault } from '../../errors/diagnostic';
import type { PresenterClass } from '../../presenter/presenter';

/** Why a tag was left unproved. Each completes "because". */
export const REASONS = {
  untyped: 'the type is `any` or `unknown`, which passes',
  unbound: 'Mustache finds the name only at run time',
  live: 'the list is typed as Html, which only a live value can be looped over as',
  narrowed: 'only a part of the type fits the prop, and a test around the tag may rule out the rest',
  prop: "the prop is missing from the type of its presenter's constructor",
  unnamed: 'the type of the presenter cannot be reached: export its class',
  unchecked: 'the presenter is JavaScript that is not under `checkJs`',
  helper: 'the helper has no type: declare it in the interface `Helpers`',
  printer: 'the value may have a printer whose class cannot be reached: export that class from the module of --config',
  lookalike:
    "the type has the shape of a printer's class, but may not be of it: return that class, or give it a private member",
  unresolved: 'tsc cannot resolve the type: mend the errors that it reports',
  call: 'the type of the presenter lacks the method, or does not take what the tag passes',
} as const;

export type Reason = keyof typeof REASONS;

/** The types in a claim that failed, as tsc prints them. */
export interface Mismatch {
  readonly given: string;
  /** The part of `given` that is at fault. */
  readonly bad: string;
  readonly wanted: string;
}

/** An expression in the language of `prelude.ts`. */
export interface Term {
  readonly code: string;
  /** What the value is called in a message. */
  readonly subject: string;
  /** The presenters that `code` names. */
  readonly classes: readonly PresenterClass[];
  readonly helper?: string;
}

/** Something that must hold of a tag's value. */
export interface Claim extends Term {
  /** The same for all claims of one tag. */
  readonly tag: object;
  /** A printer would make it hold. */
  readonly takesPrinters?: boolean;
  fault(mismatch: Mismatch): Omit<Fault, 'code'>;
  place(fault: Fault): Diagnostic;
}

export type Outcome = 'proved' | Reason | Mismatch;
