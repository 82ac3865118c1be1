import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { relativeWithin, shown } from '../snapshot';
import type { Tsconfig } from './project-files';

const warned = new Set<string>();

export function warnOfSecondCopy(file: string, remedy: string): void {
  if (warned.has(file)) return;
  warned.add(file);
  process.emitWarning(
    `${shown(file)} is loaded a second time for a presenter, so the two copies share no state. ${remedy}`,
    'CurlyModuleWarning',
  );
}

/** Node has no list of its ES modules, but it tells a debugger of each. */
export function isImported(file: string): boolean {
  const url = pathToFileURL(file).href;
  let isFound = false;
  try {
    const session = new (require('node:inspector') as typeof import('node:inspector')).Session();
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => {
      if (params.isModule && (params.url === url || params.url === file)) isFound = true;
    });
    session.post('Debugger.enable');
    session.disconnect();
    return isFound;
  } catch {
    // Where that cannot be asked, the app may well have it.
    return true;
  }
}

/** Whether the app runs from JavaScript that was compiled from this source. */
export function runsCompiled(file: string, tsconfig: Tsconfig | undefined): boolean {
  if (require.cache[file.replace(/ts$/, 'js')]) return true;
  if (!tsconfig?.options.outDir || !process.argv[1]) return false;
  const output = path.resolve(path.dirname(tsconfig.file), tsconfig.options.outDir);
  return relativeWithin(output, process.argv[1]) !== undefined;
}

/** The app's own files that a CommonJS module has required, at any depth. */
export function requiredBy(file: string): string[] {
  const found = new Set([file]);
  for (const one of found) {
    for (const { filename } of require.cache[one]?.children ?? [])
      if (!filename.split(path.sep).includes('node_modules')) found.add(filename);
  }
  return [...found].slice(1);
}
