import { resetBytes, takeBytes, written } from '../html/bytes';
import type { Part } from '../html/parts';
import type { Presenter } from '../presenter/presenter';
import type { Continuation } from './contracts';
import type { Scope } from './scope';

/** Before this, generating a second form of the loop would cost more than it has saved. */
const WARM_AFTER_ITEMS = 1000;
const FEWEST_ITEMS = 4;
/** Making a string of the buffer costs about what this many bytes save. */
const FEWEST_BYTES_FOR_A_TAKE = 200;
const RESTING_ITEMS = 20_000;

/** There is one buffer, and a method that a loop calls may render another template. */
let isBufferInUse = false;

/** Chooses between the two forms of one collection's loop, which print the same: by strings, or by bytes. */
export class HotLoop {
  #itemsUntilBytes = WARM_AFTER_ITEMS;

  constructor(private readonly byBytes: Continuation) {}

  prefersBytes(total: number): boolean {
    if (total < FEWEST_ITEMS || isBufferInUse) return false;
    return this.#itemsUntilBytes <= 0 || (this.#itemsUntilBytes -= total) <= 0;
  }

  run(
    tail: string,
    parts: Part[],
    scope: Scope,
    presenter: Presenter | undefined,
    item: unknown,
    items: unknown[],
  ): string {
    isBufferInUse = true;
    try {
      const text = this.byBytes(tail, parts, scope, presenter, item, items) + takeBytes();
      if (written.bytes <= written.takes * FEWEST_BYTES_FOR_A_TAKE) this.#itemsUntilBytes = RESTING_ITEMS;
      return text;
    } finally {
      resetBytes();
      isBufferInUse = false;
    }
  }
}
