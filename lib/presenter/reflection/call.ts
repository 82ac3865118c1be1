import type { ErrorCode } from '../../errors/codes';
import { quote, type Fault } from '../../errors/diagnostic';
import { suggest } from '../../errors/suggest';
import type { Helpers } from '../context';
import { camelCase } from '../names';
import { listingOf } from '../shows/listing';
import { isLowered } from './lowered';
import type { Member, Shape } from './shape';
import { readSignature, type Parameter } from './signature';
import { sourceOf } from './written';

/** Stands for the function that a context's method is given. */
export const BLOCK = Symbol('block');

/** An identifier, attributes, the block, or nothing. */
export type Argument = string | ReadonlyArray<readonly [string, string]> | typeof BLOCK | undefined;

/** What a tag passes. */
export interface Passed {
  /** The name as the tag spells it. */
  readonly name: string;
  readonly identifier: string | undefined;
  readonly attributes: ReadonlyArray<readonly [string, string]>;
  readonly isContext: boolean;
}

/** A fault of a call. `attribute` names the one at fault, if the tag has it. */
export type CallFault = Fault & { readonly attribute?: string };

/** Notes a fault of the member that is called. `problem` follows its name. */
type Refuse = (code: ErrorCode, problem: string, hint: string, attribute?: string) => void;

export type Plan = { readonly args: readonly Argument[] } | { readonly faults: readonly CallFault[] };

const signatures = new WeakMap<Member, { readonly source: string; readonly parameters: Parameter[] | undefined }>();

const RAISE_TARGET =
  'A compiler has rewritten its parameters. If the tag fits the method as it is written, raise the build target to ES2018 or later.';

/** The parameters of a member, or nothing if its source cannot be read. */
export function parametersOf(member: Member, helpers: Helpers): readonly Parameter[] | undefined {
  const source = sourceOfMember(member, helpers);
  if (source === undefined) return [];
  if (signatures.get(member)?.source !== source) signatures.set(member, { source, parameters: readSignature(source) });
  return signatures.get(member)!.parameters;
}

function sourceOfMember(member: Member, helpers: Helpers): string | undefined {
  if ('signature' in member && member.signature !== undefined) return member.signature;
  if ('source' in member) return member.source;
  const helper = member.kind === 'helper' ? helpers[member.name] : undefined;
  return typeof helper === 'function' ? sourceOf(helper) : undefined;
}

export function describeMember(shape: Shape, { name, kind }: Member): string {
  return kind === 'helper' ? `The helper ${name}()` : `${shape.name}.${name}${kind === 'method' ? '()' : ''}`;
}

/** Matches what a tag passes with what the member's parameters take. */
export function planCall(shape: Shape, member: Member, helpers: Helpers, passed: Passed): Plan {
  const subject = describeMember(shape, member);
  const faults: CallFault[] = [];
  const refuse: Refuse = (code, problem, remedy, attribute) => {
    const hint = isLowered(sourceOfMember(member, helpers) ?? '') ? `${RAISE_TARGET}\n${remedy}` : remedy;
    faults.push({ code, message: `${subject} ${problem}`, hint, attribute });
  };
  if (member.kind === 'helper' && helpers[member.name] === undefined) {
    const message = `${shape.name} exposes the helper ${quote(member.name)}, but there is none of that name.`;
    const hint = 'Add it to the `helpers` option. For `curly check`, name the engine with --config.';
    return { faults: [{ code: 'unknown-reference', message, hint }] };
  }
  const parameters = parametersOf(member, helpers);
  if (!parameters) {
    const message = `The parameters of ${subject} cannot be read.`;
    return { faults: [{ code: 'invalid-presenter', message, hint: 'Call it from a plain method.' }] };
  }
  const { identifier, attributes, isContext, name } = passed;
  const last = parameters.at(-1);
  const firstPlain = parameters.find(({ kind }) => kind === 'plain');
  const block =
    isContext && last?.kind === 'plain' && !last.isOptional && (last !== firstPlain || identifier === undefined)
      ? last
      : undefined;
  const args: Argument[] = [];
  let takesIdentifier = false;
  let takesAttributes = false;
  for (const parameter of parameters) {
    if (parameter === block) args.push(BLOCK);
    else if (parameter.kind === 'rest') {
      if (!takesIdentifier && identifier !== undefined) args.push(identifier);
      if (!takesAttributes && attributes.length > 0) args.push(attributes);
      takesIdentifier = takesAttributes = true;
    } else if (parameter.kind === 'attributes' && !takesAttributes) {
      takesAttributes = true;
      args.push(
        parameter.isOptional && attributes.length === 0 ? undefined : matchAttributes(parameter, passed, refuse),
      );
    } else if (parameter === firstPlain && parameter.kind === 'plain') {
      takesIdentifier = true;
      args.push(identifier);
      if (identifier === undefined && !parameter.isOptional) {
        const hint = `Write {{${name}.value}}, or give ${quote(parameter.name)} a default. A \`?\` in TypeScript is not one.`;
        refuse('wrong-identifier', `needs an identifier for its parameter ${quote(parameter.name)}.`, hint);
      }
    } else {
      args.push(undefined);
      const hint =
        'A method takes one identifier and one destructured object, as in field(name, { size }). Give other parameters a default.';
      if (!parameter.isOptional) refuse('wrong-identifier', `has a parameter that no tag can pass.`, hint);
    }
  }
  if (identifier !== undefined && !takesIdentifier) {
    const remedy = listingOf(member.owner)
      ? `, with { ${member.name}: ['${camelCase(identifier.split('.')[0])}'] } in shows()`
      : ` with a presenter for ${quote(name)}, or add a method that returns it`;
    const hint = `A dot never walks into a value. Write {{${name}:${identifier.replaceAll('.', ':')}}}${remedy}.`;
    refuse('wrong-identifier', `takes no identifier, but is given ${quote(identifier)}.`, hint);
  }
  for (const [attribute] of takesAttributes ? [] : attributes) {
    const hint = `Remove it, or destructure it in the method: ${member.name}({ ${camelCase(attribute)} }).`;
    refuse('wrong-attribute', `takes no attributes, but is given ${quote(attribute)}.`, hint, attribute);
  }
  while (args.length > 0 && args.at(-1) === undefined) args.pop();
  return faults.length > 0 ? { faults } : { args };
}

function matchAttributes(
  { names, acceptsAny }: Parameter & { kind: 'attributes' },
  { attributes }: Passed,
  refuse: Refuse,
): Array<[string, string]> {
  const matched = new Map<string, string>();
  for (const [attribute, value] of attributes) {
    const name = [attribute, camelCase(attribute)].find((spelling) => names.has(spelling));
    matched.set(name ?? attribute, value);
    if (name !== undefined || acceptsAny) continue;
    const hint = suggest(attribute, [...names.keys()], 'It takes') ?? 'Remove it.';
    refuse('wrong-attribute', `has no attribute ${quote(attribute)}.`, hint, attribute);
  }
  for (const [name, isRequired] of names) {
    if (!isRequired || matched.has(name)) continue;
    refuse(
      'wrong-attribute',
      `needs the attribute ${quote(name)}.`,
      `Add ${name}="…" to the tag, or give it a default in the method.`,
    );
  }
  return [...matched];
}
