import path from 'node:path';
import type { createJiti } from 'jiti';
import type { MaybeAsync } from '../../values/promises';
import { isImported, runsCompiled, warnOfSecondCopy } from './copies';
import { canRequire, isBeyondHost, isSandboxed, loadByHost, type LoadedModule } from './host';
import { lowered } from './lowering';
import { TYPESCRIPT, isEsModule, readableTsconfigIn, tsconfigIn, type Tsconfig } from './project-files';
import { strippingAlters } from './stripping';

type Jiti = ReturnType<typeof createJiti>;

/** The name under which compiled code finds `offer`. */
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
  // Only the async form hands an imported ES module on to Node, where the app has it too.
  return isEsModule(file) || !isSandboxed
    ? jiti.import(file).then((exports) => ({ exports }))
    : { exports: jiti(file) };
}

function compilerFor(root: string, tsconfig: Tsconfig | undefined): Jiti {
  const { createJiti } = require('jiti') as typeof import('jiti');
  const plain = createJiti(root);
  const transform = (options: Parameters<Jiti['transform']>[0]): { code: string } => {
    const { source, filename: file = root, async } = options;
    if (!TYPESCRIPT.test(file)) return { code: plain.transform(options) };
    const own = readableTsconfigIn(path.dirname(file));
    if (!declined.has(file) && runsCompiled(file, own))
      warnOfSecondCopy(file, 'The app runs its compiled form, so point `presenters` at the compiled folder.');
    const code = plain.transform({ ...options, source: lowered(source, file, own) });
    // On the first line, so that stack traces keep their numbers.
    const offered = `${async ? 'await ' : ''}require('${HOST}').offer(module, ${Boolean(async)})`;
    return { code: `'use strict'; if (${offered}) return; ${code}` };
  };
  return createJiti(root, {
    tsconfigPaths: tsconfig?.file ?? false,
    // The cache on disk is shared with other users of jiti, so only the plain compiler may write to it.
    fsCache: false,
    transform,
    virtualModules: { [HOST]: { offer } },
  });
}

/** Fills a module with the host's copy, and tells whether there is one. */
function offer(module: NodeJS.Module, canWait: boolean): MaybeAsync<boolean> {
  const file = path.resolve(module.filename);
  if (declined.has(file) || isSandboxed || (!canWait && !canRequire(file))) return false;
  if (strippingAlters(file) && !isImported(file)) return false;
  // jiti has entered its empty module in Node's cache, where the host would find it.
  delete require.cache[file];
  const accept = ({ exports }: LoadedModule): boolean => {
    module.exports = exports;
    return true;
  };
  const decline = (error: unknown): boolean => {
    if (!isBeyondHost(error)) throw error;
    require.cache[file] = module;
    return false;
  };
  try {
    const loaded = canWait ? loadByHost(file) : { exports: require(file) as unknown };
    return loaded instanceof Promise ? loaded.then(accept, decline) : accept(loaded);
  } catch (error) {
    return decline(error);
  }
}
