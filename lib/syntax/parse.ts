import type { Report } from '../errors/diagnostic';
import { parseCurly } from './curly';
import { parseMustache } from './mustache';
import { parseNatural } from './natural';
import type { Node } from './tree';

export const SYNTAXES = ['curly', 'mustache', 'natural'] as const;

export type Syntax = (typeof SYNTAXES)[number];

export interface ParseOptions {
  readonly syntax: Syntax;
  readonly limits: { readonly sourceBytes: number; readonly nesting: number };
  /** For a Mustache partial that is included with indentation. */
  readonly isIndented?: boolean;
}

/** Parses the report's source, adding its faults to the report. */
export function parse(report: Report, { syntax, limits, isIndented = false }: ParseOptions): Node[] {
  const { text } = report.source;
  if (text.length > limits.sourceBytes || Buffer.byteLength(text) > limits.sourceBytes) {
    report.addWithoutPlace(tooLarge(limits.sourceBytes));
    return [];
  }
  if (syntax === 'mustache') return parseMustache(report, limits.nesting, isIndented);
  return syntax === 'natural' ? parseNatural(report, limits.nesting) : parseCurly(report, limits.nesting);
}

export function tooLarge(limit: number): { code: 'limit-source-bytes'; message: string; hint: string } {
  return {
    code: 'limit-source-bytes',
    message: `The template is larger than ${limit} bytes.`,
    hint: 'Split it into partials, or raise limits.sourceBytes.',
  };
}
