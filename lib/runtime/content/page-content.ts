import { flatten } from '../../html/flatten';
import { Html } from '../../html/html';
import { Hole, withoutFills, type Fill, type OnDoubt } from '../../html/parts';
import { LiveValue } from '../caching/holes';
import type { Format } from '../library';
import type { Render } from '../render';
import { Wrapped, groupFills, isFilled, type Slots } from './wrapped';

const NO_FILLS: readonly Fill[] = [];

/** The slots while their holes are being filled. Those in `open` are yet to be done. */
interface Closing {
  readonly slots: Map<string, ReadonlyArray<Fill['value']>>;
  readonly open: Map<string, ReadonlyArray<Fill['value']>>;
  readonly render: Render;
  readonly onDoubt: OnDoubt | undefined;
}

/** What a view at the top of a render, or a layout, can yield. Its own fills add to the slots, so they are printed last. */
export class PageContent extends Wrapped {
  /** Of its own fills, a test sees only those of `setup`. */
  private fromSetup = NO_FILLS;
  /** The slots once all fills are known. */
  closed: Slots | undefined = undefined;
  private closing: Closing | undefined = undefined;

  constructor(format: Format, body?: Html, slots?: Slots) {
    super(format, undefined, body, slots);
  }

  addSetup(fills: readonly Fill[]): void {
    this.fromSetup = [...fills];
  }

  override has(name: string | undefined): boolean {
    return super.has(name) || this.fromSetup.some((fill) => fill.name === name && isFilled(fill.value));
  }

  /** Adds the fills of the page. One of them may yield another slot; of its own it sees what was wrapped. */
  close(fills: readonly Fill[], render: Render, onDoubt?: OnDoubt): void {
    if (fills.every(({ value }) => isComplete(value))) {
      this.closed = fills.length === 0 ? this.slots : groupFills(fills, this.slots);
      return;
    }
    const slots = (this.closed = new Map(this.slots));
    const open = new Map(groupFills(fills));
    this.closing = { slots, open, render, onDoubt };
    for (const name of open.keys()) this.complete(name, this.closing);
  }

  private complete(name: string, { slots, open, render, onDoubt }: Closing): void {
    const values = open.get(name);
    if (!values) return;
    open.delete(name);
    slots.set(name, [
      ...(this.slots.get(name) ?? []),
      ...values.map((value) => withHolesFilled(value, render, onDoubt)),
    ]);
  }

  protected override names(): Iterable<string> {
    return new Set([...this.slots.keys(), ...this.fromSetup.map(({ name }) => name)]);
  }

  protected override valuesOf(name: string): ReadonlyArray<Fill['value']> {
    if (this.closing) this.complete(name, this.closing);
    if (this.closed) return this.closed.get(name) ?? [];
    // A fill that holds a hole might yield the very slot that it is part of.
    const own = this.fromSetup.filter((fill) => fill.name === name && isComplete(fill.value));
    return [...super.valuesOf(name), ...own.map(({ value }) => value)];
  }
}

function isComplete(value: Fill['value']): boolean {
  return typeof value === 'string' || typeof value.output === 'string';
}

function withHolesFilled(value: Fill['value'], render: Render, onDoubt?: OnDoubt): Fill['value'] {
  if (typeof value === 'string' || typeof value.output === 'string') return value;
  const [only, ...others] = withoutFills(value.output);
  // A live string stays text, as any other string does.
  const live =
    others.length === 0 && only instanceof Hole && only.value instanceof LiveValue && only.value.read(render);
  return typeof live === 'string' ? live : new Html(flatten(value.output, render, onDoubt), value.place);
}
