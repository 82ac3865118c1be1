// A bundle has lost the names, files and modifiers of its classes. The records of a built module give them back, to
// the whole process, since `compile` has no engine. A class that links lead to from a presenter's file has a record of
// its own. Any other, such as one that is not exported, is known by its looks: see `looks.ts`.
import { isDeclaration, type PresenterClass } from '../../presenter/presenter';
import { exportedPresenters } from '../presenter-exports';
import { contentsOf, type Built, type ClassRecord, type Contents } from './format';
import { linksOf, ownMembersOf } from './links';
import { lookalikes, marksOf, mentions } from './looks';

const adopted = new Set<Contents>();
const linked = new WeakMap<PresenterClass, ClassRecord>();
/** Records whose classes have not been looked for, or had not loaded yet. */
let unlinked: Array<readonly [Contents, ClassRecord]> = [];
let byLooks: readonly ClassRecord[] = [];
let alike = new WeakMap<PresenterClass, readonly ClassRecord[]>();
let isIgnored = false;

/** Makes each engine from now on read the sources, whatever module it is given. */
export function ignoreBuiltModules(): void {
  isIgnored = true;
}

/** Takes in the records of a module, and gives its contents. */
export function adoptBuilt(built: Built | undefined): Contents | undefined {
  if (!built || isIgnored) return undefined;
  const contents = contentsOf(built);
  if (adopted.has(contents)) return contents;
  adopted.add(contents);
  unlinked = [...unlinked, ...contents.classes.filter(({ at }) => at).map((record) => [contents, record] as const)];
  byLooks = [...byLooks, ...contents.classes.filter(({ at }) => !at)];
  alike = new WeakMap();
  return contents;
}

/** The record of a class, or those of all that look like it. It gives the class its name back. */
export function recordsOf(Class: PresenterClass): readonly ClassRecord[] {
  if (adopted.size === 0) return [];
  if (unlinked.length > 0) linkRecords();
  const own = linked.get(Class);
  if (own) return [own];
  if (!alike.has(Class)) {
    const records = isDeclaration(Class) ? [] : lookalikes(byLooks, ownMembersOf(Class), marksOf(Class));
    alike.set(Class, records);
    rename(Class, agreed(records, 'name'));
  }
  return alike.get(Class)!;
}

/** What the closest of these records say, if they say the same. */
export function agreed(records: readonly ClassRecord[], key: 'name' | 'file'): string | undefined {
  const most = Math.max(...records.map(({ marks = [] }) => marks.length));
  const said = new Set(records.filter(({ marks = [] }) => marks.length === most).map((record) => record[key]));
  return said.size === 1 ? [...said][0] : undefined;
}

/** The members that the records hide, each with what follows "is" in a message. In doubt a member is hidden. */
export function hiddenByRecords(Class: PresenterClass, members: readonly string[]): Map<string, string> {
  const records = recordsOf(Class);
  const own = linked.get(Class);
  if (own) {
    const added = members.filter((name) => !mentions(own, name));
    return new Map([...own.hidden, ...added.map((name) => [name, 'newer than the last `curly build`'] as const)]);
  }
  // A class that was edited since has other looks, and most likely still has its private members.
  const suspects =
    records.length > 0 ? records : byLooks.filter(({ hidden }) => hidden.every(([name]) => members.includes(name)));
  const reason = ({ file }: ClassRecord, modifier: string): string =>
    records.length === 1 ? modifier : `${modifier} in a class of ${file} that a bundle cannot tell from this one`;
  return new Map(suspects.flatMap((one) => one.hidden.map(([name, modifier]) => [name, reason(one, modifier)])));
}

function linkRecords(): void {
  const modules = new Map([...adopted].map((contents) => [contents, contents.modules()]));
  unlinked = unlinked.filter(([contents, record]) => {
    const Class = follow(modules.get(contents)!, record.at!);
    if (!Class) return true;
    linked.set(Class, record);
    rename(Class, record.name);
    return false;
  });
}

function follow(modules: readonly unknown[], [index, ...links]: ClassRecord['at'] & {}): PresenterClass | undefined {
  try {
    const { main } = exportedPresenters(modules[index]);
    return links.reduce((Class, link) => Class && linksOf(Class).get(link), main);
  } catch {
    // In a circle of imports an export may not be there yet.
    return undefined;
  }
}

function rename(Class: PresenterClass, name: string | undefined): void {
  if (name && typeof Class.name === 'string') Reflect.defineProperty(Class, 'name', { value: name });
}
