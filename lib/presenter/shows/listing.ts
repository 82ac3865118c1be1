import { ITEM } from '../reserved';
import type { Compute, Entry } from './entries';
import { withMethods } from './methods';

/** What is known of a class that `shows` made, which has no text of a user's to read it from. */
export interface Listing<Class> {
  /** The file that called `shows`. */
  readonly file: string | undefined;
  /** The names that lead to this list. It is empty for the class that `shows` returned. */
  readonly path: readonly string[];
  readonly members: ReadonlyMap<string, Listed<Class>>;
}

export interface Listed<Class> {
  /** The prop whose member of this name it gives. */
  readonly prop?: string;
  readonly compute?: Compute;
  /** The presenter of its block. */
  readonly block?: Class;
}

const listings = new WeakMap<object, Listing<object>>();

export function listingOf<Class extends object>(Class: Class): Listing<Class> | undefined {
  return listings.get(Class) as Listing<Class> | undefined;
}

/** Names the list that a presenter was made from, as in `book.genres`. Empty for any other class. */
export function pathOfList(Class: object): string {
  return listingOf(Class)?.path.join('.') ?? '';
}

/** A subclass of `Base` that shows these entries. The presenters of lists extend `ItemBase`, which declares `ITEM`. */
export function showing<Class extends { readonly name: string }>(
  Base: Class,
  ItemBase: Class,
  entries: ReadonlyArray<Entry<Class>>,
  file: string | undefined,
  path: readonly string[] = [],
): Class {
  const isList = path.length > 0;
  const members = new Map(
    entries.map(({ name, compute, list, Class }): [string, Listed<Class>] => {
      const block = list ? showing(ItemBase, ItemBase, list, file, [...path, name]) : Class;
      return [name, { prop: isList && !compute ? ITEM : undefined, compute, block }];
    }),
  );
  const Made = withMethods(Base, entries, isList);
  listings.set(Made, { file, path, members });
  if (isList) Object.assign(Made, { exposes: [...members.keys()] });
  return Object.defineProperty(Made, 'name', { value: isList ? `Presenter<${path.join('.')}>` : Base.name });
}
