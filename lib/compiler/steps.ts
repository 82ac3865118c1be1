import type { Diagnostic, Fault } from '../errors/diagnostic';
import type { Source, Span, Spanned } from '../errors/source';
import type { DataTag } from '../html/data-attributes';
import type { EscaperName } from '../html/escape/escapers';
import type { Place } from '../html/places/place';
import type { ItemNames } from '../presenter/names';
import type { PresenterClass } from '../presenter/presenter';
import type { Argument } from '../presenter/reflection/call';
import type { Member, Shape } from '../presenter/reflection/shape';
import type { RuntimeLibrary } from '../runtime/library';
import type { CompiledView } from '../runtime/unit';
import type { Syntax } from '../syntax/parse';
import type {
  Indent,
  Indentation,
  Item,
  ItemPosition,
  Lookup,
  Node,
  Section as SectionNode,
  Text,
  Yield,
} from '../syntax/tree';
import type { MaybeAsync } from '../values/promises';
import type { Overrides } from './inherit/overrides';

/** A checked template: the syntax tree with each name bound to a member, and then each value given its escaper. */
export type Step =
  | Text
  | Indent
  | Print
  | Branch
  | Block
  | Include
  | Chosen
  | Inlined
  | Yielded
  | FillStep
  | Fragment
  | Deferred
  | Section
  | DataAttributes
  | WholeUrl
  | Excerpt
  | OnDemand;

export type Value = Call | Item | ItemPosition | Yield | Lookup | Faulty;

/** Stands in for a name whose fault has been reported, so that the rest of the template is still checked. */
export interface Faulty {
  readonly kind: 'faulty';
}

interface Enclosing extends Spanned {
  readonly body: readonly Step[];
}

export interface Call extends Spanned {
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
}

export interface Print extends Spanned {
  readonly kind: 'print';
  readonly value: Value;
  readonly isUnescaped: boolean;
  readonly escaper: EscaperName;
}

export interface Branch extends Enclosing {
  readonly kind: 'branch';
  readonly value: Value;
  readonly otherwise: readonly Step[];
}

export interface Block extends Enclosing {
  readonly kind: 'collection' | 'context';
  readonly value: Value;
  readonly shape?: Shape;
  readonly names: ItemNames;
  /** For a context whose method takes a block: the escaper of what that method returns. */
  readonly escaper?: EscaperName;
  /** Only the output of the block is wanted, and not what the method puts around it. */
  readonly isBare?: boolean;
  /** Static text before the first item, between two, and after the last, which the body then lacks. */
  readonly seams?: { readonly first: string; readonly between: string; readonly last: string };
  /** The body before it was optimised, which is what a cache key covers. */
  readonly written?: readonly Step[];
  readonly otherwise: readonly Step[];
}

export interface Include extends Spanned {
  readonly kind: 'include';
  readonly view: LinkedView;
  readonly attributes: ReadonlyArray<{ readonly name: string; readonly value: string | Value; readonly span: Span }>;
  /** Set for a component. */
  readonly body: readonly Step[] | undefined;
  readonly indentation: Indentation | undefined;
  /** The presenter that a Mustache partial without one of its own is known to see, and no other context. */
  readonly shared: Shape | undefined;
  /** Render only this fragment of the view. */
  readonly fragment?: string;
  /** The component may leave some of the body unprinted. */
  readonly mayWithhold?: boolean;
  readonly escaper: EscaperName;
}

/** For a tag that leads to more text at run time: the view in which it is written, and what is overridden there. */
export interface Origin {
  readonly view: LinkedView;
  readonly overrides: Overrides<LinkedView>;
}

/** A Mustache partial or parent whose name is a value. */
export interface Chosen extends Spanned, Origin {
  readonly kind: 'chosen';
  readonly value: Value;
  /** The tag has overrides of its own. */
  readonly isExtending: boolean;
  readonly indentation: Indentation | undefined;
  readonly escaper: EscaperName;
}

/** A node of a tree whose inheritance has been worked out. */
export type Expanded = Node | Resolved | (SectionNode & { readonly origin: Origin });

/** A partial or a parent that was not copied. */
export interface Resolved extends Spanned {
  readonly kind: 'resolved';
  readonly target: LinkedView | (Origin & Pick<Chosen, 'isExtending'> & { readonly name: Lookup });
  readonly indentation: Indentation | undefined;
}

/** What a parent that is rendered as a view of its own takes from its child. */
export interface Inherited {
  readonly overrides: Overrides<LinkedView>;
  /** The templates that lead to it with no section between. */
  readonly entered: ReadonlyArray<{ readonly source: Source; readonly overrides: Overrides<LinkedView> }>;
  /** What the child and all its parents have used of the limits of one template. */
  readonly spent: { tags: number; bytes: number };
}

/** A partial or a component whose steps are emitted in its caller's code. */
export interface Inlined extends Enclosing {
  readonly kind: 'inlined';
  readonly include: Include;
}

/** Where an inlined component yields: steps of its caller. */
export interface Yielded extends Enclosing {
  readonly kind: 'yielded';
}

export interface FillStep extends Enclosing {
  readonly kind: 'fill';
  readonly name: string;
  readonly forComponent: boolean;
}

export interface Fragment extends Enclosing {
  readonly kind: 'fragment';
  readonly name: string;
}

/** The whole body of a deferred fragment. `otherwise` is its placeholder. */
export interface Deferred extends Enclosing {
  readonly kind: 'deferred';
  readonly name: string;
  readonly hasPlaceholder: boolean;
  readonly otherwise: readonly Step[];
  readonly written?: readonly Step[];
}

export interface Section extends Enclosing {
  readonly kind: 'section';
  readonly value: Value;
  readonly wrapper: { readonly shape: Shape; readonly names: ItemNames } | undefined;
  /** The body of the inverted section next to it, if `isPaired`. */
  readonly otherwise: readonly Step[];
  readonly isPaired?: boolean;
  /** The body ends in another place than it starts in, so it cannot be repeated. */
  readonly isSingle?: boolean;
  readonly text: string;
  readonly escaper: EscaperName | undefined;
  /** Where the section stands, for text that a section function asks to have rendered. */
  readonly place?: Place;
  readonly origin?: Origin;
  readonly written?: readonly Step[];
}

/** Attributes of a Mustache template whose names come from data. */
export interface DataAttributes extends Enclosing {
  readonly kind: 'attributes';
  /** The body is one tag for a `list` of them, or a `name`. That may go on with `NAME_END`, and one `value` or any `text`. */
  readonly form: 'list' | 'name' | 'value' | 'text';
  readonly quote?: string;
  readonly tag: DataTag;
}

/** Steps whose output goes through one escaper together: the pieces of a URL, or any other `Group`. */
export interface WholeUrl extends Enclosing {
  readonly kind: 'wholeUrl';
  readonly escaper: EscaperName;
}

/** Renders its body, and prints only what stands between two marks in the output. */
export interface Excerpt extends Enclosing {
  readonly kind: 'excerpt';
}

/** Steps in a component's body that run only when it asks for one of these slots. `undefined` is the body itself. */
export interface OnDemand extends Enclosing {
  readonly kind: 'onDemand';
  readonly slots: ReadonlyArray<string | undefined>;
}

/** A view as the passes see it. Steps lead to views and views to steps, so these few types stand together. */
export interface LinkedView extends CompiledView {
  readonly source: Source;
  readonly syntax: Syntax;
  readonly presenter: PresenterClass | undefined;
  readonly library: Library;
  /** Faults of reading the template or loading its presenter. */
  readonly loadFaults: readonly Diagnostic[];
  /** A Mustache view without a presenter, whose names are looked up in whatever it is given. */
  readonly takesData: boolean;
  /** The whole output, if the view has neither tags nor a presenter. */
  readonly staticText: string | undefined;
  readonly analysis: Analysis;
  /** The faults and warnings of this view itself. */
  readonly diagnostics: readonly Diagnostic[];
  readonly fragments: readonly string[];
  readonly inherited: Inherited | undefined;
  inheriting(inherited: Inherited): LinkedView;
  /** Loads and checks all that a render of this view is known to need, and throws with every fault. */
  ready(): this;
}

/** All that can be learned from one view without looking inside the views that it includes. */
export interface Analysis {
  readonly shape: Shape | undefined;
  readonly steps: readonly Step[];
  readonly diagnostics: readonly Diagnostic[];
  readonly includes: readonly Include[];
  /** The Mustache templates that it extends, to any depth. */
  readonly parents: readonly LinkedView[];
  /** The view's presenter, and those of its blocks. */
  readonly shapes: readonly Shape[];
  /** Set where the markup does not end in text, which is a fault once anything is printed after it. */
  readonly unfinished: Diagnostic | undefined;
}

/** A search that found nothing, with what to tell the user. */
export interface NotFound {
  readonly fault: Fault;
}

/** The views and presenters that can name each other: those of some folders, or of one `compile` call. */
export interface Library extends RuntimeLibrary {
  /** A partial. Nothing at all means that it prints nothing, as plain Mustache has it. */
  findView(name: string, from: LinkedView): LinkedView | NotFound | undefined;
  /** The checked view that `this.render` was asked for. */
  viewFor(target: unknown, from: LinkedView): MaybeAsync<LinkedView>;
  /** Runs work that finds views, and again if one of them had to be waited for. */
  whenLoaded<Result>(work: () => Result): MaybeAsync<Result>;
  /** The presenter of a block by the file conventions, and the view of the same name if there is one. */
  findBlockPresenter(name: string, from: LinkedView): { Class: PresenterClass; view?: string } | NotFound;
  /** Says where a view's presenter was looked for. */
  missingPresenterHint(view: LinkedView): string;
  /** The file of a presenter, as messages show it. */
  fileOf(Class: PresenterClass): string | undefined;
}
