import { ITEM } from './reserved';

export function camelCase(name: string): string {
  return name.replace(/(?<=[^_-])[_-]+(.)/gu, (_, letter: string) => letter.toUpperCase());
}

export function pascalCase(name: string): string {
  return camelCase(name).replace(/^./u, (letter) => letter.toUpperCase());
}

export function snakeCase(name: string): string {
  return name
    .replace(/(?<=[\p{Ll}\p{N}])\p{Lu}/gu, '_$&')
    .replaceAll('-', '_')
    .toLowerCase();
}

/** The names of the methods that a name in a template may stand for, in the order that they are tried. */
export function methodNamesFor(name: string, isPredicate: boolean): string[] {
  const plain = [name, camelCase(name)];
  return isPredicate ? [`is${pascalCase(name)}`, `has${pascalCase(name)}`, ...plain] : plain;
}

const LONGEST_WORD = 100;

/** What one item of a collection is called: `comment` for `comments`, `person` for `people`. */
export function singularOf(name: string): string {
  if (name.length > LONGEST_WORD) return name;
  const { singular } = require('pluralize') as typeof import('pluralize');
  // Only the last word has a number, and pluralize knows irregular ones only when they stand alone.
  const words = snakeCase(name).split('_');
  return camelCase([...words.slice(0, -1), singular(words[words.length - 1])].join('_')) || name;
}

/** Whether `collection` is a plural of `name`. That is surer than the way back, which takes `cookies` to `cooky`. */
export function isSingularOf(name: string, collection: string): boolean {
  const [one, many] = [name, collection].map((spelled) => snakeCase(spelled).split('_'));
  const [word, words] = [one.pop()!, many.pop()!];
  if (word === words || word === '' || name.length > LONGEST_WORD || one.join() !== many.join()) return false;
  const { plural } = require('pluralize') as typeof import('pluralize');
  return words === `${word}s` || words === plural(word);
}

/** The props under which a block hands its value to its presenter. Only a collection counts. */
export interface ItemNames {
  readonly item: readonly string[];
  readonly counter: readonly string[];
  readonly total: readonly string[];
}

export const NO_NAMES: ItemNames = { item: [], counter: [], total: [] };

/** `blogPost`, `blogPostCounter` and `blogPostTotal`, and their snake_case spellings where `declared` has those. */
export function itemNames(
  name: string,
  counts: boolean,
  declared: { has(name: string): boolean } | undefined,
): ItemNames {
  const spellings = (prop: string): string[] =>
    snakeCase(prop) !== prop && declared?.has(snakeCase(prop)) ? [prop, snakeCase(prop)] : [prop];
  return {
    item: declared?.has(ITEM) ? [...spellings(name), ITEM] : spellings(name),
    counter: counts ? spellings(`${name}Counter`) : [],
    total: counts ? spellings(`${name}Total`) : [],
  };
}

/** The names of a collection's item: the usual singular, and where nothing declares that, any other that is known. */
export function itemNamesOfList(collection: string, chosen: string, declared: ReadonlySet<string>): ItemNames {
  const usual = singularOf(collection);
  const stems = [...declared].map((prop) => camelCase(prop).replace(/(?<=.)(?:Counter|Total)$/, ''));
  const isTaken = declared.has(usual) || declared.has(snakeCase(usual));
  const others = isTaken ? [] : stems.filter((stem) => isSingularOf(stem, collection));
  const all = [...new Set([chosen, ...others, usual])].map((name) => itemNames(name, true, declared));
  return {
    item: [...new Set(all.flatMap(({ item }) => item))],
    counter: all.flatMap(({ counter }) => counter),
    total: all.flatMap(({ total }) => total),
  };
}

export function itemValues(names: ItemNames, item: unknown, index: number, total: number): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const name of names.item) values[name] = item;
  for (const name of names.counter) values[name] = index + 1;
  for (const name of names.total) values[name] = total;
  return values;
}
