import { CurlyError } from '../errors/curly-error';
import { kindOf, quote } from '../errors/diagnostic';
import { ANYTHING, checkOptions, type Rule } from '../errors/options';
import { suggest } from '../errors/suggest';
import { isMap } from '../values/is-map';
import { plainOf, type Html } from './html';
import { html } from './literal';
import { markupOf } from './write';

/** The name of a member of an item, or a function of the item. */
type Reading<Item> = (Item extends object ? keyof Item & string : never) | ((item: Item) => unknown);

interface SelectOptions<Item> {
  /** Default: the item itself, or the member `value` of an object. */
  value?: Reading<Item> | undefined;
  /** Default: the member `label` of an object that has one, else the value. */
  label?: Reading<Item> | undefined;
  /** One value or a list, compared as text. */
  selected?: unknown;
}

const A_READING: Rule = [(value) => typeof value === 'string' || typeof value === 'function', 'a name or a function'];

/** The `<option>`s of a `<select>` or a `<datalist>`. */
export function selectOptions<Item>(items: Iterable<Item> | null | undefined, options: SelectOptions<Item> = {}): Html {
  checkOptions('selectOptions', options, { value: A_READING, label: A_READING, selected: ANYTHING });
  if (!isMany(items ?? []))
    throw fault(`was given ${kindOf(items)} as the items`, 'Give a list, and await a query first.');
  const valueOf = (item: unknown): unknown => read(item, options.value ?? (hasText(item) ? undefined : 'value'));
  const given = plainOf(options.selected);
  const chosen = (isMany(given) ? [...given] : [given]).filter((one) => one !== null && one !== undefined);
  // A whole item may stand for its value, as a populated reference does.
  const texts = new Set(chosen.map((one) => textOf(hasText(one) && !isLike(one, items) ? one : valueOf(one))));
  const tags = Array.from(items ?? [], (item) => {
    const value = textOf(valueOf(item));
    const reading = options.label ?? ('label' in Object(item) ? 'label' : undefined);
    const label = reading === undefined ? value : read(item, reading);
    return texts.has(value)
      ? html`<option value="${value}" selected>${label}</option>`
      : html`<option value="${value}">${label}</option>`;
  });
  return markupOf(tags, 'selectOptions');
}

function isMany(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}

function isLike(one: unknown, items: Iterable<unknown> | null | undefined): boolean {
  return typeof one === 'object' && Array.isArray(items) && one?.constructor === items[0]?.constructor;
}

function read(item: unknown, reading: string | ((item: never) => unknown) | undefined): unknown {
  if (typeof reading === 'function') return reading(item as never);
  if (reading === undefined || typeof item !== 'object' || item === null) return item;
  const member: unknown = Reflect.get(item, reading);
  if (member !== undefined || reading in item) return typeof member === 'function' ? member.call(item) : member;
  const near = suggest(reading, Object.keys(item), 'It has') ?? '';
  throw fault(
    `was given an item, or a selected one, without the member ${quote(reading)}`,
    `Name its members: { value: 'id', label: 'name' }. ${near}`.trim(),
  );
}

/** A primitive, or an object that says what its text is, as an ObjectId does. */
function hasText(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'function';
  return !isMap(value) && !Array.isArray(value) && !String(value).startsWith('[object ');
}

function textOf(value: unknown): string {
  if (hasText(value)) return String(value ?? '');
  throw fault(`was given ${kindOf(value)} as a value`, 'Give a string, a number or an id.');
}

function fault(problem: string, hint: string): CurlyError {
  return new CurlyError('invalid-value', `selectOptions ${problem}.`, { hint });
}
