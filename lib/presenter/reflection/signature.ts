import { keyOf, parseExpression, type SyntaxNode } from './babel';
import { isLowered, originalParameters } from './lowered';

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

/** Reads a function's parameters from its source. Gives nothing if that cannot be parsed. */
export function readSignature(source: string): Parameter[] | undefined {
  if (source.endsWith('{ [native code] }')) return [{ kind: 'rest' }];
  const simple = isLowered(source) ? null : SIMPLE_METHOD.exec(source);
  if (simple)
    return simple[1]
      .split(/, ?/)
      .filter(Boolean)
      .map((name) => ({ kind: 'plain', name, isOptional: false }));
  const method = parseExpression(`({${source}\n})`)?.properties?.[0] ?? parseExpression(`(${source}\n)`);
  if (!method?.params) return undefined;
  return (isLowered(source) ? originalParameters(method) : method.params).map(describeParameter);
}

export function describeParameter(node: SyntaxNode): Parameter {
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
