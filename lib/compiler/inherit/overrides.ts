import type { Overridable, Parent } from '../../syntax/tree';
import { digest } from '../../values/digest';
import type { Source } from '../../errors/source';

/** What one parent tag overrides, or else the name of a parent with a presenter that was entered. */
type Link<Author> = { readonly tag: Parent; readonly author: Author } | string;

export interface Override<Author> {
  readonly block: Overridable;
  /** The view in which it is written, and what is overridden there. */
  readonly author: Author;
  readonly around: Overrides<Author>;
  /** The parents that were entered since, whose presenters it does not see. */
  readonly skips: readonly string[];
}

/** The overrides in force at one point. Equal ones are the same object, which is how a recursion is known. */
export class Overrides<Author> {
  readonly #byTag = new WeakMap<Parent, Overrides<Author>>();
  readonly #byParent = new Map<string, Overrides<Author>>();
  readonly #hasAny = new WeakMap<object, boolean>();
  readonly #own: ReadonlyMap<string, Overridable>;

  constructor(
    private readonly outer?: Overrides<Author>,
    private readonly link?: Link<Author>,
  ) {
    this.#own = new Map(typeof link === 'object' ? link.tag.overrides.map((block) => [block.name, block]) : []);
  }

  get isEmpty(): boolean {
    return !this.outer;
  }

  hasAnyOf(names: ReadonlySet<unknown>): boolean {
    if (!this.#hasAny.has(names))
      this.#hasAny.set(names, this.outer?.hasAnyOf(names) || [...this.#own.keys()].some((name) => names.has(name)));
    return this.#hasAny.get(names)!;
  }

  /** The outermost override of a name wins. */
  find(name: string): Override<Author> | undefined {
    const { outer, link } = this;
    if (!outer || link === undefined) return undefined;
    const found = outer.find(name);
    if (typeof link === 'string') return found && { ...found, skips: [...found.skips, link] };
    const block = this.#own.get(name);
    return found ?? (block && { block, author: link.author, around: outer, skips: [] });
  }

  with(tag: Parent, author: Author): Overrides<Author> {
    if (tag.overrides.every(({ name }) => this.find(name))) return this;
    if (!this.#byTag.has(tag)) this.#byTag.set(tag, new Overrides(this, { tag, author }));
    return this.#byTag.get(tag)!;
  }

  entering(parent: string): Overrides<Author> {
    if (this.#hasJustEntered(parent)) return this;
    if (!this.#byParent.has(parent)) this.#byParent.set(parent, new Overrides(this, parent));
    return this.#byParent.get(parent)!;
  }

  /** What a cache key says of them. */
  toJSON(): unknown[] {
    const { outer, link } = this;
    const own = typeof link === 'object' ? [digestOf(link.tag.span.source!), link.tag.span.start] : link;
    return outer ? [...outer.toJSON(), own] : [];
  }

  #hasJustEntered(parent: string): boolean {
    return typeof this.link === 'string' && (this.link === parent || this.outer!.#hasJustEntered(parent));
  }
}

const digests = new WeakMap<Source, string>();

function digestOf(source: Source): string {
  if (!digests.has(source)) digests.set(source, digest(source.text));
  return digests.get(source)!;
}
