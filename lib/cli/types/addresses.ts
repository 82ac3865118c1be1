import { existsSync, realpathSync } from 'node:fs';
import type { LinkedView } from '../../compiler/steps';
import { escapePattern, textOf } from '../../engine/check/presenter-place';
import type { Engine } from '../../engine/engine';
import { whenLoaded } from '../../loading/loading';
import { loadModule } from '../../loading/modules/load';
import { isDeclaration, isPresenterClass, type Presenter, type PresenterClass } from '../../presenter/presenter';
import { fileOf } from '../../presenter/reflection/origin';
import { lineageOf, readStatics } from '../../presenter/reflection/statics';
import { isMap } from '../../values/is-map';

/** The way from a module to a class. `default` first stands for the module's main export, however that is written. */
export interface Address {
  readonly file: string;
  readonly keys: readonly string[];
}

export type Addresses = ReadonlyMap<object, Address>;

export const JAVASCRIPT = /\.([mc]?)jsx?$/;

export const hasTypes = (file: string): boolean =>
  !JAVASCRIPT.test(file) || existsSync(file.replace(JAVASCRIPT, '.d.$1ts'));

export const isInstalled = (file: string): boolean => /[\\/]node_modules[\\/]/.test(file);

/** Finds presenters and the classes of printers among the exports of the loaded modules, by their identity. */
export async function addressesOf(engine: Engine, views: readonly LinkedView[], config?: string): Promise<Addresses> {
  const printed = new Set<unknown>(engine.options.printers?.map(([Class]) => Class));
  const classes = new Set(views.flatMap(({ analysis }) => analysis.shapes.flatMap(({ Class }) => lineageOf(Class))));
  const files = new Set([
    ...(await presenterFiles(engine)),
    ...[...classes].flatMap((Class) => fileOf(Class) ?? []),
    ...(config === undefined ? [] : [realpathSync(config)]),
    // A package's entry was loaded before its insides, and is the file that has types.
    ...Object.keys(require.cache).filter((file) => printed.size > 0 || !isInstalled(file)),
  ]);
  const addresses = new Map<object, Address>();
  for (const file of files) {
    for (const [keys, value] of exportsIn(await exportsOf(file))) {
      const isWanted = printed.has(value) || isPresenterClass(value);
      if (isWanted && !addresses.has(value as object)) addresses.set(value as object, { file, keys });
    }
  }
  return withInnerClasses(addresses);
}

async function presenterFiles(engine: Engine): Promise<string[]> {
  const files: string[] = [];
  for (const { load } of engine.allPages().flatMap(({ library }) => library.presenters.entries())) {
    const found = await whenLoaded(load);
    if (found && 'Class' in found && found.file) files.push(realpathSync(found.file));
  }
  return files;
}

async function exportsOf(file: string): Promise<unknown> {
  try {
    return (require.cache[file] ?? (await loadModule(file))).exports;
  } catch {
    // The classes of this file are then reported as out of reach.
    return undefined;
  }
}

function exportsIn(exports: unknown): Array<[keys: string[], value: unknown]> {
  const named = membersOf(exports);
  const main = named.find(([name]) => name === 'default')?.[1];
  return [
    ...[exports, main, membersOf(main).find(([name]) => name === 'default')?.[1]].map((value): [string[], unknown] => [
      ['default'],
      value,
    ]),
    ...named.map(([name, value]): [string[], unknown] => [[name], value]),
    ...named.flatMap(([name, map]) =>
      (isMap(map) ? membersOf(map) : []).map(([key, value]): [string[], unknown] => [[name, key], value]),
    ),
  ];
}

/** Compilers write exports as getters. Those of a package may load more or warn, so only its values are read. */
function membersOf(holder: unknown): Array<[string, unknown]> {
  if (Object(holder) !== holder) return [];
  const isCompiled = Object.hasOwn(holder as object, '__esModule');
  return Object.keys(holder as object).flatMap((name): Array<[string, unknown]> => {
    try {
      const { value, get } = Object.getOwnPropertyDescriptor(holder, name)!;
      return [[name, get && isCompiled ? get.call(holder) : value]];
    } catch {
      return [];
    }
  });
}

/** Adds the presenters that are reached through `static nested` and `shows`. */
function withInnerClasses(addresses: Map<object, Address>): Addresses {
  for (const [Class, { file, keys }] of addresses) {
    for (const [way, Inner] of isPresenterClass(Class) ? innerClassesOf(Class, addresses) : [])
      if (!addresses.has(Inner)) addresses.set(Inner, { file, keys: [...keys, ...way] });
  }
  return addresses;
}

function innerClassesOf(Class: PresenterClass, known: Addresses): Array<[way: string[], Inner: PresenterClass]> {
  try {
    const { blocks } = readStatics(Class);
    // An inherited `nested` is best reached in the file that spells it.
    const owner = lineageOf(Class).find((one) => Object.hasOwn(one, 'nested')) ?? Class;
    const { nested = {} } = (owner === Class || !known.has(owner) ? Class : {}) as typeof Presenter;
    return [
      ...Object.entries(nested).map(([key, Inner]): [string[], PresenterClass] => [['nested', key], Inner]),
      ...[...blocks].map(([name, block]): [string[], PresenterClass] => [['~blocks', name], block.Class]),
    ];
  } catch {
    // Its statics are at fault, which the plain check reports.
    return [];
  }
}

/** Starts the name of a type that only the copy of a file exports. */
export const LAID_OPEN = '$curly_';

/** Addresses for classes that their files declare at the top, but do not export. They lead into copies of those files. */
export function laidOpen(classes: Iterable<PresenterClass>, known: Addresses): Addresses {
  const opened = new Map<object, Address>();
  for (const Class of classes) {
    const [file, name] = isDeclaration(Class) ? nameInNested(known.get(Class)) : [fileOf(Class), Class.name];
    if (file && name && !isInstalled(file) && declaresOnce(file, name))
      opened.set(Class, { file, keys: [LAID_OPEN + name] });
  }
  return opened.size === 0 ? opened : new Map([...known, ...withInnerClasses(opened)]);
}

/** A class that `shows` or `presents` returned does not know the name of its constant, but `nested` spells that. */
function nameInNested(address: Address | undefined): [file?: string, name?: string] {
  if (address?.keys.at(-2) !== 'nested') return [];
  const key = escapePattern(address.keys.at(-1)!);
  const entry = new RegExp(`\\bnested\\b[^;]*?[{,]\\s*${key}\\s*:\\s*([\\w$]+)\\s*[,}]`, 'g');
  const found = [...textOf(address.file).matchAll(entry)];
  return found.length === 1 ? [address.file, found[0][1]] : [];
}

/** One that is not at the top is not found by tsc. With two of a name, it could find the wrong one. */
function declaresOnce(file: string, name: string): boolean {
  const declaration = new RegExp(`\\b(?:class|const|let|var)\\s+${escapePattern(name)}(?![\\w$])`, 'g');
  return textOf(file).match(declaration)?.length === 1;
}
