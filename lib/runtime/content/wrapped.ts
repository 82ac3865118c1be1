import { Html } from '../../html/html';
import { isBlank, type Fill } from '../../html/parts';
import { written } from '../../html/write';
import type { Format } from '../library';
import type { Content, Scope } from '../scope';

/** The fills of each slot, in document order. */
export type Slots = ReadonlyMap<string, ReadonlyArray<Fill['value']>>;

export const NO_SLOTS: Slots = new Map();

export function groupFills(fills: readonly Fill[], earlier: Slots = NO_SLOTS): Slots {
  const slots = new Map<string, Array<Fill['value']>>();
  for (const [name, values] of earlier) slots.set(name, [...values]);
  for (const { name, value } of fills) {
    if (slots.has(name)) slots.get(name)!.push(value);
    else slots.set(name, [value]);
  }
  return slots;
}

export function isFilled(value: Fill['value']): boolean {
  return !isBlank(typeof value === 'string' ? value : value.output);
}

/** What a layout or a component is wrapped around. */
export class Wrapped implements Content {
  ready: Promise<void> | undefined = undefined;

  constructor(
    readonly format: Format,
    readonly caller: Scope | undefined,
    public body?: Html,
    public slots: Slots = NO_SLOTS,
  ) {}

  /** The names of all slots with content. */
  get filledNames(): string[] {
    return [...this.names()].filter((name) => this.has(name)).sort();
  }

  has(name: string | undefined): boolean {
    return name === undefined
      ? this.body !== undefined && isFilled(this.body)
      : (this.slots.get(name)?.some(isFilled) ?? false);
  }

  read(name: string | undefined): unknown {
    if (name === undefined) return this.body;
    const values = this.valuesOf(name);
    if (values.length < 2) return values[0];
    if (values.every((value) => typeof value === 'string')) return values.join('');
    return this.format === 'html' ? new Html(written(values, 'text', 'A content block')) : values;
  }

  protected names(): Iterable<string> {
    return this.slots.keys();
  }

  protected valuesOf(name: string): ReadonlyArray<Fill['value']> {
    return this.slots.get(name) ?? [];
  }
}
