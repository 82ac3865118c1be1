import { CurlyError } from '../errors/curly-error';
import { kindOf, quote } from '../errors/diagnostic';
import { closest, listOf } from '../errors/suggest';
import { gettersOf } from '../values/getters';
import { ignore, isThenable, watched } from '../values/promises';
import { ITEM } from './reserved';

/** The part of the Standard Schema interface (standardschema.dev) that is used here. */
export interface StandardSchema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaResult<Output> | Promise<SchemaResult<Output>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

type SchemaResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | {
      readonly issues: ReadonlyArray<{
        readonly message: string;
        readonly path?: ReadonlyArray<PropertyKey | { readonly key: PropertyKey }> | undefined;
      }>;
    };

/** What `required` and `optional` return. */
export class Prop<Value = unknown, IsRequired extends boolean = boolean> {
  /** Carries the type, and never exists at run time. */
  declare readonly value?: Value;

  constructor(
    readonly isRequired: IsRequired,
    readonly fallback?: unknown,
  ) {}
}

export type PropSpec = Prop | StandardSchema<unknown, unknown>;
export type PropSpecs = ReadonlyMap<string, PropSpec>;
export type Props = Record<string, unknown>;

/** A prop whose type was not declared. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- `unknown` would make `presents('post')` unusable
export type Untyped = any;

/** A prop that must be given. `null` counts as given, and `undefined` does not. */
export function required<Value = Untyped>(): Prop<Value, true> {
  return new Prop(true);
}

/** The prop of a name in `shows` that was not declared. */
export const IMPLIED = required();

/** A prop that may be left out. A function computes the default from the other props, anew for each presenter. */
export function optional<Value = Untyped>(): Prop<Value | undefined, false>;
export function optional<Value>(fallback: (props: Untyped) => Value): Prop<Value, false>;
export function optional<Value>(fallback: Value): Prop<Value, false>;
export function optional(fallback?: unknown): Prop<unknown, false> {
  return new Prop(false, fallback);
}

/** The type of `this.props`. */
export type PropsFrom<Specs> = {
  -readonly [Name in keyof Specs]: Specs[Name] extends Prop<infer Value>
    ? Value
    : Specs[Name] extends StandardSchema<unknown, unknown>
      ? NonNullable<Specs[Name]['~standard']['types']>['output']
      : never;
};

type InputOf<Spec> =
  Spec extends Prop<infer Value>
    ? Value
    : Spec extends StandardSchema<unknown, unknown>
      ? NonNullable<Spec['~standard']['types']>['input']
      : never;

type OptionalNames<Specs> = {
  [Name in keyof Specs]: Specs[Name] extends Prop<unknown, infer IsRequired>
    ? IsRequired extends true
      ? never
      : Name
    : undefined extends InputOf<Specs[Name]>
      ? Name
      : never;
}[keyof Specs];

/** The type of the props that a caller gives. */
export type InputFrom<Specs> = { [Name in Exclude<keyof Specs, OptionalNames<Specs>>]: InputOf<Specs[Name]> } & {
  [Name in OptionalNames<Specs>]?: InputOf<Specs[Name]> | undefined;
};

/** Reads the arguments of `presents`. */
export function readDeclarations(declarations: readonly unknown[]): Array<[string, PropSpec]> {
  const entries = declarations.flatMap((declaration): Array<[string, unknown]> => {
    if (typeof declaration === 'string') return [[declaration, required()]];
    const isObject = typeof declaration === 'object' && declaration !== null && !Array.isArray(declaration);
    return isObject ? Object.entries(declaration) : [['', declaration]];
  });
  for (const [name, spec] of entries) {
    if (name !== '__proto__' && name !== '' && (spec instanceof Prop || '~standard' in Object(spec))) continue;
    throw new CurlyError('invalid-presenter', `presents() was given ${kindOf(spec)}${name && ` for ${quote(name)}`}.`, {
      hint: "Write presents('post') or presents({ post: required(), page: optional(1) }). A Standard Schema works too.",
    });
  }
  return entries as Array<[string, PropSpec]>;
}

/** Whether the prop needs nothing but a check for `undefined`, which generated code does by itself. */
export function isSimpleProp(spec: PropSpec): spec is Prop {
  return spec instanceof Prop && typeof spec.fallback !== 'function';
}

/** Whether a render fails without the prop. That is not known of an async schema. */
export function isRequired(spec: PropSpec): boolean {
  if (spec instanceof Prop) return spec.isRequired;
  try {
    const result = watched(spec['~standard'].validate(undefined));
    return 'issues' in result && result.issues !== undefined;
  } catch {
    return true;
  }
}

/** Props that have been through their schemas, which must not transform them twice. */
const resolved = new WeakSet<object>();

export function isResolved(props: object): boolean {
  return resolved.has(props);
}

/** Gives the objects that props were looked for in, once one is missing. Nothing where their names are secret. */
type Holders = () => readonly object[] | undefined;

/** Builds `this.props`. `owner` names the presenter, and its view if it has one. Async only if a schema is. */
export function resolveProps(
  specs: PropSpecs,
  find: (name: string) => unknown,
  owner: string,
  holders: Holders,
): Props | Promise<Props> {
  const props: Props = {};
  const computed: Array<[string, (props: Props) => unknown]> = [];
  const waiting: Promise<void>[] = [];
  let hasSchema = false;
  for (const [name, spec] of specs) {
    const value = (props[name] = find(name));
    if (!(spec instanceof Prop)) {
      hasSchema = true;
      const accept = (result: SchemaResult<unknown>): void =>
        void (props[name] = checked(result, name, value, owner, holders));
      const result = spec['~standard'].validate(value);
      if (!isThenable(result)) accept(result);
      else waiting[waiting.push(Promise.resolve(result).then(accept)) - 1].catch(ignore);
    } else if (value === undefined) {
      if (spec.isRequired) throw missingProp(name, owner, holders(), spec);
      if (typeof spec.fallback === 'function') computed.push([name, spec.fallback as (props: Props) => unknown]);
      else props[name] = spec.fallback;
    }
  }
  const finish = (): Props => {
    for (const [name, compute] of computed) props[name] = watched(compute(props));
    if (hasSchema) resolved.add(props);
    return props;
  };
  return waiting.length === 0 ? finish() : Promise.all(waiting).then(finish);
}

export function missingProp(
  name: string,
  owner: string,
  holders: readonly object[] | undefined,
  spec?: PropSpec,
): CurlyError {
  const listed =
    spec === IMPLIED ? ' A name in shows() is a required prop, even if a method of that name loads the value.' : '';
  const remedy = `Pass ${quote(name)} where the view is rendered, or declare it with optional().${listed} An item of a collection arrives under the collection's singular name.`;
  return new CurlyError('missing-prop', `${owner} needs the prop ${quote(name)}, which was not given.`, {
    hint: holders ? `${whatWasGiven(name, holders)}\n${remedy}` : remedy,
  });
}

function whatWasGiven(name: string, holders: readonly object[]): string {
  const names = [...new Set(holders.flatMap((one) => [...Object.getOwnPropertyNames(one), ...gettersOf(one)]))];
  const others = names.filter((one) => one !== name && one !== ITEM);
  const near = closest(name, others);
  return [
    names.includes(name) ? `${quote(name)} is there, but is undefined.` : near && `${quote(near)} is close to it.`,
    others.length === 0 ? 'Nothing else was given.' : `Given were ${listOf(others, 30)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function checked(
  result: SchemaResult<unknown>,
  name: string,
  given: unknown,
  owner: string,
  holders: Holders,
): unknown {
  if (!result.issues) return result.value;
  if (given === undefined) throw missingProp(name, owner, holders());
  const issues = result.issues.map(({ message, path = [] }) => {
    const keys = path.map((step) => String(typeof step === 'object' ? step.key : step));
    return `${[name, ...keys].join('.')}: ${message}`;
  });
  throw new CurlyError('invalid-prop', `${owner} was given an invalid prop ${quote(name)}. ${issues.join('; ')}`, {
    hint: 'Pass a value that fits, or widen the schema.',
  });
}
