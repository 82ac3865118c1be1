import { escapeEntities } from '../../html/escape/escape-text';
import { Html } from '../../html/html';
import {
  Escaped,
  fillsIn,
  isBlank,
  isWhiteSpace,
  partsOf,
  withoutFills,
  type Fill,
  type Markup,
  type Part,
} from '../../html/parts';
import { written } from '../../html/write';
import { LiveValue } from '../caching/holes';
import { PLACE_OF_FORMAT, type Format } from '../library';
import type { Content, Scope, Wanted } from '../scope';

/** The fills of each slot, in document order. */
export type Slots = ReadonlyMap<string, ReadonlyArray<Fill['value']>>;

const NO_SLOTS: Slots = new Map();

export function groupFills(fills: readonly Fill[], earlier: Slots = NO_SLOTS): Slots {
  const slots = new Map<string, Array<Fill['value']>>();
  for (const [name, values] of earlier) slots.set(name, [...values]);
  for (const { name, value } of fills) {
    if (slots.has(name)) slots.get(name)!.push(value);
    else slots.set(name, [value]);
  }
  return slots;
}

/** The line breaks around a tag that printed nothing are no content. */
export function isFilled(value: Fill['value']): boolean {
  return !isBlank(typeof value === 'string' ? value : value.output, isWhiteSpace);
}

/** What a layout or a component is wrapped around. */
export class Wrapped implements Content {
  /** Set while the content is still being rendered. */
  ready: Promise<void> | undefined = undefined;

  constructor(
    readonly format: Format,
    readonly caller: Scope | undefined,
    public body?: Html,
    public slots: Slots = NO_SLOTS,
  ) {}

  prepare(_name: Wanted): Promise<void> | undefined {
    return this.ready;
  }

  /** Takes the body and the slots from what the body of a component's tag gave, and gives the fills for the layout. */
  sort(output: readonly Part[]): Fill[] {
    const fills = fillsIn(output);
    this.body = bare({ output, place: PLACE_OF_FORMAT[this.format] });
    const slots = fills.filter(({ forComponent }) => forComponent);
    this.slots = groupFills(
      slots.map((one) => (typeof one.value === 'string' ? one : { ...one, value: bare(one.value) })),
    );
    return fills.filter(({ forComponent }) => !forComponent);
  }

  /** The names of all slots with content. */
  get filledNames(): string[] {
    return [...this.names()].filter((name) => this.has(name)).sort();
  }

  has(name: string | undefined): boolean {
    return name === undefined
      ? this.body !== undefined && isFilled(this.body)
      : (this.slots.get(name)?.some(isFilled) ?? false);
  }

  read(name: string | undefined, isOnce = false): unknown {
    if (name === undefined) return this.body;
    const values = isOnce ? distinctFills(this.valuesOf(name)) : this.valuesOf(name);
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

function bare({ output, place }: Markup): Html {
  const kept = withoutFills(partsOf(output));
  return new Html(kept.every((part) => typeof part === 'string') ? kept.join('') : kept, place);
}

/** The first of each set of equal fills. The white space around one does not count. */
function distinctFills(values: ReadonlyArray<Fill['value']>): Array<Fill['value']> {
  const seen = new Set<string>();
  return values.filter((value) => {
    const signature = signatureOf(partsOf(typeof value === 'string' ? escapeEntities(value) : value.output)).trim();
    return !seen.has(signature) && seen.add(signature);
  });
}

let holesSeen = 0;

/** Equal for output that prints the same. It reads no hole, which would keep the units around it from being stored. */
function signatureOf(parts: readonly Part[]): string {
  const signatures = withoutFills(parts).map((part) => {
    if (typeof part === 'string') return part;
    if (part instanceof Escaped) return `\0${part.escaper}(${signatureOf(part.parts)})`;
    return `\0${part.escaper} ${part.value instanceof LiveValue ? JSON.stringify(part.value.name) : ++holesSeen}`;
  });
  return signatures.join('');
}
