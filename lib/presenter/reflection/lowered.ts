import { keyOf, nodesIn, type SyntaxNode } from './babel';

// For an old target, compilers move parameters into the body. These are the helpers and names that they use to do so.
const REST_HELPER = /^_+(?:rest|objRest|object_?without_?properties\w*|object_?destructuring_?empty\d*)$/i;
const ASYNC_HELPER = /^_+(?:awaiter|async|async_?to_?generator\d*)$/i;
const MADE_UP_NAME = /^(?:_ref\d*|_?param\d*|_\d+)$/;
const SIGNS =
  /\b_+(?:awaiter|async|rest\b|objRest|object_?without|object_?destructuring)|\{\} = _|\b(?:_?arguments|_args)\d*\[|^function\b[^(]*\([^)]*\b(?:_ref|_?param|_x|_\d)\d*\b/i;

/** A name or a pattern, and what it is given in a declaration or an assignment. */
interface Binding {
  readonly target: SyntaxNode;
  readonly value: SyntaxNode;
}

/** Whether a compiler seems to have rewritten this function's parameters. */
export function isLowered(source: string): boolean {
  return SIGNS.test(source);
}

/** Undoes the lowering of `async`, of defaults, of destructuring and of `...rest`. */
export function originalParameters(method: SyntaxNode): SyntaxNode[] {
  const nodes = [...nodesIn(method)];
  const bindings = nodes.flatMap(({ type, id, init, left, right }): Binding[] => {
    if (type === 'VariableDeclarator' && init) return [{ target: id!, value: init }];
    return type === 'AssignmentExpression' ? [{ target: left!, value: right! }] : [];
  });
  bindings.push(...bindings.flatMap((binding) => throughArray(binding, bindings)));
  const parameters = [...(innerFunction(nodes)?.params ?? method.params!)];
  for (const { target, value } of bindings) {
    const index = indexInArguments(value);
    if (index !== undefined) parameters[index] = withDefault(target);
  }
  const rests = nodes.filter((node) => calls(node, REST_HELPER)).map((call) => call.arguments?.[0]?.name);
  return Array.from(parameters, (parameter = withDefault({ type: 'Identifier' })) => {
    const { name } = parameter.left ?? parameter;
    const pattern = name === undefined ? undefined : patternOf(name, bindings, rests);
    return !pattern ? parameter : parameter.left ? withDefault(pattern) : pattern;
  });
}

/**
 * SWC gives a parameter its default by way of an array: `_ref = [_0], [_ref1 = {}] = _ref`. For ES5 that goes on as
 * `_ref1 = _sliced_to_array(_ref, 1), tmp = _ref1[0], _ref2 = tmp === void 0 ? {} : tmp`.
 */
function throughArray({ target, value }: Binding, bindings: readonly Binding[]): Binding[] {
  const valueOf = (node?: SyntaxNode): SyntaxNode | undefined =>
    bindings.find((other) => node?.name && other.target.name === node.name)?.value;
  const elementsOf = (node?: SyntaxNode): Array<SyntaxNode | null> => (node?.elements as SyntaxNode[]) ?? [];
  const picked = valueOf(value.alternate as SyntaxNode | undefined);
  const sliced = elementsOf(valueOf(valueOf(picked?.object)?.arguments?.[0]))[Number(picked?.property?.value)];
  if (sliced) return [{ target, value: sliced }];
  return elementsOf(target).flatMap((element, index) => {
    const given = elementsOf(valueOf(value))[index];
    return element && given ? [{ target: element.left ?? element, value: given }] : [];
  });
}

function calls({ callee }: SyntaxNode, helper: RegExp): boolean {
  return callee !== undefined && [...nodesIn(callee)].some(({ name }) => helper.test(name ?? ''));
}

/** The generator that stands for an async method, where it is given the method's arguments and has parameters. */
function innerFunction(nodes: readonly SyntaxNode[]): SyntaxNode | undefined {
  const call = nodes.find((node) => node.arguments?.[1]?.name === 'arguments' && calls(node, ASYNC_HELPER));
  const inner = (call?.callee?.object?.arguments ?? call?.arguments)?.at(-1);
  return inner?.params?.length ? inner : undefined;
}

/** The 1 of `arguments.length > 1 && … ? arguments[1] : fallback`. */
function indexInArguments({ consequent }: SyntaxNode): number | undefined {
  const index = consequent?.property?.value;
  return /^(?:_?arguments|_args)\d*$/.test(consequent?.object?.name ?? '') && typeof index === 'number'
    ? index
    : undefined;
}

function withDefault(left: SyntaxNode): SyntaxNode {
  return { type: 'AssignmentPattern', left };
}

/** The destructuring that a parameter stands for, if it does. */
function patternOf(
  name: string,
  bindings: readonly Binding[],
  rests: ReadonlyArray<string | undefined>,
): SyntaxNode | undefined {
  const aliases = [name, ...bindings.flatMap(({ target, value }) => (value.name === name && target.name) || [])];
  const isAlias = (other: string | undefined): boolean => other !== undefined && aliases.includes(other);
  // Of a pattern that has only a rest, SWC leaves an empty one.
  const hasRest =
    rests.some(isAlias) ||
    (MADE_UP_NAME.test(name) &&
      bindings.some(({ target, value }) => isAlias(value.name) && target.properties?.length === 0));
  if (!hasRest && !MADE_UP_NAME.test(name)) return undefined;
  const properties = bindings.flatMap(({ target, value }): SyntaxNode[] => {
    if (isAlias(value.name)) return target.properties ?? [];
    const key = isAlias(value.object?.name) ? keyOf({ ...value, key: value.property }) : undefined;
    if (key === undefined) return [];
    const hasDefault = bindings.some((other) => target.name && other.value.test?.left?.name === target.name);
    const property = { type: 'Identifier', name: key };
    return [{ type: 'ObjectProperty', key: property, value: hasDefault ? withDefault(property) : property }];
  });
  if (hasRest) properties.push({ type: 'RestElement' });
  return properties.length > 0 ? { type: 'ObjectPattern', properties } : undefined;
}
