import path from 'node:path';
import { Folders, type Found } from '../folders';
import type { Snapshot } from '../snapshot';
import type { HeldFolder } from './format';

/** Folders as `curly build` found them. Their paths serve as names, and nothing need be there. */
export class HeldFolders<Content> extends Folders {
  override readonly afterAdding = '\nThe `built` module has only what was there at the last `curly build`.';
  readonly #contents = new Map<string, Content>();
  readonly #byRoot: ReadonlyArray<ReadonlyMap<string, Found>>;
  readonly #configured: Folders;

  /** `configured` are the folders that the running app names, from which it may spell out a path. */
  constructor(held: ReadonlyArray<HeldFolder<Content>>, configured: readonly string[], snapshot: Snapshot) {
    super(
      held.map(([root]) => path.resolve(root)),
      snapshot,
    );
    this.#configured = new Folders(configured, snapshot);
    this.#byRoot = held.map(([, files], index) => {
      const found = files.map(([relative, content]): [string, Found] => {
        const file = path.join(this.roots[index], relative);
        this.#contents.set(file, content);
        return [relative, { file, relative }];
      });
      return new Map(found);
    });
  }

  override *each(candidates: readonly string[], ignoresCase = false): Generator<Found, undefined> {
    for (const files of this.#byRoot) {
      for (const relative of candidates) {
        const isAlike = (other: Found): boolean => other.relative.toLowerCase() === relative.toLowerCase();
        const found = ignoresCase ? [...files.values()].find(isAlike) : files.get(relative);
        if (found) yield found;
      }
    }
  }

  override locate(file: string): Found | undefined {
    return super.locate(file) ?? this.#configured.locate(file);
  }

  /** Only what matched was taken in. */
  override matching(): Found[] {
    return this.#byRoot.flatMap((files) => [...files.values()]);
  }

  override exist(): boolean {
    return true;
  }

  contentOf(file: string): Content {
    return this.#contents.get(file)!;
  }
}
