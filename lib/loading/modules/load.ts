import { readFileSync, realpathSync } from 'node:fs';
import type { MaybeAsync } from '../../values/promises';
import { isImported, requiredBy, warnOfSecondCopy } from './copies';
import { compile } from './fallback';
import { hostRunner, isBeyondHost, isBeyondRunner, isSandboxed, loadByHost, type LoadedModule } from './host';
import { outlineOf } from './outline';
import { TYPESCRIPT, isEsModule } from './project-files';
import { strippingAlters } from './stripping';

let lastCompiled: Promise<unknown> = Promise.resolve();

/** Loads a presenter's file as the app itself would, so that a module which both import exists once. */
export function loadModule(file: string): MaybeAsync<LoadedModule> {
  return load(file, isSandboxed ? compile : compileInTurn);
}

/** Loads a module that may wait for presenters as it runs, and so must not hold up their turn. */
export function loadEntry(file: string): MaybeAsync<LoadedModule> {
  return load(file, compile);
}

/** jiti shares a module only once it has finished, so two files that load at once would each run what both import. */
function compileInTurn(file: string): Promise<LoadedModule> {
  const loaded = lastCompiled.then(() => compile(file));
  lastCompiled = loaded.catch(() => undefined);
  return loaded;
}

function load(given: string, fallBack: typeof compile): MaybeAsync<LoadedModule> {
  // Registries know a file by its real path. The host gets the given one, since it may be set to keep links.
  const file = realpathSync(given);
  const runner = hostRunner();
  if (runner && !isPlainCommonJs(file)) {
    return runner.import(file).then(
      (exports) => ({ exports }),
      (error: unknown) => {
        if (TYPESCRIPT.test(file) && isBeyondRunner(error)) return fallBack(file);
        throw error;
      },
    );
  }
  if (!TYPESCRIPT.test(file)) {
    const loaded = loadByHost(given);
    for (const shared of runner ? requiredBy(file).filter(runner.holds) : [])
      warnOfSecondCopy(shared, 'The test runner does not see `require`, so load it in the same way on both sides.');
    return loaded;
  }
  if (strippingAlters(file)) {
    if (isImported(file)) {
      warnOfSecondCopy(
        file,
        'For Node to run it as it is, use `import.meta` in place of `__dirname`, `__filename` and `require`, and `declare` each field that has no value.',
      );
    }
    return fallBack(file);
  }
  const recover = (error: unknown): MaybeAsync<LoadedModule> => {
    if (isBeyondHost(error)) return fallBack(file);
    throw error;
  };
  try {
    const loaded = loadByHost(given);
    return loaded instanceof Promise ? loaded.catch(recover) : loaded;
  } catch (error) {
    return recover(error);
  }
}

/** A runner leaves `require` to Node, so an app that is written with it has its modules there. */
function isPlainCommonJs(file: string): boolean {
  return !TYPESCRIPT.test(file) && !isEsModule(file) && !outlineOf(readFileSync(file, 'utf8')).hasModuleSyntax;
}
