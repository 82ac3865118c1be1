import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

export const ROOT = path.dirname(require.resolve('express-curly/package.json'));

let parent: string | undefined;

/** A folder with these files, which goes when the process ends. Its modules can require the package. */
export function scratch(files: Readonly<Record<string, string>>): string {
  if (parent === undefined) {
    const made = (parent = mkdtempSync(path.join(tmpdir(), 'curly-bench-')));
    process.on('exit', () => rmSync(made, { recursive: true }));
    mkdirSync(path.join(made, 'node_modules'));
    symlinkSync(ROOT, path.join(made, 'node_modules', 'express-curly'));
  }
  const folder = mkdtempSync(path.join(parent, 'files-'));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text);
  }
  return folder;
}
