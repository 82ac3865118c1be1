/** The few fields of Babel's syntax nodes that are read here. */
export interface SyntaxNode {
  readonly type: string;
  readonly start?: number;
  readonly end?: number;
  readonly name?: string;
  readonly kind?: string;
  readonly value?: SyntaxNode | string | number;
  readonly computed?: boolean;
  readonly static?: boolean;
  readonly accessibility?: string;
  readonly id?: SyntaxNode | null;
  readonly key?: SyntaxNode;
  readonly left?: SyntaxNode;
  readonly init?: SyntaxNode | null;
  readonly callee?: SyntaxNode;
  readonly object?: SyntaxNode;
  readonly property?: SyntaxNode;
  readonly argument?: SyntaxNode | null;
  readonly test?: SyntaxNode;
  readonly consequent?: SyntaxNode;
  readonly alternate?: SyntaxNode;
  readonly right?: SyntaxNode;
  readonly body?: SyntaxNode | SyntaxNode[];
  readonly params?: SyntaxNode[];
  readonly arguments?: SyntaxNode[];
  readonly elements?: ReadonlyArray<SyntaxNode | null>;
  readonly properties?: SyntaxNode[];
  readonly expressions?: SyntaxNode[];
  readonly quasis?: ReadonlyArray<{ readonly value: { readonly cooked: string } }>;
}

/** Loaded on first use, since it takes longer to load than all of this package. */
function babel(): typeof import('@babel/parser') {
  return require('@babel/parser') as typeof import('@babel/parser');
}

/** Every node of a tree, without recursion. */
export function* nodesIn(root: object): Generator<SyntaxNode> {
  const stack: object[] = [root];
  while (stack.length > 0) {
    const node = stack.pop()!;
    if ('type' in node) yield node as SyntaxNode;
    for (const [key, child] of Object.entries(node)) {
      if (typeof child === 'object' && child !== null && key !== 'loc' && key !== 'extra') stack.push(child as object);
    }
  }
}

/** The name of a member or property, where the source spells it out. */
export function keyOf({ key, computed }: SyntaxNode): string | undefined {
  if (key?.type === 'StringLiteral' || key?.type === 'NumericLiteral') return String(key.value);
  return computed ? undefined : key?.name;
}

/** The text of a string that is spelled out, in any kind of quotes. */
export function stringOf(node: SyntaxNode | null | undefined): string | undefined {
  if (node?.type === 'StringLiteral') return node.value as string;
  return node?.quasis?.length === 1 ? node.quasis[0].value.cooked : undefined;
}

/** Gives nothing for text that is not an expression, in JavaScript or in TypeScript. */
export function parseExpression(source: string): SyntaxNode | undefined {
  for (const plugins of [[], ['typescript' as const]]) {
    try {
      // Out of its class and module, a method's `#private` names and `import.meta` are errors of no interest here.
      return babel().parseExpression(source, { errorRecovery: true, attachComment: false, plugins }) as SyntaxNode;
    } catch {
      continue;
    }
  }
  return undefined;
}

/** Throws on a syntax error. */
export function parseFile(source: string, file: string): object {
  return babel().parse(source, {
    sourceType: 'module',
    errorRecovery: true,
    attachComment: false,
    plugins: [
      ['typescript', { dts: /\.d\.[mc]?ts$/.test(file) }],
      'decorators',
      'decoratorAutoAccessors',
      'explicitResourceManagement',
      ...(file.endsWith('x') ? (['jsx'] as const) : []),
    ],
  });
}

/** Gives nothing for a function that is not written as a class. */
export function parseClass(Class: object): SyntaxNode | undefined {
  const node = parseExpression(Function.prototype.toString.call(Class));
  return node?.type === 'ClassExpression' ? node : undefined;
}

export function membersOf(Class: SyntaxNode): SyntaxNode[] {
  return (Class.body as SyntaxNode).body as SyntaxNode[];
}
