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
  return spell?.(nameIn(rest));
}

/** Our spelling of what follows `else` in `{{else if other}}`. */
export function continuedAs(rest: string): string {
  const [, word, name = rest] = /^(if|unless)\s+(.*)/s.exec(rest) ?? [];
  return `${word === 'unless' ? '^' : '#'}${nameIn(name)}?`;
}

function nameIn(text: string): string {
  return /^@?[\w.]{1,80}/.exec(text)?.[0].replaceAll('.', ':') ?? 'name';
}

/** Signs of Vue, Angular and their like, which have double braces of their own. */
const CLIENT_TEMPLATE =
  /\s(?:v-(?:if|for|else|bind|on|model|show|cloak|scope|slot)|@click|ng-[a-z]+|\*ng[A-Z]\w*)\b|\bcreateApp\(|\bnew Vue\(|\bvue[\w.@/-]{0,60}\.js\b/;

/** What to add to the fault of a tag, if the tag may be meant for the browser. */
export function clientTemplateHint(text: string): string | undefined {
  return CLIENT_TEMPLATE.test(text)
    ? 'If these braces are for the browser, as with Vue, put them in {{=}}…{{/=}}.'
    : undefined;
}

/** For a `{{@index}}` that nothing closes. */
export const INDEX_HINT =
  "Here @ opens a context. An item's presenter gets its number, from 1, in a prop such as `commentCounter`. To test its place, write {{#@first?}} or {{#@last?}}.";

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
