import type { Entry } from './entry';

/** An entry; nothing, if the output could not be stored and each has to render its own; or a flight to take over. */
export type Landing = Entry | undefined | 'given up';

/** The reading or rendering of one key that is under way, which other renders of that key can wait for. */
export class Flight {
  /** Set on landing. It serves later readers until the store has it. */
  entry: Entry | undefined;
  /** The versions of tags that its render has read so far. */
  tags: ReadonlyMap<string, string> | undefined;
  /** The flights that must land before this one can. */
  #needs: Set<Flight> | undefined;
  #waiters: Set<(landing: Landing) => void> | undefined;

  need(other: Flight): void {
    (this.#needs ??= new Set()).add(other);
  }

  /** Whether this flight waits for `other`, in which case `other` waiting for it would be a deadlock. */
  waitsFor(other: Flight): boolean {
    return this.#withNeeded().has(other);
  }

  /** The versions that its entry will depend on, as far as they are known. */
  get versions(): Array<readonly [tag: string, version: string]> {
    return [...this.#withNeeded()].flatMap(({ tags = [] }) => [...tags]);
  }

  #withNeeded(): Set<Flight> {
    const reached = new Set<Flight>([this]);
    for (const flight of reached) for (const needed of flight.#needs ?? []) reached.add(needed);
    return reached;
  }

  landing(withinMs: number): Promise<Landing> {
    return new Promise((resolve) => {
      const end = (landing: Landing): void => {
        clearTimeout(timer);
        this.#waiters?.delete(end);
        resolve(landing);
      };
      const timer = setTimeout(() => end('given up'), withinMs).unref();
      (this.#waiters ??= new Set()).add(end);
    });
  }

  land(landing: Landing): void {
    if (landing !== 'given up') this.entry = landing;
    this.#needs = undefined;
    for (const end of this.#waiters ?? []) end(landing);
  }
}
