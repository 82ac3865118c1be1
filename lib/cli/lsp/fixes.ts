import path from 'node:path';
import { Script } from 'node:vm';
import type { CodeAction, Diagnostic, Range, TextEdit } from 'vscode-languageserver';
import { textOf } from '../../engine/check/presenter-place';
import type { Source, Span } from '../../errors/source';
import { sourceFileOf } from '../../loading/shapes';
import { camelCase, methodNamesFor } from '../../presenter/names';
import type { SyntaxNode } from '../../presenter/reflection/babel';
import type { Shape } from '../../presenter/reflection/shape';
import { Declarations } from './declarations';
import { shown } from './diagnostics';
import { nameAt, offsetIn, rangeIn, sourceIn, type OpenView } from './open-view';
import { pairsOf, tagAt, tagsIn } from './tags';

interface Fix {
  readonly title: string;
  readonly file: string;
  readonly edits: TextEdit[];
}

/** The quick fixes for the faults that touch a range. */
export function fixesIn(open: OpenView, range: Range): CodeAction[] {
  const { source, diagnostics } = open.view;
  const spanOf = ({ start, end }: Range): Span => ({
    start: offsetIn(source.text, start),
    end: offsetIn(source.text, end),
  });
  const asked = spanOf(range);
  const own = diagnostics.filter(({ file }) => file === source.file).map(shown);
  return own.flatMap((diagnostic): CodeAction[] => {
    const span = spanOf(diagnostic.range);
    if (span.start > asked.end || span.end < asked.start) return [];
    const fixes = [respelling(open, diagnostic, span), isMissing(diagnostic) && addition(open, span)];
    return fixes.flatMap((fix, index) =>
      fix
        ? {
            title: fix.title,
            kind: 'quickfix',
            diagnostics: [diagnostic],
            isPreferred: index === 0,
            edit: { changes: { [fix.file]: fix.edits } },
          }
        : [],
    );
  });
}

/** A field would hide a method of its name. */
function isMissing({ code, message }: Diagnostic): boolean {
  return code === 'unknown-reference' && !String(message).includes('Fields are not visible');
}

function respelling({ view, file }: OpenView, { code, message }: Diagnostic, span: Span): Fix | undefined {
  const { source, syntax } = view;
  const [, meant] = /Did you mean `([^`]+)`\?/.exec(message as string) ?? [];
  if (meant === undefined || !/^(?:unknown-reference|wrong-attribute|missing-partial)$/.test(String(code)))
    return undefined;
  const tags = tagsIn(source.text, syntax);
  // In Mustache the fault may cover the whole tag.
  const tag = tagAt(tags, span.start) ?? tags.find(({ head }) => span.start <= head.start && head.end <= span.end);
  const own = tag && span.start < tag.head.start ? tag.head : span;
  const written = source.text.slice(own.start, own.end);
  const newText = code === 'missing-partial' ? meant : respelled(written, meant, message as string);
  const closing = tag && syntax !== 'natural' && own.end <= tag.head.end ? pairsOf(tags).closing.get(tag) : undefined;
  const edits = [{ range: rangeIn(source, own), newText }];
  if (closing) {
    const { start, end } = tag!.head;
    const head = source.text.slice(start, own.start) + newText + source.text.slice(own.end, end);
    edits.push({ range: rangeIn(source, closing.head), newText: head });
  }
  return { title: `Change to ${meant}`, file, edits };
}

/** Keeps an identifier, a value and a question mark. Of a dotted name, the part that the message names is changed. */
function respelled(written: string, meant: string, message: string): string {
  const parts = written.split(/(?=[.=?])/);
  const named = parts.findLastIndex(
    (part) => part.startsWith('.') && message.split('\n')[0].includes(`\`${part.slice(1)}\``),
  );
  parts[Math.max(0, named)] = (named > 0 ? '.' : '') + meant.replace(/\?$/, '');
  return parts.join('') + (meant.endsWith('?') && !written.includes('?') ? '?' : '');
}

function addition(open: OpenView, span: Span): Fix | undefined {
  const { expression, names } = nameAt(open, Math.floor((span.start + span.end) / 2)) ?? {};
  const shape = names?.shape;
  const reference = expression?.kind === 'reference' ? expression : undefined;
  const written =
    expression?.kind === 'lookup'
      ? expression.path[0]
      : reference && reference.name + (reference.isPredicate ? '?' : '');
  if (!shape || !written || written.startsWith('_')) return undefined;
  const [name, isPredicate] = [camelCase(written.replace(/\?$/, '')), written.endsWith('?')];
  if (shape.find(name, isPredicate)) return undefined;
  const [method] = methodNamesFor(name, isPredicate);
  if (isUnsavedIn(open, shape, methodNamesFor(written.replace(/\?$/, ''), isPredicate))) return undefined;
  const declarations = new Declarations(open);
  const list = declarations.endOfList(shape.Class);
  if (list)
    return { title: `Add '${method}' to shows()`, ...replacing(list.source, endOf(list.node), `, '${method}'`) };
  const found = declarations.classOf(shape.Class);
  if (!found || shape.statics.exposes) return undefined;
  const isTyped = /\.[mc]?tsx?$/.test(found.source.file);
  const attributes = [...new Set(reference?.attributes.map((attribute) => camelCase(attribute.name)))];
  const taken = new Set(attributes.filter(isVariable));
  const fresh = (name: string): string => (taken.has(name) ? fresh(`_${name}`) : (taken.add(name), name));
  const keys = attributes.map((key) => (isVariable(key) ? key : `'${key}': ${fresh(`_${key.replaceAll('-', '_')}`)}`));
  const parameters = [
    ...(reference?.identifier === undefined ? [] : [fresh('name') + (isTyped ? ': string' : '')]),
    ...(keys.length === 0 ? [] : [`{ ${keys.join(', ')} }${isTyped ? ': Record<string, string>' : ''}`]),
  ];
  const value = shape.props.has(name) ? `this.props.${name}` : isPredicate ? 'false' : 'null';
  const lines = [`${method}(${parameters.join(', ')}) {`, `\treturn ${value};`, '}'];
  return {
    title: `Add the method ${method}() to ${path.basename(found.source.file)}`,
    ...appending(found.source, found.node, lines),
  };
}

/** `class` is a usual attribute, and no name for a variable. */
function isVariable(name: string): boolean {
  try {
    new Script(`'use strict'; async () => { let ${name}; };`);
    return true;
  } catch {
    return false;
  }
}

/** Whether the presenter's buffer has gained one of these names since it was saved. A stub would then replace that. */
function isUnsavedIn(open: OpenView, { Class }: Shape, names: readonly string[]): boolean {
  const file = sourceFileOf(Class);
  const countIn = (text: string): number =>
    text.split(/[^\p{ID_Continue}$]+/u).filter((word) => names.includes(word)).length;
  return file !== undefined && countIn(sourceIn(open, file).text) > countIn(textOf(file));
}

const endOf = ({ end }: SyntaxNode): Span => ({ start: end!, end: end! });

/** Adds lines to the body of a class, with the file's own indentation and line ends. */
function appending(source: Source, { start, end }: SyntaxNode, lines: readonly string[]): Omit<Fix, 'title'> {
  const { text } = source;
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  const step = /^(?:\t| {2,4})(?=[^\s*])/m.exec(text)?.[0] ?? '  ';
  const [indent] = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', start) + 1))!;
  const before = text.slice(0, end! - 1).trimEnd();
  const added = lines.map((line) => indent + step + line.replace('\t', step));
  const newText = ['', ...(before.endsWith('{') ? [] : ['']), ...added, indent].join(lineEnd);
  return replacing(source, { start: before.length, end: end! - 1 }, newText);
}

function replacing(source: Source, span: Span, newText: string): Omit<Fix, 'title'> {
  return { file: source.file, edits: [{ range: rangeIn(source, span), newText }] };
}
