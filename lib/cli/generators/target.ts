import { existsSync, lstatSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf } from '../../errors/curly-error';
import { stripsTypes } from '../../loading/modules/host';
import { readableTsconfigIn } from '../../loading/modules/project-files';
import { conventional } from '../project';
import { UsageError, type Terminal } from '../terminal';
import { Dialect } from './dialect';
import { allowsTsEndings, leavesTypeScriptToNode } from './node-typescript';

export interface TargetFlags {
  readonly views?: string;
  readonly presenters?: string;
  readonly language?: 'ts' | 'js';
  readonly force?: boolean;
}

/** The project that files are generated for. */
export interface Target {
  readonly views: string;
  readonly presenters: string;
  readonly specs: string;
  readonly dialect: Dialect;
  /** The module that gives `test`. */
  readonly runner: string;
  /** What the user may have to change for imports between the files to work. */
  readonly importNote: string;
}

export interface Generated {
  readonly files: ReadonlyArray<readonly [file: string, text: string]>;
  /** What the user has to do next. */
  readonly advice: string;
}

interface Manifest {
  readonly type?: string;
  readonly scripts?: Record<string, string>;
  readonly dependencies?: object;
  readonly devDependencies?: object;
}

export function readTarget({
  views = conventional('views'),
  presenters = presentersFolder(),
  language,
}: TargetFlags): Target {
  const { type, scripts = {}, dependencies, devDependencies } = readManifest();
  const has = (name: string): boolean => name in { ...dependencies, ...devDependencies };
  const isTypeScript = language ? language === 'ts' : existsSync('tsconfig.json') || has('typescript') || has('tsx');
  const tsconfig = isTypeScript ? readableTsconfigIn(process.cwd()) : undefined;
  const hasLoader = has('tsx') || has('ts-node');
  const isRunByNode = leavesTypeScriptToNode(Object.values(scripts), tsconfig, hasLoader);
  const mayBeRunByNode = isRunByNode || (stripsTypes() && !hasLoader);
  const needsOption = mayBeRunByNode && tsconfig && !allowsTsEndings(tsconfig);
  return {
    views,
    presenters,
    specs: ['spec', 'test', 'tests'].find((folder) => existsSync(folder)) ?? 'test',
    dialect: new Dialect({ isTypeScript, type, isRunByNode, namesSources: isRunByNode || allowsTsEndings(tsconfig) }),
    importNote: needsOption
      ? 'Where Node itself runs the TypeScript, an import names the .ts file, and tsconfig.json needs `allowImportingTsExtensions`.'
      : '',
    runner: has('vitest') ? 'vitest' : has('jest') ? '@jest/globals' : 'node:test',
  };
}

/** A compiler that is set up for `src` would not see files outside it. */
function presentersFolder(): string {
  const compilesSrc =
    existsSync('tsconfig.json') &&
    /^\s*[^/\s].*"(?:\.\/)?src\b|^\s*"(?:\.\/)?src\b/m.test(readFileSync('tsconfig.json', 'utf8'));
  return compilesSrc && !existsSync('presenters') ? path.join('src', 'presenters') : conventional('presenters');
}

function readManifest(): Manifest {
  try {
    return existsSync('package.json') ? (JSON.parse(readFileSync('package.json', 'utf8').trim()) as Manifest) : {};
  } catch (error) {
    throw new UsageError(`package.json cannot be read: ${messageOf(error)}`);
  }
}

/** The options that an engine needs to find the target's folders, as source. Empty for the defaults. */
export function folderOptions({ views, presenters }: Target): string {
  const changed = Object.entries({ views, presenters }).filter(([name, folder]) => folder !== name);
  const entries = changed.map(
    ([name, folder]) => `${name}: '${folder.split(path.sep).join('/').replace(/['\\]/g, '\\$&')}'`,
  );
  return entries.length === 0 ? '' : `{ ${entries.join(', ')} }`;
}

/** Writes all of the files or, if one exists, none. */
export function writeFiles({ files, advice }: Generated, force: boolean, terminal: Terminal): number {
  const existing = files.map(([file]) => file).filter((file) => lstatSync(file, { throwIfNoEntry: false }));
  if (existing.length > 0 && !force) {
    terminal.warn(
      `${existing.map((file) => `  exists  ${file}\n`).join('')}Nothing was written. Add --force to overwrite.\n`,
    );
    return 1;
  }
  for (const [file, text] of files) {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text);
    terminal.print(`  ${existing.includes(file) ? 'replaced' : 'created'}  ${file}\n`);
  }
  terminal.print(`\n${advice}`);
  return 0;
}
