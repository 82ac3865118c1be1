import type { ClassAccessorProperty, Node } from '@babel/types';

/** What in a module's source means different things to different loaders. */
export interface Outline {
  hasModuleSyntax: boolean;
  /** `receiver` is the source of `a` in `@a.b`. */
  readonly decorators: Array<{ start: number; end: number; receiver?: string; isOnParameter: boolean }>;
  /** Whether it counts on a name that only CommonJS gives, such as `__dirname`. */
  usesCommonJsNames: boolean;
  readonly imports: string[];
  /** Fields that are given no value. In a derived class, defining one wipes out what the base has set. */
  readonly bareFields: Array<{ start: number; end: number; isDerived: boolean }>;
  /** Fields that are written with `accessor`. */
  readonly accessors: ClassAccessorProperty[];
}

const COMMONJS_NAMES = new Set(['__dirname', '__filename', 'require']);

/** A source that does not parse has an empty outline. Its loader will report the fault. */
export function outlineOf(source: string): Outline {
  const outline: Outline = {
    hasModuleSyntax: false,
    decorators: [],
    usesCommonJsNames: false,
    imports: [],
    bareFields: [],
    accessors: [],
  };
  const used = new Set<string>();
  const provided = new Set<string>();
  const visit = (node: Node, role: string, parent?: Node): void => {
    if (node.type === 'Decorator') {
      const object = node.expression.type === 'MemberExpression' ? node.expression.object : undefined;
      outline.decorators.push({
        start: node.start!,
        end: node.end!,
        receiver: object && source.slice(object.start!, object.end!),
        isOnParameter: /^(?:Identifier|TSParameterProperty|RestElement|\w+Pattern)$/.test(parent!.type),
      });
    }
    if (/^(?:Import|Export\w+)Declaration$/.test(node.type)) {
      const { source, importKind, exportKind } = node as { source?: { value: string } } & Record<string, unknown> &
        Node;
      outline.hasModuleSyntax = true;
      if (source && (importKind ?? exportKind) !== 'type') outline.imports.push(source.value);
    }
    if (node.type === 'ClassDeclaration' || node.type === 'ClassExpression') {
      for (const member of node.body.body) {
        if (member.type !== 'ClassProperty' || member.value || member.declare || member.decorators?.length) continue;
        outline.bareFields.push({ start: member.start!, end: member.end!, isDerived: Boolean(node.superClass) });
      }
    }
    if (node.type === 'ClassAccessorProperty') outline.accessors.push(node);
    if (node.type === 'Identifier' && COMMONJS_NAMES.has(node.name)) {
      const isGuarded = parent?.type === 'UnaryExpression' && parent.operator === 'typeof';
      if (isGuarded || /^(?:id|local|params)$/.test(role)) provided.add(node.name);
      else if (!/^(?:key|property|imported|exported)$/.test(role)) used.add(node.name);
    }
    for (const [key, value] of Object.entries(node)) {
      for (const child of [value].flat() as Array<Node | undefined>)
        if (typeof child?.type === 'string')
          visit(child, node.type === 'ObjectProperty' && parent?.type === 'ObjectPattern' ? 'id' : key, node);
    }
  };
  const program = parsed(source);
  if (program) visit(program, 'program');
  outline.usesCommonJsNames = [...used].some((name) => !provided.has(name));
  return outline;
}

function parsed(source: string): Node | undefined {
  const { parse } = require('@babel/parser') as typeof import('@babel/parser');
  for (const decorators of ['decorators', 'decorators-legacy'] as const) {
    try {
      return parse(source, {
        sourceType: 'module',
        errorRecovery: true,
        attachComment: false,
        plugins: ['typescript', decorators, 'decoratorAutoAccessors'],
      }).program;
    } catch {
      // Each grammar of decorators takes forms that the other refuses.
    }
  }
  return undefined;
}
