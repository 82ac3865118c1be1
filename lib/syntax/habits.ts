import type { Report } from '../errors/diagnostic';

/* What people write in Curly because another engine has taught them to. */

const HANDLEBARS_BLOCKS: ReadonlyMap<string, (name: string) => string> = new Map([
  ['if', (name: string) => `{{#${name}?}}…{{/${name}?}}`],
  ['unless', (name: string) => `{{^${name}?}}…{{/${name}?}}`],
  ['each', (name: string) => `{{*${name}}}…{{/${name}}}`],
  ['with', (name: string) => `{{@${name}}}…{{/${name}}}`],
]);

/** Our spelling of `{{#head rest}}`, if that is a block of Handlebars. */
export function handlebarsBlock(head: string, rest: string): string | undefined {
  const spell = rest.includes('=') ? undefined : HANDLEBARS_BLOCKS.get(head);
  return spell?.(/^[\w.]{1,80}/.exec(rest)?.[0].replaceAll('.', ':') ?? 'name');
}

/** For a `{{@index}}` that nothing closes. */
export const INDEX_HINT =
  "Here @ opens a context. An item's presenter gets its number, from 1, in a prop such as `commentCounter`.";

/** `start` is that of a `{{{`. */
export function warnOfTripleBraces(report: Report, start: number): void {
  const habit = /\{\{\{\s?([\w.]{1,80})\s?\}\}\}(?!\})/y;
  habit.lastIndex = start;
  const name = habit.exec(report.source.text)?.[1];
  if (name === undefined) return;
  report.warn(
    { start, end: habit.lastIndex },
    'syntax',
    '{{{ prints a literal {{ in Curly. It does not turn escaping off.',
    `To print markup, write {{${name}}} and return raw(…) or html\`…\` from the method. A layout prints its view with {{yield}}.`,
  );
}

/** `start` is that of a tag. A backslash that goes on from a word or a tag is a separator, as in `C:\{{folder}}`. */
export function warnOfBackslash(report: Report, start: number): void {
  if (!/(?<![\p{L}\p{N}_:\\}.%$~)])\\$/u.test(report.source.text.slice(Math.max(0, start - 2), start))) return;
  report.warn(
    { start: start - 1, end: start + 2 },
    'syntax',
    'A backslash does not escape a tag in Curly: it is printed, and the tag still runs.',
    'For a literal {{, write {{{. To keep the backslash, put a comment between the two: \\{{!}}{{name}}.',
  );
}
