import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Path } from 'glob';
import { relativeWithin, shown, type Snapshot } from './snapshot';

export interface Found {
  readonly file: string;
  /** From the folder that holds it, with slashes. */
  readonly relative: string;
}

/** Folders that are searched in order. */
export class Folders {
  /** What a hint that asks for a new file has to add. */
  readonly afterAdding: string = '';

  constructor(
    readonly roots: readonly string[],
    readonly snapshot: Snapshot,
  ) {}

  /** The candidates that exist. All of them are tried in one folder before the next. */
  *each(candidates: readonly string[], ignoresCase = false): Generator<Found, undefined> {
    for (const root of this.roots) {
      for (const relative of candidates) {
        const file = this.snapshot.find(root, relative, ignoresCase);
        if (file) yield { file, relative };
      }
    }
  }

  exist(): boolean {
    return this.roots.some((root) => existsSync(root));
  }

  first(candidates: readonly string[]): Found | undefined {
    return this.each(candidates).next().value;
  }

  /** Where a path lies, if that is in one of the folders. */
  locate(file: string): Found | undefined {
    const relative = this.roots.map((root) => relativeWithin(root, file)).find((one) => one !== undefined);
    return relative === undefined ? undefined : { file, relative };
  }

  /** All files that match, in a stable order. Hidden files, which editors leave behind, are passed over. */
  matching(pattern: string): Found[] {
    const { globSync } = require('glob') as typeof import('glob');
    const ignore = {
      ignored: isHidden,
      childrenIgnored: (folder: Path): boolean =>
        folder.name === 'node_modules' || isHidden(folder) || leadsBack(folder),
    };
    return this.roots.flatMap((root) =>
      globSync(pattern, { cwd: root, nodir: true, dot: true, follow: true, posix: true, nocase: false, ignore })
        .sort()
        .map((relative) => ({ file: path.join(root, relative), relative }))
        .filter(({ relative }) => this.snapshot.find(root, relative.normalize())),
    );
  }

  /** Says that a file which was not found is there in other letter case. */
  caseHint(candidates: readonly string[]): string | undefined {
    const near = this.each(candidates, true).next().value;
    return near && `${shown(near.file)} differs only in letter case. Rename it, or spell the name as it does.`;
  }

  pathsOf(candidates: readonly string[]): string[] {
    return this.roots.flatMap((root) => candidates.map((relative) => shown(path.join(root, relative))));
  }
}

/** `.well-known` is the one such name that sites serve (RFC 8615). The root may be called anything. */
function isHidden(entry: Path): boolean {
  return entry.name.startsWith('.') && entry.name !== '.well-known' && entry.relative() !== '';
}

/** Whether a link points at a folder that it lies in, which would be walked without end. */
function leadsBack(folder: Path): boolean {
  const target = folder.isSymbolicLink() ? folder.realpathSync() : undefined;
  for (let outer = folder.parent; target && outer; outer = outer.parent)
    if (outer.realpathSync() === target) return true;
  return false;
}
