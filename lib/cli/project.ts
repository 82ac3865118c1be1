import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { Engine, engines } from '../engine/engine';
import { CurlyError, messageOf } from '../errors/curly-error';
import { quote } from '../errors/diagnostic';
import { ignoreBuiltModules } from '../loading/built/records';
import { loadEntry } from '../loading/modules/load';
import { shown } from '../loading/snapshot';
import type { Helpers } from '../presenter/context';
import { UsageError } from './terminal';

/** The flags that say where a project's views are. */
export interface ProjectFlags {
  readonly views?: readonly string[];
  readonly presenters?: readonly string[];
  readonly config?: string;
}

export class ConfigFailure extends UsageError {}

/** Without the app's engine its helpers are unknown, so any that a presenter exposes is taken to exist. */
export const ANY_HELPER: Helpers = new Proxy(
  {},
  {
    get:
      () =>
      (...args: unknown[]) =>
        args,
  },
);

/** A render cannot do without them, and says how to supply them. */
export const NO_HELPERS: Helpers = new Proxy(
  {},
  {
    get(_, name) {
      throw new CurlyError('invalid-option', `The helper ${quote(String(name))} is unknown here.`, {
        hint: "Name the module that exports the app's engine with --config.",
      });
    },
  },
);

/** The folder of that name, at the top of the project or under `src`. */
export function conventional(name: 'views' | 'presenters', root = '.'): string {
  return [name, path.join('src', name)].find((folder) => existsSync(path.join(root, folder))) ?? name;
}

export async function engineFrom({ views, presenters, config }: ProjectFlags, helpers?: Helpers): Promise<Engine> {
  for (const folder of [...(views ?? []), ...(presenters ?? [])]) {
    if (!existsSync(folder)) throw new UsageError(`There is no folder ${folder}. Paths start from ${process.cwd()}.`);
  }
  ignoreBuiltModules();
  const app = config === undefined ? undefined : await engineIn(config);
  const options = app?.options ?? { views: conventional('views'), presenters: conventional('presenters'), helpers };
  // The app's cache may be Redis, which a command has no business filling.
  const engine = new Engine({
    ...options,
    ...(views && { views }),
    ...(presenters && { presenters }),
    cache: false,
    reload: false,
  });
  engine.appViews.push(...(app?.appViews ?? []));
  return engine;
}

export function noTemplates(engine: Engine): UsageError {
  const folders = engine.allPages().flatMap(({ library }) => library.templates.roots.map(shown));
  return new UsageError(
    `There are no templates in ${folders.join(', ')}. Name their folder with --views, or run \`curly init\`.`,
  );
}

async function engineIn(config: string): Promise<Engine> {
  if (!existsSync(config)) throw new UsageError(`There is no file ${config}. Paths start from ${process.cwd()}.`);
  let exports: unknown;
  try {
    ({ exports } = await loadEntry(path.resolve(config)));
  } catch (error) {
    const mayLackBuilt = /cannot find module/i.test(messageOf(error)) && /\bbuilt\b/.test(readFileSync(config, 'utf8'));
    const hint = mayLackBuilt ? '\nIf that is the module for the option `built`, run `curly build` first.' : '';
    throw new ConfigFailure(`${config} failed to load: ${messageOf(error)}${hint}`);
  }
  const main = (exports as { default?: unknown } | undefined)?.default;
  const engine = [exports, main, ...[exports, main].flatMap((one) => Object.values(Object(one) as object))]
    .map((one) => engines.get(one as object))
    .find(Boolean);
  if (!engine) throw new UsageError(`${config} exports no engine. Write export const curly = createCurly({ … }).`);
  return engine;
}
