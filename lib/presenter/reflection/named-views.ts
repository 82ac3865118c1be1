import type { PresenterClass } from '../presenter';
import { keyOf, nodesIn, parseClass, stringOf, type SyntaxNode } from './babel';
import { lineageOf } from './statics';

/** The names that a presenter's code spells out, which can therefore be checked without running it. */
export interface NamedViews {
  /** From `this.render('name')`. */
  readonly rendered: readonly string[];
  /** What `layout()` returns. */
  readonly layouts: readonly string[];
}

const known = new WeakMap<PresenterClass, NamedViews>();

export function namedViewsOf(Class: PresenterClass): NamedViews {
  if (!known.has(Class)) known.set(Class, readNames(Class));
  return known.get(Class)!;
}

function readNames(Class: PresenterClass): NamedViews {
  const nodes = lineageOf(Class).flatMap(nodesOfClass);
  const isRender = ({ callee }: SyntaxNode): boolean =>
    callee?.object?.type === 'ThisExpression' && callee.property?.name === 'render';
  // The most derived class comes first, and its method is the one that runs.
  const layout = nodes.find((node) => node.type === 'ClassMethod' && !node.static && keyOf(node) === 'layout');
  return {
    rendered: nodes.filter(isRender).flatMap((call) => stringsOf(call.arguments?.[0])),
    layouts: layout
      ? [...nodesIn(layout)].filter(isOwnReturn(layout)).flatMap(({ argument }) => stringsOf(argument))
      : [],
  };
}

function nodesOfClass(Class: PresenterClass): SyntaxNode[] {
  const source = Function.prototype.toString.call(Class);
  const node = /\bthis\.render\(|\blayout\s*\(/.test(source) ? parseClass(Class) : undefined;
  return node ? [...nodesIn(node)] : [];
}

/** What a callback inside the method returns is not the layout. */
function isOwnReturn(method: SyntaxNode): (node: SyntaxNode) => boolean {
  const inner = new Set(
    [...nodesIn(method)].filter(({ type }) => /Function/.test(type)).flatMap((one) => [...nodesIn(one)]),
  );
  return (node) => node.type === 'ReturnStatement' && !inner.has(node);
}

function stringsOf(node: SyntaxNode | null | undefined): string[] {
  const text = stringOf(node);
  if (text !== undefined) return [text];
  // A minifier joins statements with commas.
  if (node?.type === 'SequenceExpression') return stringsOf(node.expressions!.at(-1));
  if (node?.type === 'ConditionalExpression') return [...stringsOf(node.consequent), ...stringsOf(node.alternate)];
  return node?.type === 'LogicalExpression' ? stringsOf(node.right) : [];
}
