import { CurlyError } from '../errors/curly-error';
import { kindOf } from '../errors/diagnostic';
import { abandon, abandoningOnFailure, isThenable } from '../values/promises';
import { escapeEntities } from './escape/escape-text';
import { ESCAPERS, convert, doubtOf, type EscaperName } from './escape/escapers';
import { SWITCHED_OFF, isOff } from './escape/regions';
import { toJson } from './escape/script';
import { STATIC_PIECE } from './escape/url';
import { Html, LaterHtml, toHtml } from './html';
import { Output } from './output';
import { Escaped, Hole, Pending, type Part } from './parts';

/** Writes any value, escaped for its place. `subject` says where the value came from, for errors. */
export function write(out: Output, value: unknown, name: EscaperName, subject: string): void {
  if (name === 'kind')
    return out.write(typeof value === 'boolean' ? String(value)[0] : (value ?? undefined) === undefined ? 'n' : 'v');
  if (name === 'booleanValue' && isOff(value)) return out.write(SWITCHED_OFF);
  if (value instanceof Html && !(value instanceof LaterHtml)) return writeHtml(out, value, name, subject);
  if (isThenable(value))
    return out.add(new Pending(Promise.resolve(value).then((result) => written(result, name, subject, out.schemes))));
  if (typeof value === 'string' && value !== '' && ESCAPERS[name].doubt) return writeText(out, value, name, false);
  if (ESCAPERS[name].takesData) return writeData(out, value, name, subject);
  if (Array.isArray(value)) return abandoningOnFailure(value, () => writeAll(out, value, name, subject));
  if (value === null || value === undefined || value === '') return;
  if (isHtmlOfOtherCopy(value)) throw fromOtherCopy(subject);
  if (name === 'attributes') {
    if (value === false) return;
    throw notAttributes(value, subject);
  }
  if (value instanceof URL) return writeText(out, value.href, name, false);
  if (value instanceof URLSearchParams && /^url(?:Query|Parameters)/.test(name))
    return out.write(ESCAPERS[name].text('', []) + escapeEntities(value.toString()));
  if (typeof value === 'object' || typeof value === 'function' || typeof value === 'symbol') {
    abandon(value);
    throw new CurlyError('invalid-value', `${subject} gave ${kindOf(value)}, which cannot be printed.`, {
      hint: 'Return a string, a number, a boolean or Html: format a date, or use JSON.stringify. A tag also takes a class that has one of the `printers`. To show the fields of an object, open a block on it.',
    });
  }
  writeText(out, String(value), name, false);
}

/** What `write` makes of a value by itself. */
export function written(
  value: unknown,
  name: EscaperName,
  subject: string,
  schemes?: readonly string[],
): string | Part[] {
  const out = new Output(schemes);
  write(out, value, name, subject);
  return out.finish();
}

/** Any value as markup for text. */
export function markupOf(value: unknown, subject: string): Html {
  const out = new Output();
  write(out, value, 'text', subject);
  return toHtml(out);
}

/** Stands in for markup that has yet to be started. */
export function laterHtml(html: Promise<Html>): Html {
  return new LaterHtml([new Pending(html.then((known) => written(known, 'text', 'A view')))], 'text', html);
}

/** Writes a group of pieces, such as those of a URL, through one escaper once they are all known. */
export function writeWholeUrl(out: Output, pieces: Output, name: EscaperName): void {
  const output = pieces.finish();
  if (typeof output === 'string') writeText(out, output, name, false);
  else out.add(new Escaped(name, output, false));
}

function writeData(out: Output, value: unknown, name: EscaperName, subject: string): void {
  if (name === 'json' && typeof value === 'bigint') return out.write(String(value));
  const items: unknown[] = Array.isArray(value) ? value : [];
  if (items.some(isThenable)) return write(out, Promise.all(items), name, subject);
  if (!items.some((item) => item instanceof Html && fits(item.place, name)))
    return out.write(ESCAPERS[name].text(toJson(value, subject), []));
  // A rendered JSON view is a member as it stands.
  abandoningOnFailure(items, () =>
    items.forEach((item, index) => {
      out.write(index === 0 ? '[' : ',');
      write(out, item, name, subject);
    }),
  );
  out.write(']');
}

/** Whether output that is escaped for one place can stand in another as it is. */
function fits(place: Html['place'], name: EscaperName): boolean {
  return (
    place === name || (place === 'json' && (name === 'script' || name === 'scriptAlone' || name === 'jsonInScript'))
  );
}

function writeAll(out: Output, values: readonly unknown[], name: EscaperName, subject: string): void {
  if (ESCAPERS[name].checksScheme) {
    // The items of a URL are checked together, or they could add up to a scheme.
    const joined = out.fork();
    writeAll(joined, values, 'text', subject);
    return writeHtml(out, toHtml(joined), name, subject);
  }
  for (const [index, value] of values.entries()) {
    if (name === 'attributes' && index > 0) out.write(' ');
    write(out, value, name, subject);
  }
}

function writeHtml(out: Output, { output, place }: Html, name: EscaperName, subject: string): void {
  if (place === 'anywhere' && /^url(?:Segment|List)?Piece$/.test(name)) out.write(STATIC_PIECE);
  if (place === 'anywhere' || fits(place, name)) return out.append(output);
  if (name === 'attributes') throw notAttributes(new Html(''), subject);
  const isMarkup = place !== 'none' && !ESCAPERS[place].takesData;
  if (typeof output === 'string') return writeText(out, output, name, isMarkup);
  const [only] = output;
  // A lone hole takes the escaper of the place where it ends up, as the value itself would.
  const isLoneHole = output.length === 1 && only instanceof Hole && place === 'text';
  out.add(isLoneHole ? new Hole(only.value, name) : new Escaped(name, output, isMarkup));
}

/** A doubtful value is left to the render, which can warn of it, and which alone knows the `urlSchemes`. */
function writeText(out: Output, text: string, name: EscaperName, isMarkup: boolean): void {
  const escaped = convert(text, name, isMarkup, out.schemes ?? []);
  if (doubtOf(name, text, escaped)) out.add(new Escaped(name, [text], isMarkup));
  else out.write(escaped);
}

function isHtmlOfOtherCopy(value: NonNullable<unknown>): boolean {
  return typeof value === 'object' && 'output' in value && 'place' in value && 'toJSON' in value;
}

function fromOtherCopy(subject: string): CurlyError {
  return new CurlyError('invalid-value', `${subject} gave Html that another copy of express-curly has made.`, {
    hint: 'Keep one copy: `npm ls express-curly` shows them. A library should have it as a peer dependency, and not bundle it.',
  });
}

function notAttributes(value: unknown, subject: string): CurlyError {
  return new CurlyError('invalid-value', `${subject} gave ${kindOf(value)} where attributes belong.`, {
    hint: 'Between attributes, return attributes({ name: value }), or put static text in a conditional.',
  });
}
