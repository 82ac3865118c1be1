import type { Span } from '../../errors/source';
import type { ClassRecord } from '../../loading/built/format';
import { marksOf } from '../../loading/built/looks';
import { spellParameters } from '../../loading/built/parameters';
import { keyOf, nodesIn, parseFile, stringOf, type SyntaxNode } from '../../presenter/reflection/babel';
import { describeClass } from '../../presenter/reflection/modifiers';
import { describeParameter } from '../../presenter/reflection/signature';

/** A subclass as a file writes it. */
export interface Declared extends Pick<ClassRecord, 'name' | 'members' | 'hidden' | 'marks'> {
  /** It stands in a function, as a mixin does, so any number of classes may come of it. */
  readonly isInFunction: boolean;
  /** That of its name, or else of its first letter. */
  readonly span: Span;
}

type Node = SyntaxNode & {
  readonly superClass?: object | null;
  readonly abstract?: boolean;
};

const ON_PROTOTYPE = new Set(['ClassMethod', 'TSDeclareMethod', 'ClassAccessorProperty']);

/** Throws on a syntax error. */
export function subclassesIn(text: string, file: string): Declared[] {
  const nodes: Node[] = [...nodesIn(parseFile(text, file))];
  const functions = nodes.filter(({ params }) => params);
  return nodes
    .filter(({ superClass }) => superClass)
    .sort((a, b) => a.start! - b.start!)
    .map((node) => {
      const body = ((node.body as Node).body as Node[]).filter((member) => keyOf(member) !== undefined);
      const methods = body.filter(
        (one) => ON_PROTOTYPE.has(one.type) && !one.static && !one.abstract && one.kind !== 'constructor',
      );
      // Of overloads, the last is the one that runs.
      const members = new Map(methods.map((method) => [keyOf(method)!, parametersOf(method)]));
      const mayBeMethod = (name: string): boolean => members.has(name) || /\.d\.[mc]?ts$/.test(file);
      const marks = marksOf(
        Object.fromEntries(body.filter((one) => one.static).map((one) => [keyOf(one), literalOf(one.value as Node)])),
      );
      return {
        name: (node.id ?? nodes.find(({ init }) => init === node)?.id)?.name ?? '',
        members: [...members].map(([name, list]) => (list === undefined ? [name] : [name, list])),
        hidden: [...describeClass(node).hidden].filter(([name]) => name !== 'constructor' && mayBeMethod(name)),
        marks: marks.length > 0 ? marks : undefined,
        span: { start: (node.id ?? node).start!, end: node.id?.end ?? node.start! + 1 },
        isInFunction: functions.some(({ start, end }) => start! < node.start! && node.end! <= end!),
      };
    });
}

function literalOf(node: Node | null | undefined): unknown {
  return node?.elements?.map(stringOf) ?? stringOf(node);
}

function parametersOf({ type, kind, params }: Node): string | undefined {
  if (type !== 'ClassMethod' || kind !== 'method') return undefined;
  return spellParameters(params!.filter(({ name }) => name !== 'this').map(describeParameter));
}
