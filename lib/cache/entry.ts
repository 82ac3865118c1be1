import { isEscaperName, type EscaperName } from '../html/escape/escapers';
import type { Utf8 } from '../html/utf8';
import { isVersion, type TagVersion } from './tag-versions';

/** Stored output: text, a hole for a local or for wrapped content, or output to escape once its holes are filled. */
export type StoredPart =
  | string
  | readonly ['live', name: string, escaper: EscaperName]
  | readonly ['yield', name: string | null, escaper: EscaperName, manner?: 'once']
  | readonly ['escaped', isMarkup: boolean, escaper: EscaperName, parts: readonly StoredPart[]];

/** A content block. Its value is plain text, or markup with the place that it is escaped for. */
export type StoredFill = readonly [
  name: string,
  forComponent: boolean,
  value: string | readonly [place: EscaperName | 'anywhere', parts: readonly StoredPart[]],
];

/** What a fragment holds besides its text. */
export interface Extras {
  /** Follows the text. */
  readonly parts: readonly StoredPart[];
  readonly fills: readonly StoredFill[];
  /** Code that was reached at run time: a view's name, or `null` for code that has none, and its digest. */
  readonly code: ReadonlyArray<readonly [view: string | null, digest: string]>;
  /** Whether each block that the fragment asked about had content. */
  readonly asked: ReadonlyArray<readonly [name: string | null, hadContent: boolean]>;
  /** Its own tags, and those of all fragments inside it. Only format 2 has them, since a reader of format 1 would ignore them. */
  readonly tags?: readonly TagVersion[];
}

export interface Entry {
  readonly text: string;
  readonly extras: Extras | undefined;
  /** Milliseconds since 1970, or `Infinity`. Between the two the entry is stale, but still served. */
  readonly freshUntil: number;
  readonly usableUntil: number;
  /** Its long texts as bytes, once a hit for a socket has needed them. They are not stored. */
  encoded?: Map<string, Utf8>;
}

const HEADER = /^curly\/([12]) (\d{1,16}|-) (\d{1,16}|-) (\d{1,10}) (\d{1,10}) /;
const DEEPEST = 64;

/** The format is described in docs/caching.md. */
export function encodeEntry(key: string, { text, extras, freshUntil, usableUntil }: Entry): string {
  const json = extras ? JSON.stringify(extras) : '';
  const time = (value: number): string => (value < Number.MAX_SAFE_INTEGER ? String(value) : '-');
  return `curly/${formatFor(extras)} ${time(freshUntil)} ${time(usableUntil)} ${json.length} ${text.length} ${key}\n${json}${text}`;
}

/** Gives nothing for anything but a whole entry of these formats that was stored under this key. */
export function decodeEntry(key: string, stored: unknown): Entry | undefined {
  const header = typeof stored === 'string' ? HEADER.exec(stored) : null;
  if (!header) return undefined;
  const whole = stored as string;
  const jsonStart = header[0].length + key.length + 1;
  const textStart = jsonStart + Number(header[4]);
  if (whole.length !== textStart + Number(header[5]) || whole[jsonStart - 1] !== '\n') return undefined;
  if (whole.slice(header[0].length, jsonStart - 1) !== key) return undefined;
  const extras = textStart === jsonStart ? undefined : readExtras(whole.slice(jsonStart, textStart));
  if (extras === false || formatFor(extras) !== header[1]) return undefined;
  return { text: whole.slice(textStart), extras, freshUntil: readTime(header[2]), usableUntil: readTime(header[3]) };
}

/** An entry of another release is a plain miss, and no sign of a faulty store. */
export function isOtherVersion(stored: unknown): boolean {
  return typeof stored === 'string' && /^curly\/(?![12] )\d+ /.test(stored);
}

function formatFor(extras: Extras | undefined): string {
  return extras?.tags ? '2' : '1';
}

function readTime(field: string): number {
  return field === '-' ? Infinity : Number(field);
}

function readExtras(json: string): Extras | false {
  let extras: Partial<Record<keyof Extras, unknown>> | null;
  try {
    extras = JSON.parse(json) as typeof extras;
  } catch {
    return false;
  }
  const isValid =
    areParts(extras?.parts, 0) &&
    allRows(
      extras?.fills,
      ([name, forComponent, value]) =>
        typeof name === 'string' && typeof forComponent === 'boolean' && isFillValue(value),
    ) &&
    allRows(extras?.code, ([view, digest]) => isName(view) && typeof digest === 'string') &&
    allRows(extras?.asked, ([name, hadContent]) => isName(name) && typeof hadContent === 'boolean') &&
    allRows(extras?.tags ?? [], ([tag, version]) => typeof tag === 'string' && isVersion(version));
  return isValid && (extras as Extras);
}

function allRows(rows: unknown, isValid: (row: unknown[]) => boolean): boolean {
  return Array.isArray(rows) && rows.every((row) => Array.isArray(row) && isValid(row));
}

function isName(name: unknown): boolean {
  return name === null || typeof name === 'string';
}

function isFillValue(value: unknown): boolean {
  if (!Array.isArray(value)) return typeof value === 'string';
  return (value[0] === 'anywhere' || isEscaperName(value[0])) && areParts(value[1], 0);
}

function areParts(parts: unknown, depth: number): boolean {
  if (!Array.isArray(parts) || depth > DEEPEST) return false;
  return parts.every((part: unknown) => {
    if (!Array.isArray(part)) return typeof part === 'string';
    const [kind, detail, escaper, inner] = part as unknown[];
    if (!isEscaperName(escaper)) return false;
    if (kind === 'escaped') return typeof detail === 'boolean' && areParts(inner, depth + 1);
    return kind === 'live' ? typeof detail === 'string' : kind === 'yield' && isName(detail);
  });
}
