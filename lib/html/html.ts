import { CurlyError } from '../errors/curly-error';
import { kindOf } from '../errors/diagnostic';
import { abandon, abandoningOnFailure, ignore, isThenable } from '../values/promises';
import { escapeEntities } from './escape/escape-text';
import { ESCAPERS, type EscaperName } from './escape/escapers';
import { toJson } from './escape/script';
import { INVALID_URL, PIECE_MARKS, STATIC_PIECE } from './escape/url';
import { Escaped, Fills, Hole, Pending, settle, type Part } from './parts';

/** What a tag, `html` or `tag` can print in text. */
export type Printable =
  string | number | bigint | boolean | null | undefined | Html | readonly Printable[] | PromiseLike<Printable>;

/**
 * Markup that is safe to print. While part of it waits for a promise it can still be returned or put in other
 * markup, and `await` gives it complete.
 */
export class Html {
  /** Makes the type nominal: without it, any object with a `toString` would pass for `Html`. */
  declare private readonly brand: never;
  /** @internal */
  readonly content: string | readonly Part[];
  /** @internal The place for which the content is escaped already. `anywhere` is for `verbatim`. */
  readonly place: EscaperName | 'anywhere';

  /** @internal */
  constructor(content: string | readonly Part[], place: EscaperName | 'anywhere' = 'text') {
    this.content = content;
    this.place = place;
  }

  toString(): string {
    const { content, place } = this;
    const text = typeof content === 'string' ? content : flatten(content, { schemes: [], exposes: true });
    return place === 'urlPiece' || place === 'urlQueryPiece' ? text.replace(PIECE_MARKS, '') : text;
  }

  toJSON(): string {
    return this.toString();
  }
}

class PendingHtml extends Html {
  readonly #settled: Promise<Html>;

  constructor(parts: readonly Part[], place: EscaperName, settled: Promise<Html>) {
    super(parts, place);
    this.#settled = settled;
    this.#settled.catch(ignore);
  }

  then<A, B>(onDone?: (html: Html) => A | PromiseLike<A>, onFailure?: (error: unknown) => B): Promise<A | B> {
    return this.#settled.then(onDone, onFailure);
  }
}

/** Its place is not known before it has been started. */
class LaterHtml extends PendingHtml {}

/** Wraps output for presenter code. The result can be awaited exactly when part of it is pending. */
export function toHtml(parts: Part[], tail: string, place: EscaperName = 'text'): Html {
  if (parts.length === 0) return new Html(tail, place);
  if (tail !== '') parts.push(tail);
  const settled = settle(parts);
  return settled
    ? new PendingHtml(
        parts,
        place,
        settled.then(() => new Html(parts, place)),
      )
    : new Html(parts, place);
}

/** Stands in for markup that has yet to be started. */
export function laterHtml(html: Promise<Html>): Html {
  return new LaterHtml([new Pending(html.then((known) => writeAlone(known, 'text', 'A view')))], 'text', html);
}

/** Whether settled markup prints nothing. */
export function isBlank(content: string | readonly Part[]): boolean {
  if (typeof content === 'string') return content === '';
  return content.every((part) => {
    if (typeof part === 'string') return part === '';
    if (part instanceof Hole) return part.source.isEmpty();
    return part instanceof Fills || (part.parts !== undefined && isBlank(part.parts));
  });
}

/**
 * Appends a value, escaped for its place. Output so far is `parts` followed by `tail`, and the new tail is returned,
 * so output that stays plain text never touches `parts`. `subject` says where the value came from, for errors.
 */
export function write(
  tail: string,
  parts: Part[],
  value: unknown,
  name: EscaperName,
  subject: string,
  schemes?: readonly string[],
): string {
  if (value instanceof Html && !(value instanceof LaterHtml))
    return writeHtml(tail, parts, value, name, subject, schemes);
  if (isThenable(value)) {
    const written = Promise.resolve(value).then((result) => writeAlone(result, name, subject, schemes));
    return append(tail, parts, new Pending(written));
  }
  if (ESCAPERS[name].takesData) return writeData(tail, parts, value, name, subject);
  if (Array.isArray(value))
    return abandoningOnFailure(value, () => writeAll(tail, parts, value, name, subject, schemes));
  if (value === null || value === undefined || value === '') return tail;
  if (name === 'attributes') {
    if (value === false) return tail;
    throw notAttributes(value, subject);
  }
  if (value instanceof URLSearchParams && (name === 'urlQuery' || name === 'urlQueryPiece')) {
    return tail + ESCAPERS[name].text('', []) + escapeEntities(value.toString());
  }
  if (typeof value === 'object' || typeof value === 'function' || typeof value === 'symbol') {
    abandon(value);
    throw new CurlyError('invalid-value', `${subject} gave ${kindOf(value)}, which cannot be printed.`, {
      hint: 'Return a string, a number, a boolean or Html: format a date, or use JSON.stringify. To show the fields of an object, open a block on it.',
    });
  }
  return writeText(tail, parts, String(value), name, false, schemes);
}

/** Like `write`, into a list of its own. */
export function writeAlone(value: unknown, name: EscaperName, subject: string, schemes?: readonly string[]): Part[] {
  const parts: Part[] = [];
  parts.push(write('', parts, value, name, subject, schemes));
  return parts;
}

/** Ends the running text with a part, and returns the new, empty tail. */
export function append(tail: string, parts: Part[], part: Part): string {
  if (tail !== '') parts.push(tail);
  parts.push(part);
  return '';
}

/** Appends output that needs no escaping. */
export function appendAll(tail: string, parts: Part[], content: string | readonly Part[]): string {
  if (typeof content === 'string') return tail + content;
  for (const part of content) tail = typeof part === 'string' ? tail + part : append(tail, parts, part);
  return tail;
}

function writeData(tail: string, parts: Part[], value: unknown, name: EscaperName, subject: string): string {
  const items: unknown[] = Array.isArray(value) ? value : [];
  if (items.some(isThenable)) return write(tail, parts, Promise.all(items), name, subject);
  if (!items.some((item) => item instanceof Html && fits(item.place, name)))
    return tail + ESCAPERS[name].text(toJson(value, subject), []);
  // A rendered JSON view is a member as it stands.
  const writeMember = (text: string, item: unknown, index: number): string =>
    write(index > 0 ? `${text},` : text, parts, item, name, subject);
  return `${abandoningOnFailure(items, () => items.reduce(writeMember, `${tail}[`))}]`;
}

/** Whether output that is escaped for one place can stand in another as it is. */
function fits(place: Html['place'], name: EscaperName): boolean {
  return place === name || (place === 'json' && name === 'script');
}

function writeAll(
  tail: string,
  parts: Part[],
  values: readonly unknown[],
  name: EscaperName,
  subject: string,
  schemes?: readonly string[],
): string {
  if (!ESCAPERS[name].checksScheme) {
    for (const [index, value] of values.entries()) {
      tail = write(name === 'attributes' && index > 0 ? `${tail} ` : tail, parts, value, name, subject, schemes);
    }
    return tail;
  }
  // The items of a URL are checked together, or they could add up to a scheme.
  const joined: Part[] = [];
  const text = writeAll('', joined, values, 'text', subject, schemes);
  return writeHtml(tail, parts, toHtml(joined, text), name, subject, schemes);
}

function writeHtml(
  tail: string,
  parts: Part[],
  { content, place }: Html,
  name: EscaperName,
  subject: string,
  schemes?: readonly string[],
): string {
  if (place === 'anywhere') return appendAll(name === 'urlPiece' ? tail + STATIC_PIECE : tail, parts, content);
  if (fits(place, name)) return appendAll(tail, parts, content);
  if (name === 'attributes') throw notAttributes(new Html(''), subject);
  const isMarkup = place !== 'none' && !ESCAPERS[place].takesData;
  if (typeof content === 'string') return writeText(tail, parts, content, name, isMarkup, schemes);
  const [only] = content;
  // A lone hole takes the escaper of the place where it ends up, as the value itself would.
  if (content.length === 1 && only instanceof Hole && place === 'text')
    return append(tail, parts, new Hole(only.source, name));
  return append(tail, parts, new Escaped(name, content, isMarkup));
}

/** `html` knows no engine, so a URL that it would refuse waits for the render, which knows the `urlSchemes`. */
export function writeText(
  tail: string,
  parts: Part[],
  text: string,
  name: EscaperName,
  isMarkup: boolean,
  schemes?: readonly string[],
): string {
  const written = convert(text, name, isMarkup, schemes ?? []);
  if (schemes || !ESCAPERS[name].checksScheme || !written.includes(INVALID_URL)) return tail + written;
  return append(tail, parts, new Escaped(name, [text], isMarkup));
}

function convert(text: string, name: EscaperName, isMarkup: boolean, schemes: readonly string[]): string {
  const escaper = ESCAPERS[name];
  if (isMarkup && escaper.markup) return escaper.markup(text, schemes);
  return escaper.text(escaper.takesData ? toJson(text, 'Html') : text, schemes);
}

function notAttributes(value: unknown, subject: string): CurlyError {
  return new CurlyError('invalid-value', `${subject} gave ${kindOf(value)} where attributes belong.`, {
    hint: 'Between attributes, return attributes({ name: value }), or put static text in a conditional.',
  });
}

export interface Flattening {
  readonly schemes: readonly string[];
  /** The text goes to presenter code, and not straight to the page. */
  readonly exposes?: boolean;
}

/** The text of settled output, with its holes filled. */
export function flatten(parts: readonly Part[], how: Flattening): string {
  let text = '';
  for (const part of parts) {
    if (typeof part === 'string') text += part;
    else if (part instanceof Escaped)
      text += convert(flatten(part.parts, how), part.escaper, part.isMarkup, how.schemes);
    else if (part instanceof Hole) {
      if (how.exposes) part.source.expose();
      text += flatten(writeAlone(part.source.read(), part.escaper, 'A live value', how.schemes), how);
    } else if (part instanceof Pending) {
      if (!part.parts) {
        throw new CurlyError('still-pending', 'This markup still waits for a promise, so it has no text yet.', {
          hint: 'Return it as it is, put it in html`…`, or await it first.',
        });
      }
      text += flatten(part.parts, how);
    }
  }
  return text;
}
