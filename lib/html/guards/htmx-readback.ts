/* What htmx 4 reads from a data attribute once it is printed, beside what its author meant. */
import type { Doubt } from '../escape/doubts';
import { CODE_PREFIX, entriesIn, isSlowToRead, parseJson, withoutBraces, type Entry } from './hcon';
import { GAP, type MarkedAttribute } from './marked';

/** Whether htmx 4 may join the attribute to another: never, if a descendant appends to it, or as a rule. */
export type Joining = 'alone' | 'inherited' | 'appended';

const NUMBERED_GAP = new RegExp(`${GAP}(\\d+)${GAP}`, 'g');

/** Whether two spellings give HCON the same keys, but for scraps with a quote or a backslash, which nobody reads. */
export function givesSameKeys(one: string, other: string): boolean {
  const keysOf = (text: string): string =>
    entriesIn(`${text},"appended":1`)
      .map(([key]) => key.split('.')[0])
      .filter((key) => !/["\\]/.test(key))
      .join('\n');
  if (isSlowToRead(one)) return false;
  return keysOf(withoutBraces(one)) === keysOf(withoutBraces(other)) && keysOf(one) === keysOf(other);
}

/** `printed` is the attribute as a browser reads it. */
export function doubtOfData(attribute: MarkedAttribute, printed: string, joining: Joining): Doubt | undefined {
  const ifJoined = ({ alone: undefined, inherited: 'altered-if-appended', appended: 'altered-value' } as const)[
    joining
  ];
  if (CODE_PREFIX.test(printed.trimStart())) return /[{}]/.test(attribute.given.join('')) ? ifJoined : undefined;
  const meant = meantBy(attribute);
  const isMisread = (text: string): boolean => isSlowToRead(text) || asPosted(entriesIn(text)) !== asPosted(meant);
  // With white space before its brace, only htmx 2 can read it, and that reads JSON.
  if (!printed.trimStart().startsWith('{') && isMisread(printed)) return 'altered-value';
  return ifJoined && isMisread(withoutBraces(printed)) ? ifJoined : undefined;
}

function meantBy(attribute: MarkedAttribute): Entry[] {
  const whole = attribute.read().trim();
  const json = parseJson(whole.startsWith('{') ? whole : `{${whole}}`);
  if (json) return Object.entries(json);
  const data = attribute.values.map(({ form, text }) => parseJson(form === 'json' ? text : `"${text}"`));
  const filled = (text: unknown): unknown => {
    if (typeof text !== 'string') return text;
    const [before, index, after, ...more] = text.split(NUMBERED_GAP);
    if (before === '' && after === '' && more.length === 0) return data[Number(index)];
    const joined = text.replace(NUMBERED_GAP, (_, at: string) => String(data[Number(at)]));
    return /^[[{]/.test(text) ? (parseJson(joined) ?? joined) : joined;
  };
  const numbered = attribute.read(data.map((_, index) => GAP + index + GAP));
  const entries = entriesIn(whole.startsWith('{') ? withoutBraces(numbered) : numbered);
  return entries.map(([key, value]) => [String(filled(key)), filled(value)]);
}

/** A request holds text, so `5` and `"5"` are the same. */
function asPosted(entries: readonly Entry[]): string {
  const posted = entries.map(([key, value]) => [key, typeof value === 'object' && value ? value : String(value)]);
  return JSON.stringify(Object.fromEntries(posted));
}
