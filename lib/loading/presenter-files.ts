import path from 'node:path';
import { messageOf } from '../errors/curly-error';
import { diagnoseFile, type Diagnostic } from '../errors/diagnostic';
import { camelCase, pascalCase, snakeCase } from '../presenter/names';
import type { PresenterClass } from '../presenter/presenter';
import type { Folders, Found } from './folders';
import { Loading } from './loading';
import { hostRunsTypeScript, type LoadedModule } from './modules/host';
import { loadModule } from './modules/load';
import { SetupFault } from './modules/project-files';
import { exportedPresenters } from './presenter-exports';
import type { FoundPresenter, Presenters } from './presenters';
import { sourceFileOf } from './shapes';
import { shown } from './snapshot';

const TYPESCRIPT = ['.ts', '.mts', '.cts'];
const JAVASCRIPT = ['.js', '.mjs', '.cjs'];
const SUFFIX = /(?:[_.-]presenter|Presenter)(?=\.[mc]?[jt]s$)/;
const NOT_A_PRESENTER = /\.(?:d|spec|test)\.[mc]?[jt]s$|(?:^|\/)__\w+__\//;

/** Presenters in files, found by the names of their views. */
export class PresenterFiles implements Presenters {
  readonly #loaded = new Map<string, FoundPresenter | Loading | undefined>();
  /** Where both exist, the app has imported the one that its host can load. */
  readonly #endings = hostRunsTypeScript() ? [...TYPESCRIPT, ...JAVASCRIPT] : [...JAVASCRIPT, ...TYPESCRIPT];

  constructor(
    readonly folders: Folders,
    private readonly load = loadModule,
  ) {}

  find(names: readonly string[]): FoundPresenter | undefined {
    for (const name of names) {
      for (const { file } of this.folders.each(this.#candidates(name))) {
        const found = this.#load(file);
        if (found) return found;
      }
    }
    return undefined;
  }

  hintFor(names: readonly string[]): string {
    const tried = this.folders.pathsOf(names.map((name) => `${stemsOf(name)[0]}.ts`));
    const others = stemsOf(names[0])
      .slice(1, 5)
      .map((stem) => path.posix.basename(stem));
    const { roots } = this.folders;
    const absence = this.folders.exist()
      ? undefined
      : `There is no folder ${roots.map(shown).join(' or ')}. Create ${tried[0]}, or name your folder in the \`presenters\` option.`;
    return (
      [
        absence ??
          this.folders.caseHint(names.flatMap((name) => this.#candidates(name))) ??
          `Create ${tried[0]}, and export a subclass of Presenter from it.`,
        `Tried ${tried.join(', ')}; also spelled ${others.join(', ')}; and as ${[...TYPESCRIPT.slice(1), ...JAVASCRIPT].join(' ')}.`,
      ].join('\n') + this.folders.afterAdding
    );
  }

  entries(): Array<Found & { name: string; load(): FoundPresenter | undefined }> {
    const found = this.folders
      .matching('**/*.{ts,mts,cts,js,mjs,cjs}')
      .filter(({ relative }) => !NOT_A_PRESENTER.test(relative));
    // Of a source and the file that was compiled from it, only one is ever used.
    const isUsed = (relative: string): boolean =>
      this.folders.first(this.#endings.map((ending) => relative.normalize().replace(/\.\w+$/, ending)))?.relative ===
      relative.normalize();
    return found
      .filter(({ relative }) => isUsed(relative))
      .map(({ file, relative }) => ({ file, relative, name: viewNameOf(relative), load: () => this.#load(file) }));
  }

  namesOf(Class: PresenterClass): string[] {
    const file = sourceFileOf(Class);
    const found = file === undefined ? undefined : this.folders.locate(file);
    return found ? [viewNameOf(found.relative)] : [];
  }

  #candidates(name: string): string[] {
    return stemsOf(name).flatMap((stem) => this.#endings.map((ending) => stem + ending));
  }

  #load(file: string): FoundPresenter | undefined {
    if (!this.#loaded.has(file)) {
      const keep = (found: FoundPresenter | undefined): void => {
        // A file that failed is tried again once it is edited. One that loaded stays, like any module.
        if (!found || 'fault' in found) this.folders.snapshot.watch(file);
        this.#loaded.set(file, found);
      };
      const succeed = (loaded: LoadedModule): void => keep(presenterIn(loaded, file));
      const fail = (error: unknown): void => {
        if (error instanceof SetupFault) this.folders.snapshot.watch(error.file);
        keep(loadFailure(file, error));
      };
      try {
        const loaded = this.load(file);
        if (loaded instanceof Promise) this.#loaded.set(file, new Loading(loaded.then(succeed).catch(fail)));
        else succeed(loaded);
      } catch (error) {
        fail(error);
      }
    }
    const known = this.#loaded.get(file);
    if (known instanceof Loading) throw known;
    return known;
  }
}

/** The names, without an ending, that the file of a presenter may have. */
function stemsOf(name: string): string[] {
  const folder = name.slice(0, name.lastIndexOf('/') + 1);
  const base = name.slice(folder.length);
  const snake = snakeCase(base);
  const stems = [snake, base, snake.replace(/(?<=.)_/g, '-'), camelCase(base)].flatMap((one) => [
    `${one}_presenter`,
    `${one}.presenter`,
    `${one}-presenter`,
    `${pascalCase(one)}Presenter`,
    one,
  ]);
  return [...new Set(stems)].map((stem) => folder + stem);
}

function viewNameOf(relative: string): string {
  const name = relative
    .normalize()
    .replace(SUFFIX, '')
    .replace(/\.\w+$/, '');
  return /Presenter\.\w+$/.test(relative) ? name.replace(/[^/]*$/, snakeCase) : name;
}

/** Gives nothing for a module that has a bare name and is something else, such as an index of other files. */
function presenterIn({ exports }: LoadedModule, file: string): FoundPresenter | undefined {
  const { main: Class, named, all } = exportedPresenters(exports);
  if (Class) return { Class, file };
  const fault = (message: string, hint: string): { fault: Diagnostic } => ({
    fault: diagnoseFile(shown(file), { code: 'invalid-presenter', message, hint }),
  });
  if (named.length === 0 && all.some((value) => typeof value === 'function' && 'presents' in value)) {
    return fault(
      'This presenter extends the Presenter of another copy of express-curly.',
      'Keep one copy: `npm ls express-curly` shows them. A bundled app needs the option `built`.',
    );
  }
  if (!SUFFIX.test(file) && (named.length === 0 || /^index\./.test(path.basename(file)))) return undefined;
  const unfit =
    named.length === 0
      ? fault(
          'This file exports no presenter.',
          'Write export default class extends Presenter { … }, or module.exports = class extends Presenter { … }.',
        )
      : fault(
          `This file exports ${named.length} presenters, and none as its default.`,
          'Make the one for the view the default export.',
        );
  return { ...unfit, exported: named };
}

function loadFailure(file: string, error: unknown): FoundPresenter {
  if (error instanceof SetupFault) {
    const { problem: message, hint } = error;
    return { fault: diagnoseFile(shown(error.file), { code: 'presenter-load-failed', message, hint }) };
  }
  const message = messageOf(error).split('\nRequire stack:')[0];
  const text = `${message}\n${String((error as Error | undefined)?.stack)}`;
  const [, line = 1, column = 1] =
    text
      .split(file)
      .slice(1)
      .map((after) => /^:(\d+)(?::(\d+))?/.exec(after))
      .find(Boolean) ?? [];
  const fault = diagnoseFile(shown(file), {
    code: 'presenter-load-failed',
    message: `This presenter failed to load: ${message}`,
    hint: 'Mend the file, or the module that it imports.',
  });
  return { fault: { ...fault, line: Number(line), column: Math.max(1, Number(column)) } };
}
