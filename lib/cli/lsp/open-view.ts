import type { Position, Range } from 'vscode-languageserver';
import { treeOf } from '../../compiler/check/analyse';
import { Binder } from '../../compiler/check/bind';
import type { Namespace } from '../../compiler/check/bind-names';
import type { View } from '../../compiler/view';
import { textOf } from '../../engine/check/presenter-place';
import type { Pages } from '../../engine/page';
import { Source, type Span } from '../../errors/source';
import type { Member, Shape } from '../../presenter/reflection/shape';
import type { Expression } from '../../syntax/tree';

/** The template that a question is about. */
export interface OpenView {
  readonly pages: Pages;
  readonly view: View;
  readonly file: string;
  /** The text of each open file. */
  readonly texts: ReadonlyMap<string, string>;
}

/** A name in a tag, and what names mean there. */
export interface Named {
  readonly expression: Expression;
  readonly names: Namespace;
}

/** A file as the editor shows it, which is without a byte-order mark. */
export function sourceIn({ texts }: OpenView, file: string): Source {
  return new Source(file, texts.get(file) ?? textOf(file).replace(/^\uFEFF/, ''));
}

/** Both the protocol and our spans count UTF-16 units. */
export function rangeIn(source: Source, { start, end }: Span): Range {
  const at = (offset: number): Position => {
    const { line, column } = source.positionOf(offset);
    return { line: line - 1, character: column - 1 };
  };
  return { start: at(start), end: at(end) };
}

export function offsetIn(text: string, { line, character }: Position): number {
  const lines = text.split('\n', line + 1);
  if (lines.length <= line) return text.length;
  return lines.slice(0, line).reduce((sum, one) => sum + one.length + 1, Math.min(character, lines[line].length));
}

/** Binds a text as the view's template, and gives each name that stands in that text itself. */
export function namesIn(view: View, source = view.source): Named[] {
  const { nodes, report } = treeOf(view, source);
  const found: Named[] = [];
  const binder = new Binder(view, report, (expression, names) => found.push({ expression, names }));
  binder.bind(nodes, { shape: view.shape, isDynamic: !view.presenter });
  return found.filter(({ expression: { span } }) => (span.source?.file ?? source.file) === source.file);
}

export function nameAt({ view }: OpenView, offset: number): Named | undefined {
  const here = namesIn(view).filter(({ expression: { span } }) => span.start <= offset && offset <= span.end);
  // A natural attribute is a block whose item is printed at the same place.
  return here.findLast(({ expression }) => expression.kind !== 'item') ?? here[0];
}

/** The presenters on which a name is tried, in that order. */
export function shapesOf(names: Namespace | undefined): Shape[] {
  const own = [names?.shape, ...(names?.frames ?? [])].filter((shape) => shape !== undefined);
  return names ? [...own, ...shapesOf(names.outer)] : [];
}

export function memberIn(shapes: readonly Shape[], written: string): { shape: Shape; member: Member } | undefined {
  const find = (shape: Shape): Member | undefined => shape.find(written.replace(/\?$/, ''), written.endsWith('?'));
  const shape = shapes.find(find);
  return shape && { shape, member: find(shape)! };
}

/** In Mustache, the lists of `shows` that a dotted name leads into. */
export function shapesAlong(view: View, shapes: readonly Shape[], path: readonly string[]): readonly Shape[] {
  return path.reduce((outer, name) => {
    const found = memberIn(outer, name);
    const block = found?.shape.statics.blocks.get(found.member.name);
    return block ? [view.library.shapeOf(block.Class)] : [];
  }, shapes);
}
