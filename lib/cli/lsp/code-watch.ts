import path from 'node:path';
import { textOf } from '../../engine/check/presenter-place';
import { Snapshot, statOf } from '../../loading/snapshot';

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*["'](\.\.?(?:\/[^"'\n]*)?)["']/g;
const ENDINGS = ['.ts', '.js', '.mts', '.mjs', '.cts', '.cjs', '.tsx', '.json'];

/**
 * Tells when some modules, or those that they import by a relative path, have changed. It reads their text, since a
 * module that fails or hangs tells no loader what it imports. Not every editor reports changed files.
 */
export class CodeWatch {
  readonly #snapshot = new Snapshot(true);
  readonly #files = new Set<string>();

  add(file: string): this {
    if (this.#files.has(file)) return this;
    this.#files.add(file);
    this.#snapshot.watch(file);
    for (const [, specifier] of textOf(file).matchAll(RELATIVE_IMPORT)) {
      const candidates = candidatesFor(path.resolve(path.dirname(file), specifier));
      // A missing one may yet be written.
      for (const one of candidates.some(isFile) ? candidates.filter(isFile) : candidates) this.add(one);
    }
    return this;
  }

  /** A package that was missing may be installed, in this folder or one above. */
  addPackagesOf(folder: string): this {
    this.#snapshot.watch(path.join(folder, 'node_modules'));
    return path.dirname(folder) === folder ? this : this.addPackagesOf(path.dirname(folder));
  }

  hasChanged(): boolean {
    return this.#snapshot.isStale();
  }
}

function candidatesFor(target: string): string[] {
  const stems = [target.replace(/\.[mc]?js$/, ''), path.join(target, 'index')];
  return [target, ...stems.flatMap((stem) => ENDINGS.map((ending) => stem + ending))];
}

function isFile(file: string): boolean {
  return statOf(file)?.isFile() === true;
}
