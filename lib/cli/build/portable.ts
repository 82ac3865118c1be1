import path from 'node:path';

/** A path that is the same on every machine: from `root`, with slashes, and wherever a package manager keeps a package. */
export function portablePath(root: string, file: string): string {
  const relative = path.relative(root, file).split(path.sep).join('/').normalize();
  return relative.replace(/^.*\/(?=node_modules\/)/, '') || '.';
}

/** Sorts entries by their keys, in no locale's order. */
export function inOrder<Entry extends readonly [string, ...unknown[]]>(entries: readonly Entry[]): Entry[] {
  return entries.toSorted(([a], [b]) => Number(a > b) - Number(a < b));
}
