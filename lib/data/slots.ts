import { Html } from '../html/html';
import { Hole, type HoleValue } from '../html/parts';
import { Wrapped } from '../runtime/content/wrapped';
import type { Content, Scope } from '../runtime/scope';

/** The slots in which some tags stand. `undefined` is for a tag outside all components. */
export type Uses = Set<Slot | undefined>;

export function isShown(uses: Uses): boolean {
  return [...uses].some((slot) => slot?.isShown ?? true);
}

let printing: { readonly slot: Slot | undefined } | undefined;

/** The text of markup that is printed in `slot`. What it yields is shown only if that is. */
export function textIn(slot: Slot | undefined, markup: Html): string {
  printing = { slot };
  try {
    return markup.toString();
  } finally {
    printing = undefined;
  }
}

/** In `curly.data`, stands for the body or a slot of a component. Its values count only if it is yielded. */
export class Slot implements HoleValue {
  hasContent = false;
  readonly #yieldedIn: Uses = new Set();

  constructor(
    /** All slots of the same tag, by name. */
    readonly siblings: Map<string, Slot>,
    /** The slot in which the component's tag stands. */
    private readonly outer: Slot | undefined,
  ) {}

  get isShown(): boolean {
    return isShown(this.#yieldedIn) && (this.outer?.isShown ?? true);
  }

  sibling(name: string): Slot {
    if (!this.siblings.has(name)) this.siblings.set(name, new Slot(this.siblings, this.outer));
    return this.siblings.get(name)!;
  }

  writtenFor(): string {
    // A method may read the text and still withhold it.
    if (printing) this.#yieldedIn.add(printing.slot);
    return '';
  }

  isEmpty(): boolean {
    return !this.hasContent;
  }
}

/** What the component yields, once the body of its tag has been walked. */
export function contentOf(body: Slot, caller: Scope): Content {
  const holeFor = (slot: Slot): Html => new Html([new Hole(slot, 'text')]);
  const slots = new Map([...body.siblings].map(([name, slot]) => [name, [holeFor(slot)]]));
  return new Wrapped(caller.view.format, caller, holeFor(body), slots);
}
