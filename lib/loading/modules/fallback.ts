import path from 'node:path';
import type { createJiti } from 'jiti';
import type { MaybeAsync } from '../../values/promises';
import { isImported, runsCompiled, warnOfSecondCopy } from './copies';
import { asLegacy, asStandard } from './decorator-kinds';
import {
  canRequire,
  hostRunner,
  isBeyondRunner,
  isBeyondHost,
  isSandboxed,
  loadByHost,
  type LoadedModule,
} from './host';
import { HELPERS, onField } from './legacy-decorators';
import { learnFrom, lowered, restoreLines } from './lowering';
import { outlineOf } from './outline';
import { TYPESCRIPT, isEsModule, readableTsconfigIn, tsconfigIn, type Tsconfig } from './project-files';
import { strippingAlters } from './stripping';

type Jiti = ReturnType<typeof createJiti>;

/** The name under which compiled code finds `offer` and the helpers for decorators. */
const HOST = 'express-curly:host';

const compilers = new Map<string, Jiti>();
/** The files that the host has been tried on already. */
const declined = new Set<string>();

/** Compiles a file that the host cannot load. Each of its imports is still offered to the host first. */
export function compile(file: string): MaybeAsync<LoadedModule> {
  const tsconfig = tsconfigIn(path.dirname(file));
  const key = JSON.stringify(tsconfig ?? null);
  const jiti = compilers.get(key) ?? compilerFor(file, tsconfig);
  compilers.set(key, jiti);
  declined.add(file);
  const recover = (error: unknown): MaybeAsync<LoadedModule> => {
    if (learnFrom(error)) return compile(file);
    restoreLines(error);
    throw error;
  };
  // Only the async form hands an imported ES module on to Node, where the app has it too.
  if (isEsModule(file) || !isSandboxed) return jiti.import(file).then((exports) => ({ exports }), recover);
  try {
    return { exports: jiti(file) };
  } catch (error) {
    return recover(error);
  }
}

function compilerFor(root: string, tsconfig: Tsconfig | undefined): Jiti {
  const { createJiti } = require('jiti') as typeof import('jiti');
  const plain = createJiti(root);
  const uncached = createJiti(root, { fsCache: false });
  const transform = (options: Parameters<Jiti['transform']>[0]): { code: string } => {
    const { source, filename: file = root, async } = options;
    if (!TYPESCRIPT.test(file)) return { code: plain.transform(options) };
    const own = readableTsconfigIn(path.dirname(file));
    if (!declined.has(file) && runsCompiled(file, own))
      warnOfSecondCopy(file, 'The app runs its compiled form, so point `presenters` at the compiled folder.');
    warnOfImportsPastRunner(source, file);
    const input = lowered(source, file, own);
    const code = (input.babel ? uncached : plain).transform({ ...options, ...input });
    // On the first line, so that stack traces keep their numbers.
    const offered = `${async ? 'await ' : ''}${HELPERS}.offer(module, ${Boolean(async)})`;
    return { code: `'use strict'; const ${HELPERS} = require('${HOST}'); if (${offered}) return; ${code}` };
  };
  return createJiti(root, {
    tsconfigPaths: tsconfig?.file ?? false,
    // The cache on disk is shared with other users of jiti, so only the plain compiler may write to it.
    fsCache: false,
    transform,
    virtualModules: { [HOST]: { offer, asStandard, asLegacy, onField } },
  });
}

/** jiti hands JavaScript straight to Node, so it cannot be offered to a runner. */
function warnOfImportsPastRunner(source: string, file: string): void {
  const runner = hostRunner();
  if (!runner) return;
  for (const name of outlineOf(source).imports) {
    const imported = path.resolve(path.dirname(file), name);
    for (const shared of [imported, `${imported}.js`].filter((one) => /\.[mc]?js$/.test(one) && runner.holds(one)))
      warnOfSecondCopy(shared, 'The test runner cannot compile a file that imports it, so write it in TypeScript.');
  }
}

/** Fills a module with the host's copy, and tells whether there is one. */
function offer(module: NodeJS.Module, canWait: boolean): MaybeAsync<boolean> {
  const file = path.resolve(module.filename);
  if (declined.has(file) || isSandboxed || (!canWait && !canRequire(file))) return false;
  const runner = canWait ? hostRunner() : undefined;
  if (!runner && strippingAlters(file) && !isImported(file)) return false;
  // jiti has entered its empty module in Node's cache, where the host would find it.
  delete require.cache[file];
  const accept = ({ exports }: LoadedModule): boolean => {
    module.exports = exports;
    return true;
  };
  const decline = (error: unknown): boolean => {
    if (!(runner ? isBeyondRunner(error) : isBeyondHost(error))) throw error;
    require.cache[file] = module;
    return false;
  };
  if (runner) return runner.import(file).then((exports) => accept({ exports }), decline);
  try {
    const loaded = canWait ? loadByHost(file) : { exports: require(file) as unknown };
    return loaded instanceof Promise ? loaded.then(accept, decline) : accept(loaded);
  } catch (error) {
    return decline(error);
  }
}
