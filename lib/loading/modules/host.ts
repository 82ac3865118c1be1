import { pathToFileURL } from 'node:url';
import type { MaybeAsync } from '../../values/promises';
import { TYPESCRIPT, isEsModule } from './project-files';

/** The box keeps a module that exports `then` from being taken for a promise. */
export interface LoadedModule {
  readonly exports: unknown;
}

/** Runs the app's modules in a registry of its own, which neither `require` nor `import` reaches from a package. */
interface Runner {
  import(file: string): Promise<unknown>;
  holds(file: string): boolean;
}

interface Mocker {
  readonly moduleRunner?: {
    import(file: string): Promise<unknown>;
    readonly evaluatedModules?: { getModuleById(id: string): { evaluated?: boolean } | undefined };
  };
  readonly executor?: { executeFile(file: string): Promise<unknown> };
}

const NEEDS_IMPORT = /^ERR_REQUIRE_(?:ESM|ASYNC_MODULE)$/;
const NEEDS_COMPILER = /^ERR_(?:UNKNOWN_FILE_EXTENSION|UNSUPPORTED_(?:TYPESCRIPT_SYNTAX|NODE_MODULES_TYPE_STRIPPING))$/;
const NEEDS_LENIENCE = /MODULE_NOT_FOUND|UNSUPPORTED_DIR_IMPORT|ERR_IMPORT_A|AMBIGUOUS_MODULE|IMPORT_NOT_DEFINED/;

/** A `require` that lacks Node's handlers is that of a sandbox, as in Jest. It takes every file, and `import` none. */
export const isSandboxed = require.extensions !== undefined && !require.extensions['.js'];

/** No standard leads to a runner, so this takes the handle that Vitest leaves for its mocks. */
export function hostRunner(): Runner | undefined {
  const { moduleRunner, executor } = (globalThis as { __vitest_mocker__?: Mocker }).__vitest_mocker__ ?? {};
  const load = moduleRunner?.import?.bind(moduleRunner) ?? executor?.executeFile?.bind(executor);
  const holds = (file: string): boolean => Boolean(moduleRunner?.evaluatedModules?.getModuleById(file)?.evaluated);
  return load && { import: load, holds };
}

function hasCompiler(): boolean {
  return isSandboxed || Boolean(require.extensions?.['.ts']);
}

export function stripsTypes(): boolean {
  return 'typescript' in process.features && Boolean(process.features.typescript);
}

/** Node's own way with TypeScript reads no tsconfig.json, and holds an ES module to the letter of the standard. */
export function onlyStripsTypes(): boolean {
  return stripsTypes() && !hasCompiler();
}

/** Whether the app itself is run from its TypeScript. */
export function hostRunsTypeScript(): boolean {
  return hasCompiler() || hostRunner() !== undefined || TYPESCRIPT.test(process.argv[1] ?? '');
}

export function canRequire(file: string): boolean {
  return isSandboxed || !TYPESCRIPT.test(file) || hasCompiler() || stripsTypes();
}

/** Hooks on `import` cannot be seen, so it is tried. Without one, Node refuses the ending before it runs anything. */
export function loadByHost(file: string): MaybeAsync<LoadedModule> {
  if (!isSandboxed && (isEsModule(file) || !canRequire(file))) return importFile(file);
  try {
    return { exports: require(file) };
  } catch (error) {
    if (NEEDS_IMPORT.test(codeOf(error))) return importFile(file);
    throw error;
  }
}

async function importFile(file: string): Promise<LoadedModule> {
  return { exports: await import(pathToFileURL(file).href) };
}

/** Whether a compiler might load what the host could not. A sandbox may have been given no transform. */
export function isBeyondHost(error: unknown): boolean {
  const { name, message } = Object(error) as Partial<Error>;
  if (NEEDS_COMPILER.test(codeOf(error)) || (isSandboxed && name === 'SyntaxError')) return true;
  if (name === 'ReferenceError' && /not defined in ES module scope/.test(String(message))) return true;
  return !hasCompiler() && (name === 'SyntaxError' || NEEDS_LENIENCE.test(codeOf(error)));
}

/** A runner may pass on syntax that Node lacks, as Vite 8 does with standard decorators. */
export function isBeyondRunner(error: unknown): boolean {
  return (error as Error | undefined)?.name === 'SyntaxError';
}

function codeOf(error: unknown): string {
  return String((error as { code?: unknown } | undefined)?.code);
}
