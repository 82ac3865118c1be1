import { isShown, type Slot, type Uses } from './slots';

/** One value in the result of `curly.data`. A template may test a name, print it and open a block on it, all at once. */
export class DataNode {
  #children: Map<string, DataNode> | undefined;
  #items: DataNode[] | undefined;
  #value: unknown;
  readonly #printedIn: Uses = new Set();
  readonly #usedIn: Uses = new Set();
  #test: boolean | undefined;
  #isObject = false;
  readonly #byTag = new Map<object, DataNode>();

  child(name: string): DataNode {
    this.#children ??= new Map();
    if (!this.#children.has(name)) this.#children.set(name, new DataNode());
    return this.#children.get(name)!;
  }

  /** The node of a partial. A second tag for the same view gets the key `name#2`, since its values may differ. */
  childFor(name: string, tag: object): DataNode {
    let key = name;
    for (let count = 2; !this.#byTag.has(tag) && this.#children?.has(key); count++) key = `${name}#${count}`;
    if (!this.#byTag.has(tag)) this.#byTag.set(tag, this.child(key).asObject());
    return this.#byTag.get(tag)!;
  }

  usedIn(slot: Slot | undefined): this {
    this.#usedIn.add(slot);
    return this;
  }

  asList(length: number): DataNode[] {
    this.#items ??= [];
    while (this.#items.length < length) this.#items.push(new DataNode().asObject());
    return this.#items;
  }

  asObject(): this {
    this.#isObject = true;
    return this;
  }

  setValue(value: unknown, slot: Slot | undefined): void {
    this.#value = value;
    this.#printedIn.add(slot);
  }

  setTest(holds: boolean): void {
    this.#test = holds;
  }

  toJson(): unknown {
    if (this.#items) return this.#items.map((item) => item.toJson());
    const members = [...(this.#children ?? [])]
      .filter(([, node]) => isShown(node.#usedIn))
      .map(([name, node]) => [name, node.toJson()] as const);
    const [value, isPrinted] = [this.#value, isShown(this.#printedIn)];
    if (members.length === 0) return isPrinted ? value : this.#isObject ? {} : (this.#test ?? null);
    if (this.#test === false) return isPrinted ? value : false;
    // In Mustache, the only member of a string is its length, which the string itself can tell.
    if (isPrinted && members.every(([name]) => name === 'length')) return value;
    return Object.fromEntries(isPrinted && typeof value !== 'object' ? [['.', value], ...members] : members);
  }
}
