import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { TsConfigJsonResolved } from 'get-tsconfig';
import { messageOf } from '../../errors/curly-error';
import { nearest } from '../../loading/modules/project-files';
import { relativeWithin, shown } from '../../loading/snapshot';
import { UsageError } from '../terminal';
import { hasTypes, isInstalled } from './addresses';

const tools = (): typeof import('get-tsconfig') => require('get-tsconfig') as typeof import('get-tsconfig');

/** A `tsconfig.json` or a `jsconfig.json`. */
export class Project {
  readonly config: TsConfigJsonResolved;
  #matcher: ((file: string) => unknown) | undefined;

  constructor(readonly file: string) {
    try {
      this.config = tools().parseTsconfig(file);
    } catch (error) {
      throw new UsageError(`${shown(file)} cannot be read: ${messageOf(error)}`);
    }
  }

  includes(file: string): boolean {
    this.#matcher ??= tools().createFilesMatcher({ path: this.file, config: this.config });
    return this.#matcher(file) !== undefined;
  }

  /** Whether the types of a file can be trusted. Those of JavaScript that nothing checks are only guesses. */
  checks(file: string): boolean {
    const { checkJs, allowJs = this.#isForJavaScript } = this.config.compilerOptions ?? {};
    if (checkJs || hasTypes(file)) return true;
    return allowJs && /^\s*\/\/\s*@ts-check\b/m.test(readFileSync(file, 'utf8'));
  }

  get #isForJavaScript(): boolean {
    return this.file.endsWith('jsconfig.json');
  }

  /** A config to stand beside this one. It adds the claims, which import `sources`, and writes nothing. */
  extended(claims: string, sources: readonly string[]): object {
    const { files, include, references, compilerOptions: { rootDir = '.' } = {} } = this.config;
    const root = path.resolve(path.dirname(this.file), rootDir);
    // tsc stops at a file outside the root. But the root also leads a package's `imports` to their sources.
    const keepsRoot = !references?.length && [claims, ...sources].every((file) => relativeWithin(root, file));
    return {
      extends: `./${path.basename(this.file)}`,
      files: [...(files ?? []), claims],
      ...(files || include ? {} : { include: ['**/*'] }),
      compilerOptions: {
        ...{ noEmit: true, composite: false, incremental: false, tsBuildInfoFile: null, generateTrace: null },
        ...{ declaration: false, declarationMap: false, declarationDir: null, emitDeclarationOnly: false },
        ...{ isolatedDeclarations: null, noCheck: null, skipLibCheck: true, noErrorTruncation: true },
        ...{ noUnusedLocals: false, noUnusedParameters: false, noPropertyAccessFromIndexSignature: false },
        ...(this.#isForJavaScript && { allowJs: true }),
        rootDir: keepsRoot ? root : path.parse(root).root,
      },
    };
  }
}

/** Finds the project that a file belongs to, as an editor does. */
export class Projects {
  readonly #byFile = new Map<string, Project>();
  readonly #byFolder = new Map<string, Project | undefined>();

  of(file: string | undefined): Project {
    const isOwn = file !== undefined && !isInstalled(file);
    const project = (isOwn ? this.#above(path.dirname(file)) : undefined) ?? this.#above(process.cwd());
    if (!project) {
      throw new UsageError(
        `--types needs a tsconfig.json, and there is none in or above ${process.cwd()}. Write one with \`npx tsc --init\`. For JavaScript, set \`checkJs\` in it.`,
      );
    }
    return (isOwn && project.config.references?.length && this.#including(file, project)) || project;
  }

  #above(folder: string): Project | undefined {
    if (!this.#byFolder.has(folder)) {
      const [typed, plain] = ['tsconfig.json', 'jsconfig.json'].map((name) => nearest(folder, name));
      const file = (plain?.length ?? 0) > (typed?.length ?? 0) ? plain : typed;
      this.#byFolder.set(folder, file === undefined ? undefined : this.#read(file));
    }
    return this.#byFolder.get(folder);
  }

  #including(file: string, top: Project): Project | undefined {
    const projects = new Set([top]);
    for (const project of projects) {
      if (project.includes(file)) return project;
      for (const reference of project.config.references ?? []) {
        const named = path.resolve(path.dirname(project.file), reference.path);
        projects.add(this.#read(named.endsWith('.json') ? named : path.join(named, 'tsconfig.json')));
      }
    }
    return undefined;
  }

  #read(file: string): Project {
    if (!this.#byFile.has(file)) this.#byFile.set(file, new Project(file));
    return this.#byFile.get(file)!;
  }
}
