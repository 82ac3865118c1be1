import type { Entry } from './entry';

/** A render that never ends must not hold up every later request for its key. */
export const LONGEST_WAIT_MS = 10_000;

/** The reading or rendering of one key that is under way, which other renders of that key can wait for. */
export class Flight {
  /** Set on landing. It serves later readers until the store has it. */
  entry: Entry | undefined;
  /** The flights that must land before this one can. */
  readonly #needs = new Set<Flight>();
  #landing: Promise<Entry | undefined> | undefined;
  #resolve: ((entry: Entry | undefined) => void) | undefined;

  constructor(private readonly onAbandoned: () => void) {}

  need(other: Flight): void {
    this.#needs.add(other);
  }

  /** Whether this flight waits for `other`, in which case `other` waiting for it would be a deadlock. */
  waitsFor(other: Flight): boolean {
    const reached = new Set<Flight>([this]);
    for (const flight of reached) for (const needed of flight.#needs) reached.add(needed);
    return reached.has(other);
  }

  /** The entry, or nothing if the render failed, could not be stored, or takes too long. */
  landing(): Promise<Entry | undefined> {
    return (this.#landing ??= new Promise((resolve) => {
      const timer = setTimeout(() => {
        this.onAbandoned();
        resolve(undefined);
      }, LONGEST_WAIT_MS).unref();
      this.#resolve = (entry) => {
        clearTimeout(timer);
        resolve(entry);
      };
    }));
  }

  land(entry: Entry | undefined): void {
    this.entry = entry;
    this.#needs.clear();
    this.#resolve?.(entry);
  }
}
