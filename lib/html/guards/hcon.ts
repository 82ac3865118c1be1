/* HCON is the syntax of htmx 4's settings: `key:value` entries, parted by spaces or commas. Its quotes have no escapes. */
import { GAP } from './marked';

const quoted = (count: string): string => `"[^"]${count}"|'[^']${count}'`;
const ENTRY = new RegExp(
  String.raw`(${quoted('+')}|[^\s,:]+)(?:\s*:\s*(${quoted('*')}|<(?:(?!/>)[^])+/>|[^\s,]+))?(?![^\s,])`,
  'dg',
);

/** htmx evaluates what follows this, in the attributes and settings that can hold code. */
export const CODE_PREFIX = /^(?:js|javascript):/;

/** Where a value stands in an entry. */
export interface Spot {
  readonly isKey: boolean;
  /** What ends the key or value, if that is quoted. */
  readonly closer: string | undefined;
  /** Nothing else is in the key or value. */
  readonly isAlone: boolean;
}

function unquoted(token: string): [inside: string, closer?: string] {
  const [, , inside, selector] = /^(?:(["'])((?:(?!\1)[^])*)\1|<([^]+)\/>)$/.exec(token) ?? [];
  if (inside !== undefined) return [inside, token[0]];
  return selector === undefined ? [token] : [selector, '/>'];
}

/** The spot of each gap, in order. */
export function spotsIn(outline: string): Spot[] {
  const spots = new Map<number, Spot>();
  for (const entry of outline.matchAll(ENTRY)) {
    for (const side of entry[2] === undefined ? [1] : [1, 2]) {
      const [inside, closer] = unquoted(entry[side]);
      const spot = { isKey: side === 1, closer, isAlone: inside === GAP };
      for (const gap of gapsIn(entry[side])) spots.set(entry.indices![side]![0] + gap, spot);
    }
  }
  return gapsIn(outline).map((at) => spots.get(at) ?? { isKey: true, closer: undefined, isAlone: false });
}

function gapsIn(text: string): number[] {
  return Array.from(text.matchAll(new RegExp(GAP, 'g')), ({ index }) => index);
}

export function countEntries(text: string): number {
  return text.match(ENTRY)?.length ?? 0;
}

/** `undefined` if it is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export type Entry = [key: string, value: unknown];

/** What htmx reads from HCON. */
export function entriesIn(text: string): Entry[] {
  return Array.from(text.matchAll(ENTRY), ([, key, value = 'true']) => {
    const inside = unquoted(value)[0].trim();
    return [unquoted(key)[0], parseJson(inside) ?? inside];
  });
}

/** A key that has a colon and no value takes time that grows with the square of its length. */
export function isSlowToRead(text: string): boolean {
  return text.length > 2000 && /:\s*(?:,|$)/.test(withoutBraces(text));
}

/** Each setting that htmx reads from HCON or JSON, with the dotted path of its key. */
export function settingsIn(text: string): Array<[path: string, value: string]> {
  const json = text.startsWith('{') ? parseJson(text) : undefined;
  const open: Entry[] = json ? Object.entries(json) : entriesIn(text);
  const settings: Array<[string, string]> = [];
  for (const [path, value] of open) {
    if (typeof value !== 'object' || value === null) settings.push([path, String(value)]);
    else for (const [key, member] of Object.entries(value)) open.push([`${path}.${key}`, member]);
  }
  return settings;
}

/** To join an `:append` attribute to the one that it inherits, htmx drops every brace of both and reads them as HCON. */
export function withoutBraces(text: string): string {
  return text.replace(/[{}]/g, '');
}
