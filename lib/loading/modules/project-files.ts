import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { TsConfigJsonResolved } from 'get-tsconfig';
import { messageOf } from '../../errors/curly-error';
import { shown } from '../snapshot';

export const TYPESCRIPT = /\.[mc]?ts$/;

export interface Tsconfig {
  readonly file: string;
  readonly options: NonNullable<TsConfigJsonResolved['compilerOptions']>;
}

/** A module did not load because of how the project is set up. `file` is the one to look at. */
export class SetupFault extends Error {
  constructor(
    readonly file: string,
    readonly problem: string,
    readonly hint: string,
  ) {
    super(`${problem} ${hint}`);
  }
}

const packageTypes = new Map<string, unknown>();

/** The file of that name in `folder`, or in the closest one above it. */
export function nearest(folder: string, name: string): string | undefined {
  const file = path.join(folder, name);
  if (existsSync(file)) return file;
  return path.dirname(folder) === folder ? undefined : nearest(path.dirname(folder), name);
}

export function isEsModule(file: string): boolean {
  if (/\.[mc][jt]s$/.test(file)) return /\.m[jt]s$/.test(file);
  const folder = path.dirname(file);
  if (!packageTypes.has(folder)) {
    const manifest = nearest(folder, 'package.json');
    packageTypes.set(
      folder,
      manifest && (JSON.parse(readFileSync(manifest, 'utf8').trim()) as { type?: unknown }).type,
    );
  }
  return packageTypes.get(folder) === 'module';
}

export function tsconfigIn(folder: string): Tsconfig | undefined {
  const file = nearest(folder, 'tsconfig.json');
  if (!file) return undefined;
  const { parseTsconfig } = require('get-tsconfig') as typeof import('get-tsconfig');
  try {
    return { file, options: parseTsconfig(file).compilerOptions ?? {} };
  } catch (error) {
    throw new SetupFault(
      file,
      `${shown(file)} cannot be read: ${messageOf(error)}`,
      'Mend it, or install the package that its `extends` names.',
    );
  }
}

/** For work that can do without the options. In production, what they extend is often not installed. */
export function readableTsconfigIn(folder: string): Tsconfig | undefined {
  try {
    return tsconfigIn(folder);
  } catch {
    return undefined;
  }
}

/** Whether a field with no value is only a type, as it is for targets before ES2022. */
export function erasesBareFields(tsconfig: Tsconfig | undefined): boolean {
  const { useDefineForClassFields, target = '' } = tsconfig?.options ?? {};
  return !(useDefineForClassFields ?? !/^es(?:\d|201\d|202[01])$/i.test(target));
}
