import { existsSync } from 'node:fs';
import path from 'node:path';

export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find((file) => existsSync(file));
}

/** `describe` for specs that need a program. Without it they are skipped, and under CI they fail. */
export function describeWith(program, found) {
  if (found) return describe;
  if (!process.env.CI) return describe.skip;
  return (title) =>
    test(title, () => {
      throw new Error(`${program} is not on the PATH, and CI may not skip these specs.`);
    });
}

/** A case set that lies beside the project, and that a clone may lack. */
export function caseSet(name) {
  const folder = path.join(__dirname, '../../../shared', name);
  return existsSync(folder) ? folder : undefined;
}
