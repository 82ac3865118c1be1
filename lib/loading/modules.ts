import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { createJiti } from 'jiti';
import type { MaybeAsync } from '../values/promises';

/** The box keeps a module that exports `then` from being taken for a promise. */
export interface LoadedModule {
  readonly exports: unknown;
}

/** Jest gives this to every module that it runs. */
declare const jest: unknown;

const TYPESCRIPT = /\.[mc]?ts$/;
const NEEDS_IMPORT = /^ERR_REQUIRE_(?:ESM|ASYNC_MODULE)$/;
const NEEDS_COMPILER = /^ERR_(?:UNKNOWN_FILE_EXTENSION|UNSUPPORTED_(?:TYPESCRIPT_SYNTAX|NODE_MODULES_TYPE_STRIPPING))$/;

const isInJest = typeof jest !== 'undefined';
const packageTypes = new Map<string, unknown>();
const compilers = new Map<string, ReturnType<typeof createJiti>>();

/** Whether a loader such as tsx, ts-node or ts-jest runs this process. Node's own stripping of types is less. */
export function hostCompilesTypeScript(): boolean {
  const flags = `${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS ?? ''}`;
  return (
    isInJest || Boolean(require.extensions?.['.ts']) || 'bun' in process.versions || /\b(?:tsx|ts-node)\b/.test(flags)
  );
}

/** Loads a file as the app itself would, so that a module which both import exists once. */
export function loadModule(file: string): MaybeAsync<LoadedModule> {
  const isEsm = isEsModule(file) && !isInJest;
  const isTypeScript = TYPESCRIPT.test(file);
  if (isTypeScript && !hostCompilesTypeScript() && !('typescript' in process.features && process.features.typescript))
    return compile(file);
  const recover = (error: unknown): MaybeAsync<LoadedModule> => {
    if (isTypeScript && isBeyondHost(error)) return compile(file);
    throw error;
  };
  if (isEsm) return importFile(file).catch(recover);
  try {
    return { exports: require(file) };
  } catch (error) {
    return NEEDS_IMPORT.test(codeOf(error)) ? importFile(file).catch(recover) : recover(error);
  }
}

async function importFile(file: string): Promise<LoadedModule> {
  return { exports: await import(pathToFileURL(file).href) };
}

/** Stripping types resolves neither `paths` nor an import without its ending, and Jest may have no transform. */
function isBeyondHost(error: unknown): boolean {
  const isSyntax = (error as Error | undefined)?.name === 'SyntaxError';
  if (NEEDS_COMPILER.test(codeOf(error)) || (isInJest && isSyntax)) return true;
  return !hostCompilesTypeScript() && (isSyntax || /MODULE_NOT_FOUND|UNSUPPORTED_DIR_IMPORT/.test(codeOf(error)));
}

function codeOf(error: unknown): string {
  return String((error as { code?: unknown } | undefined)?.code);
}

function compile(file: string): MaybeAsync<LoadedModule> {
  const tsconfig = nearest(path.dirname(file), 'tsconfig.json')?.file ?? '';
  let jiti = compilers.get(tsconfig);
  if (!jiti) {
    jiti = (require('jiti') as typeof import('jiti')).createJiti(file, { tsconfigPaths: tsconfig || false });
    compilers.set(tsconfig, jiti);
  }
  // Only the async form hands an imported ES module on to Node, where the app has it too. Jest cannot import.
  return isEsModule(file) || !isInJest ? jiti.import(file).then((exports) => ({ exports })) : { exports: jiti(file) };
}

function isEsModule(file: string): boolean {
  if (/\.[mc][jt]s$/.test(file)) return /\.m[jt]s$/.test(file);
  const folder = path.dirname(file);
  if (!packageTypes.has(folder)) {
    const manifest = JSON.parse(nearest(folder, 'package.json')?.text.trim() ?? '{}') as { type?: unknown };
    packageTypes.set(folder, manifest.type);
  }
  return packageTypes.get(folder) === 'module';
}

function nearest(folder: string, name: string): { file: string; text: string } | undefined {
  const file = path.join(folder, name);
  try {
    return { file, text: readFileSync(file, 'utf8') };
  } catch {
    return path.dirname(folder) === folder ? undefined : nearest(path.dirname(folder), name);
  }
}
