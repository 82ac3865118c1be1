import { IMPLIED_ENDS, OPTIONAL_END, OPTIONAL_START } from '../../../html/elements';
import { Ledger } from './ledger';
import { affinity, type Choice, type Outline, type Tag } from './outline';
import { PathSets, type Paths } from './paths';

/** The open elements, innermost first. */
interface Stack {
  readonly tag: Tag;
  readonly below: Stack | undefined;
  /** The same for all stacks of the same names. */
  readonly id: number;
}

/** What is open on some of the paths. */
interface Reading {
  readonly paths: Paths;
  readonly stack: Stack | undefined;
}

/** Each conditional wrapper that is open doubles the readings. Those that are dropped go unchecked. */
const MOST_READINGS = 64;
/** Browsers nest no deeper. */
const DEEPEST = 512;

/** Follows every path through an outline at once, and notes which tags pair up. */
export function balance(outline: Outline): Ledger {
  const walk = new Walk();
  for (const { stack } of walk.follow(outline, [{ paths: true, stack: undefined }]))
    for (let open = stack; open; open = open.below) walk.ledger.leftOpen(open.tag);
  return walk.ledger;
}

class Walk {
  readonly ledger = new Ledger();
  readonly #sets = new PathSets();
  readonly #ids = new Map<string, number>();

  follow(outline: Outline, readings: readonly Reading[]): readonly Reading[] {
    for (const item of outline) {
      if (item.kind === 'choice') readings = this.#choose(item, readings);
      else if (item.kind !== 'inclusion') {
        const next = readings.map(({ paths, stack }) => ({
          paths,
          stack: item.kind === 'start' ? this.#start(item, stack) : this.#end(item, stack),
        }));
        readings = this.#merge(next);
      }
    }
    return readings;
  }

  #choose({ test, yes, no }: Choice, readings: readonly Reading[]): readonly Reading[] {
    const where = (outcome: boolean): Reading[] =>
      readings
        .map(({ paths, stack }) => ({ paths: this.#sets.where(paths, test, outcome), stack }))
        .filter(({ paths }) => paths !== false);
    return this.#merge([...this.follow(yes, where(true)), ...this.follow(no, where(false))]);
  }

  #merge(readings: readonly Reading[]): readonly Reading[] {
    if (readings.length < 2) return readings;
    const byNames = new Map<number | undefined, Reading>();
    for (const { paths, stack } of readings) {
      const same = byNames.get(stack?.id);
      if (same) this.#standFor(same.stack, stack);
      byNames.set(stack?.id, same ? { ...same, paths: this.#sets.union(same.paths, paths) } : { paths, stack });
    }
    return [...byNames.values()].slice(0, MOST_READINGS);
  }

  #standFor(kept: Stack | undefined, other: Stack | undefined): void {
    for (; kept && other && kept !== other; kept = kept.below, other = other.below)
      this.ledger.alike(kept.tag, other.tag);
  }

  #start(tag: Tag, stack: Stack | undefined): Stack | undefined {
    for (const { starts, ends, shields } of IMPLIED_ENDS) {
      if (!starts.has(tag.name)) continue;
      const found = find(stack, (name) => ends.has(name) || shields.has(name));
      if (!found || !ends.has(found.tag.name)) continue;
      this.ledger.cut([...above(stack, found), found.tag], tag);
      stack = found.below;
    }
    this.ledger.opened(tag);
    return tag.isVoid ? stack : this.#push(tag, stack);
  }

  #end(tag: Tag, stack: Stack | undefined): Stack | undefined {
    const innermost = find(stack, (name) => name === tag.name || !OPTIONAL_END.has(name));
    const isInOrder = innermost?.tag.name === tag.name;
    const found = isInOrder ? innermost : find(stack, (name) => name === tag.name);
    if (!isInOrder && this.ledger.comesLate(tag, found !== undefined)) return stack;
    if (!found) {
      if (!OPTIONAL_START.has(tag.name)) this.ledger.stray(tag, innermost?.tag);
      return stack;
    }
    this.ledger.cut(above(stack, found), tag);
    const { below } = found;
    // Of two elements of one name either may be the one that stays open. A browser cannot tell, but the layout can.
    const meansOuter = below?.tag.name === tag.name && affinity(below.tag, tag) > affinity(found.tag, tag);
    this.ledger.paired(meansOuter ? below.tag : found.tag, tag);
    return meansOuter ? { ...below, tag: found.tag } : below;
  }

  #push(tag: Tag, below: Stack | undefined): Stack {
    const key = `${below?.id} ${tag.name}`;
    if (!this.#ids.has(key)) this.#ids.set(key, this.#ids.size);
    return { tag, below, id: this.#ids.get(key)! };
  }
}

function find(stack: Stack | undefined, fits: (name: string) => boolean): Stack | undefined {
  for (let depth = 0; stack && depth < DEEPEST; depth++, stack = stack.below) if (fits(stack.tag.name)) return stack;
  return undefined;
}

function above(stack: Stack | undefined, floor: Stack): Tag[] {
  const tags: Tag[] = [];
  for (; stack && stack !== floor; stack = stack.below) tags.push(stack.tag);
  return tags;
}
