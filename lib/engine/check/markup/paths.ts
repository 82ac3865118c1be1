/** A set of ways through the conditions of a template, as a binary decision diagram. `false` is the empty set. */
export type Paths = boolean | Fork;

interface Fork {
  readonly id: number;
  /** Later tests have higher ranks and stand nearer the root, so that adding one costs a single node. */
  readonly rank: number;
  readonly yes: Paths;
  readonly no: Paths;
}

/** Tests can be tangled so that any diagram is huge. Past this many steps, paths are dropped and so go unchecked. */
const MOST_STEPS = 500_000;

const idOf = (paths: Paths): number | boolean => (typeof paths === 'boolean' ? paths : paths.id);

export class PathSets {
  readonly #ranks = new Map<string, number>();
  readonly #forks = new Map<string, Fork>();
  readonly #combined = new Map<string, Paths>();

  /** Those of the paths on which a test has this outcome. */
  where(paths: Paths, test: string, outcome: boolean): Paths {
    if (!this.#ranks.has(test)) this.#ranks.set(test, this.#ranks.size);
    return this.#combine(false, paths, this.#fork(this.#ranks.get(test)!, outcome, !outcome));
  }

  union(a: Paths, b: Paths): Paths {
    return this.#combine(true, a, b);
  }

  #combine(isUnion: boolean, a: Paths, b: Paths): Paths {
    if (typeof a === 'boolean') return a === isUnion ? a : b;
    if (typeof b === 'boolean') return b === isUnion ? b : a;
    if (a === b) return a;
    const key = `${isUnion} ${a.id} ${b.id}`;
    let result = this.#combined.get(key);
    if (result !== undefined || this.#combined.size > MOST_STEPS) return result ?? false;
    const rank = Math.max(a.rank, b.rank);
    const side = (name: 'yes' | 'no'): Paths =>
      this.#combine(isUnion, a.rank === rank ? a[name] : a, b.rank === rank ? b[name] : b);
    this.#combined.set(key, (result = this.#fork(rank, side('yes'), side('no'))));
    return result;
  }

  #fork(rank: number, yes: Paths, no: Paths): Paths {
    if (yes === no) return yes;
    const key = `${rank} ${idOf(yes)} ${idOf(no)}`;
    if (!this.#forks.has(key)) this.#forks.set(key, { id: this.#forks.size, rank, yes, no });
    return this.#forks.get(key)!;
  }
}
