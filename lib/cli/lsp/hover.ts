import path from 'node:path';
import type { Hover, Location } from 'vscode-languageserver';
import type { LinkedView } from '../../compiler/steps';
import { allSteps } from '../../compiler/traverse';
import type { Span } from '../../errors/source';
import { sourceFileOf } from '../../loading/shapes';
import type { Member, Shape } from '../../presenter/reflection/shape';
import { ITEM } from '../../presenter/reserved';
import { usageOf } from '../list';
import { Declarations } from './declarations';
import { AT_START } from './messages';
import { memberIn, nameAt, rangeIn, shapesAlong, shapesOf, type OpenView } from './open-view';
import { tagAt, tagsIn } from './tags';

/** By the name of the escaper. The first that matches counts. */
const ESCAPING: ReadonlyArray<readonly [RegExp, string]> = [
  [/^none$/, 'Not escaped: this is plain text.'],
  [/^(?:text|firstLine)/, 'Escaped as HTML text. `Html` is printed as markup.'],
  [/^attributes$/, 'Stands between attributes, so it takes `attributes({ … })`.'],
  [/^(?:xml|cdata|htmlInCdata)/, 'Escaped for XML.'],
  [/^cssUrl/, 'Escaped as a URL in CSS.'],
  [/^css/, 'Filtered and escaped as CSS.'],
  [/^styleSheet/, 'Not filtered: the value is trusted as a style sheet. It cannot end its element.'],
  [/^urlParameters/, 'Read as parameters of a URL, so `&`, `=` and `#` are kept.'],
  [/^urlQuery/, 'Percent-encoded for the query of a URL.'],
  [/^url(?:Path|Segment)/, 'Percent-encoded for the path of a URL.'],
  [/url|srcset/i, 'Escaped as a URL. A scheme that is not allowed, such as `javascript:`, is replaced.'],
  [/^scriptString/, 'Escaped for a string in JavaScript.'],
  [/^(?:script|json|bigint)/, 'Printed as JSON that is safe in a script.'],
  [/^boolean/, 'Switches a boolean attribute on or off.'],
  [/Comment$/, 'Escaped for a comment.'],
  [/^dataBlock$/, 'Not escaped: the value is trusted as markup. It cannot end its element.'],
  [/./, 'Escaped with entities, so that it stays inside its attribute, element or comment.'],
];

export function hoverAt(open: OpenView, offset: number): Hover | undefined {
  const { view } = open;
  const shown = (span: Span, ...paragraphs: Array<string | undefined>): Hover => ({
    range: rangeIn(view.source, span),
    contents: { kind: 'markdown', value: paragraphs.filter(Boolean).join('\n\n') },
  });
  const partial = partialAt(open, offset);
  if (partial) {
    const { shape, source } = partial.view;
    const props = [...(shape?.props.keys() ?? [])].filter((name) => name !== ITEM).join(', ');
    return shown(partial.span, `\`${source.file}\``, shape && code(`${shape.name}(${props})`));
  }
  const span = nameAt(open, offset)?.expression.span;
  const found = memberAt(open, offset);
  const escaping = escapingAt(view, offset);
  if (!found) return span && escaping ? shown(span, escaping) : undefined;
  const { signature, comment } = new Declarations(open).of(found.member) ?? {};
  const usage = signature ?? usageOf(found.member, view.library.settings.helpers);
  return shown(span!, code(`// ${found.shape.name}\n${usage}`), comment, escaping);
}

export function definitionAt(open: OpenView, offset: number): Location | undefined {
  const partial = partialAt(open, offset);
  if (partial) return { uri: path.resolve(partial.view.source.file), range: AT_START };
  const member = memberAt(open, offset)?.member;
  const declared = member && new Declarations(open).of(member);
  if (declared) return { uri: declared.source.file, range: rangeIn(declared.source, declared.name) };
  const uri = member && sourceFileOf(member.owner);
  return uri === undefined ? undefined : { uri, range: AT_START };
}

const code = (text: string): string => `\`\`\`ts\n${text}\n\`\`\``;

function partialAt({ pages, view }: OpenView, offset: number): { view: LinkedView; span: Span } | undefined {
  const tag = tagAt(tagsIn(view.source.text, view.syntax), offset);
  if (!tag || !/^[<>]$/.test(tag.sigil) || offset > tag.head.end) return undefined;
  const found = pages.library.findView(tag.head.text, view);
  return 'fault' in found ? undefined : { view: found, span: tag.head };
}

function memberAt(open: OpenView, offset: number): { shape: Shape; member: Member } | undefined {
  const { expression, names } = nameAt(open, offset) ?? {};
  const shapes = shapesOf(names);
  if (expression?.kind === 'reference') return memberIn(shapes, expression.name + (expression.isPredicate ? '?' : ''));
  if (expression?.kind !== 'lookup' || expression.path.length === 0) return undefined;
  const { path: parts, span } = expression;
  const index = Math.min(open.view.source.text.slice(span.start, offset).split('.').length, parts.length) - 1;
  return memberIn(shapesAlong(open.view, shapes, parts.slice(0, index)), parts[index]) ?? memberIn(shapes, parts[0]);
}

function escapingAt({ analysis, source }: LinkedView, offset: number): string | undefined {
  // Places are not followed through a tree that was patched up.
  if (analysis.diagnostics.some(({ code }) => code === 'unclosed-block' || code === 'unexpected-tag')) return undefined;
  const isHere = ({ start, end, source: own = source }: Span): boolean =>
    own.file === source.file && start <= offset && offset <= end;
  const steps = allSteps(analysis.steps);
  const print = steps.find((step) => step.kind === 'print' && isHere(step.span));
  if (print?.kind !== 'print') return undefined;
  if (steps.some((step) => step.kind === 'attributes' && allSteps(step.body).includes(print)))
    return 'Makes attributes whose names come from data. Each name is checked, and picks the escaper of its value.';
  if (print.isUnescaped && print.escaper === 'text') return 'Not escaped: the value is trusted as markup.';
  return ESCAPING.find(([pattern]) => pattern.test(print.escaper))![1];
}
