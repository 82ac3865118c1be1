import { CurlyError } from '../errors/curly-error';
import type { Html, Printable } from '../html/html';
import { readGetter } from '../values/getters';
import { ignore } from '../values/promises';
import { LoneContext, toFills, type FullContext, type PresenterContext } from './context';
import {
  IMPLIED,
  isResolved,
  optional,
  readDeclarations,
  resolveProps,
  type InputFrom,
  type PropSpec,
  type PropSpecs,
  type Props,
  type PropsFrom,
  type Untyped,
} from './props';
import { callerOf } from './reflection/origin';
import { ITEM } from './reserved';
import { readEntries } from './shows/entries';
import { listingOf, showing } from './shows/listing';
import type { BlocksFor, Checked, MethodsFor, PropsFor, Shown } from './shows/types';

/** Milliseconds, or a string such as `'30m'`. */
export type Duration = number | string;

export interface CacheOptions {
  /** How long after it expires an entry is still served, while a new one is rendered in the background. */
  staleWhileRevalidate?: Duration | undefined;
  /** Keeps these entries apart from all others. */
  namespace?: string | undefined;
  /** `curly.cache.invalidate(tag)` outdates this fragment, and all around it. */
  tags?: readonly string[] | undefined;
}

type Awaitable<Value> = Value | PromiseLike<Value>;

/** Any subclass of `Presenter`. */
export type PresenterClass = new (props: Untyped, context?: Untyped) => Presenter;

/** The props that a presenter class must, and may, be given. */
export type PropsOf<Class> = Class extends abstract new (props: infer Input, ...rest: Untyped[]) => unknown
  ? NonNullable<Input>
  : never;

/** What `presents` returns: `Base` with more props. */
export type Presenting<Base extends abstract new (...args: Untyped[]) => unknown, Input, Own> = Omit<
  Base,
  'prototype'
> &
  (new (...args: ArgumentsFor<PropsOf<Base> & Input>) => InstanceType<Base> & { readonly props: Readonly<Own> });

type AnyClass = abstract new (...args: Untyped[]) => Presenter;
type Declared<Base extends AnyClass> = InstanceType<Base>['props'];

/** What `shows` returns: `Base` with a method for each name, and with the props that it had not declared. */
export type Showing<Base extends AnyClass, Listed extends readonly unknown[]> = Omit<Base, 'prototype'> & {
  /** The presenter classes of its blocks, by the names of their methods. It never exists at run time. */
  readonly '~blocks': BlocksFor<Declared<Base>, Listed>;
} & (new (...args: ArgumentsFor<PropsOf<Base> & PropsFor<Declared<Base>, Listed>>) => InstanceType<Base> & {
    readonly props: Readonly<PropsFor<Declared<Base>, Listed>>;
  } & MethodsFor<Declared<Base>, Listed>);

type ArgumentsFor<Input> = object extends Input
  ? [props?: Input, context?: Partial<PresenterContext>]
  : [props: Input, context?: Partial<PresenterContext>];

const DECLARED = Symbol('declared props');
const NO_PROPS: PropSpecs = new Map();

/** The props that a class and its bases declare. */
export function propsOf(Class: object): PropSpecs {
  return (Class as { [DECLARED]?: PropSpecs })[DECLARED] ?? NO_PROPS;
}

/** Whether `presents` or `shows` made this very class, whose text is then not a user's. */
export function isDeclaration(Class: object): boolean {
  return Object.hasOwn(Class, DECLARED) || listingOf(Class) !== undefined;
}

export function isPresenterClass(value: unknown): value is PresenterClass {
  return typeof value === 'function' && (value === Presenter || value.prototype instanceof Presenter);
}

/** The base of all presenters. The public methods and getters of a subclass are all that its template can refer to. */
export class Presenter {
  /** The presenters of blocks, by singular name: `{ comment: CommentPresenter }`. */
  declare static nested?: Readonly<Record<string, PresenterClass>>;
  /** Members of props to show as they are: `{ post: ['title'] }` makes `{{title}}`. */
  declare static delegates?: Readonly<Record<string, readonly string[]>>;
  /** The engine's helpers that the template may call. */
  declare static exposesHelpers?: readonly string[];
  /** When present, the whole list of what the template may refer to. */
  declare static exposes?: readonly string[];
  /** The template's source, instead of a file. */
  declare static template?: string;
  /** Part of the cache key. Change it when output changes for a reason that lies outside the class. */
  declare static version?: string | number;
  /** More views whose code the cache key covers. */
  declare static dependsOn?: readonly string[];

  declare readonly props: object;
  declare readonly context: PresenterContext;

  /** Returns a subclass with these props in `this.props`. */
  static presents<Base extends abstract new (...args: Untyped[]) => Presenter, const Names extends readonly string[]>(
    this: Base,
    ...names: Names
  ): Presenting<Base, Record<Names[number], Untyped>, Record<Names[number], Untyped>>;
  static presents<Base extends abstract new (...args: Untyped[]) => Presenter, Specs extends Record<string, PropSpec>>(
    this: Base,
    specs: Specs,
  ): Presenting<Base, InputFrom<Specs>, PropsFrom<Specs>>;
  static presents(this: typeof Presenter, ...declarations: unknown[]): unknown {
    const specs: PropSpecs = new Map([...propsOf(this), ...readDeclarations(declarations)]);
    return Object.defineProperties(class extends this {}, { [DECLARED]: { value: specs }, name: { value: this.name } });
  }

  /**
   * Returns a subclass with a method for each name, which gives that prop: `shows('heading', { book: ['title'] })`.
   * Beside a name may stand the members that its block shows, the presenter of its block, or a function that computes it.
   */
  static shows<Base extends AnyClass, const Listed extends ReadonlyArray<Shown<Declared<Base>>>>(
    this: Base,
    ...listed: [Listed] extends [Checked<Declared<Base>, Listed>] ? Listed : Checked<Declared<Base>, Listed>
  ): Showing<Base, Listed>;
  static shows(this: typeof Presenter, ...listed: unknown[]): unknown {
    const entries = readEntries(listed, isPresenterClass);
    const undeclared = entries.filter(({ name, compute }) => !compute && !propsOf(this).has(name));
    const Base = this.presents(Object.fromEntries(undeclared.map(({ name }) => [name, IMPLIED])));
    const ItemBase = Presenter.presents({ [ITEM]: optional() });
    return showing<PresenterClass>(Base, ItemBase, entries, callerOf(Presenter.shows));
  }

  constructor(props?: object, context?: Partial<PresenterContext>);
  /** The engine passes `isReady` with props that it has built and checked itself. */
  constructor(props?: object, context?: Partial<PresenterContext>, isReady?: true) {
    this.props = isReady ? props! : propsFor(new.target, props ?? {});
    this.context =
      isReady || 'renderView' in Object(context) ? (context as FullContext) : new LoneContext(context, this.props);
  }

  /** Runs once for each instance, before its template, and on cache hits too. */
  setup?(): unknown;
  /** The name of a layout under `layouts/`, or `false` for none. */
  layout?(): Awaitable<string | false | null | undefined>;
  /** Anything but `null` or `undefined` makes the output cached under that key. */
  cacheKey?(): unknown;
  cacheDuration?(): Awaitable<Duration | null | undefined>;
  cacheOptions?(): Awaitable<CacheOptions | null | undefined>;

  /** Renders another view with only these props. The result can be returned or put in `html` while it is pending. */
  render<Class extends PresenterClass>(view: Class, props?: PropsOf<Class>): Html;
  render(view: string | { readonly code: string }, props?: object): Html;
  render(view: unknown, props: object = {}): Html {
    return (this.context as FullContext).renderView(this, view, props);
  }

  /** The wrapped content, or a named block of it. `undefined` when there is none. */
  yield(name?: string): Html | undefined {
    return (this.context as FullContext).yieldContent(name);
  }

  /** Adds to a named block, which a layout prints with `{{yield.name}}`. */
  contentFor(name: string, content: Printable): void {
    for (const fill of toFills(name, content)) (this.context as FullContext).fill(fill);
  }
}

function propsFor(Class: { name: string }, given: object): Props {
  if (isResolved(given)) return given as Props;
  const find = (name: string): unknown =>
    Object.hasOwn(given, name) ? (given as Props)[name] : readGetter(given, name);
  const props = resolveProps(propsOf(Class), find, Class.name, () => [given]);
  if (!(props instanceof Promise)) return props;
  props.catch(ignore);
  throw new CurlyError('invalid-prop', `${Class.name} has an async schema, which \`new\` cannot wait for.`, {
    hint: 'Render its view, or build it with buildPresenter from express-curly/testing.',
  });
}
