import type { Report } from '../errors/diagnostic';
import { parseCurly } from './curly';
import { parseMustache } from './mustache';
import { parseNatural } from './natural';
import { TagCount, TooManyTags } from './tag-count';
import type { Node } from './tree';

export const SYNTAXES = ['curly', 'mustache', 'natural'] as const;

export type Syntax = (typeof SYNTAXES)[number];

export interface ParseOptions {
  readonly syntax: Syntax;
  readonly limits: { readonly sourceBytes: number; readonly tags: number; readonly nesting: number };
  /** Drops the lines of a Curly template that hold only block tags or comments. */
  readonly trim: boolean;
  /** For a Mustache partial that is included with indentation. */
  readonly isIndented?: boolean;
}

/** Parses the report's source, adding its faults to the report. */
export function parse(report: Report, { syntax, limits, trim, isIndented = false }: ParseOptions): Node[] {
  const { text } = report.source;
  if (text.length > limits.sourceBytes || Buffer.byteLength(text) > limits.sourceBytes) {
    report.addWithoutPlace(tooLarge(limits.sourceBytes));
    return [];
  }
  const tags = new TagCount(limits.tags);
  try {
    if (syntax === 'mustache') return parseMustache(report, limits.nesting, tags, isIndented);
    if (syntax === 'natural') return parseNatural(report, limits.nesting, tags);
    return parseCurly(report, limits.nesting, tags, trim);
  } catch (error) {
    if (!(error instanceof TooManyTags)) throw error;
    const counted = isIndented ? 'tags and indented lines' : 'tags';
    const hint = isIndented ? 'Include it without indentation' : 'Repeat with a loop what is written out';
    const message = `The template has more than ${limits.tags} ${counted}.`;
    report.add(error.span, 'limit-tags', message, `${hint}, or raise limits.tags.`);
    return [];
  }
}

export function tooLarge(limit: number): { code: 'limit-source-bytes'; message: string; hint: string } {
  return {
    code: 'limit-source-bytes',
    message: `The template is larger than ${limit} bytes.`,
    hint: 'Split it into partials, or raise limits.sourceBytes.',
  };
}
