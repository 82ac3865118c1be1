import { keyOf, nodesIn, parseExpression, type SyntaxNode } from './babel';

export type Parameter =
  /** The identifier, or the block of a context. */
  | { readonly kind: 'plain'; readonly name: string; readonly isOptional: boolean }
  /** A destructured object. `names` says for each attribute whether it is required. */
  | {
      readonly kind: 'attributes';
      readonly names: ReadonlyMap<string, boolean>;
      readonly acceptsAny: boolean;
      readonly isOptional: boolean;
    }
  /** `...args`, as in a wrapped method, or a native function: it is given whatever the tag passes. */
  | { readonly kind: 'rest' }
  /** A destructured array, which no tag can fill. */
  | { readonly kind: 'unusable'; readonly isOptional: boolean };

const SIMPLE_METHOD = /^(?:async )?[\w$]+ ?\(((?:[\w$]+(?:, ?[\w$]+)*)?)\) ?\{/;
/** Helpers with which TypeScript and esbuild rewrite parameters for targets before ES2018. */
const LOWERED = /\b__(?:awaiter|async|rest|objRest)\b/;

/** Reads a function's parameters from its source. Gives nothing if that cannot be parsed. */
export function readSignature(source: string): Parameter[] | undefined {
  if (source.endsWith('{ [native code] }')) return [{ kind: 'rest' }];
  const simple = LOWERED.test(source) ? null : SIMPLE_METHOD.exec(source);
  if (simple)
    return simple[1]
      .split(/, ?/)
      .filter(Boolean)
      .map((name) => ({ kind: 'plain', name, isOptional: false }));
  const method = parseExpression(`({${source}\n})`)?.properties?.[0] ?? parseExpression(`(${source}\n)`);
  if (!method?.params) return undefined;
  return (LOWERED.test(source) ? originalParameters(method) : method.params).map(describe);
}

function describe(node: SyntaxNode): Parameter {
  if (node.type === 'RestElement') return { kind: 'rest' };
  const isOptional = node.type === 'AssignmentPattern';
  const { type, name = '', properties = [] } = isOptional ? node.left! : node;
  if (type === 'Identifier') return { kind: 'plain', name, isOptional };
  if (type !== 'ObjectPattern') return { kind: 'unusable', isOptional };
  const names = new Map<string, boolean>();
  let acceptsAny = false;
  for (const property of properties) {
    const key = keyOf(property);
    if (key === undefined) acceptsAny = true;
    else names.set(key, (property.value as SyntaxNode).type !== 'AssignmentPattern');
  }
  return { kind: 'attributes', names, acceptsAny, isOptional };
}

/** Undoes the lowering of `async` and of `...rest`, which moves the real parameters into the body. */
function originalParameters(method: SyntaxNode): SyntaxNode[] {
  const nodes = [...nodesIn(method)];
  const calls = (helper: RegExp): SyntaxNode[] =>
    nodes.filter(({ callee }) => callee && [...nodesIn(callee)].some(({ name }) => helper.test(name ?? '')));
  const inner = calls(/^__(?:awaiter|async)$/)
    .find((call) => call.arguments?.[1]?.name === 'arguments')
    ?.arguments?.at(-1);
  const rests = calls(/^__(?:rest|objRest)$/).map((call) => call.arguments?.[0]?.name);
  return (inner?.params?.length ? inner.params : method.params!).map((parameter) => {
    const { name } = parameter.left ?? parameter;
    if (!name?.startsWith('_')) return parameter;
    const aliases = [name, ...nodes.filter(({ init }) => init?.name === name).map(({ id }) => id?.name)].filter(
      Boolean,
    );
    if (!rests.some((source) => aliases.includes(source))) return parameter;
    const pattern = nodes.find(({ id, init }) => id?.type === 'ObjectPattern' && aliases.includes(init?.name))?.id;
    const whole = { type: 'ObjectPattern', properties: [...(pattern?.properties ?? []), { type: 'RestElement' }] };
    return parameter.left ? { type: 'AssignmentPattern', left: whole } : whole;
  });
}
