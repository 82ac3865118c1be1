import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Range } from 'vscode-languageserver';
import { relativeWithin } from '../../loading/snapshot';
import { conventional, type ProjectFlags } from '../project';
import type { Answers } from './messages';
import { Supervisor } from './supervisor';

/** The projects that the open files belong to. */
export class Projects {
  readonly #known = new Map<string, Project>();

  constructor(
    private readonly flags: ProjectFlags,
    private readonly onChange: () => void,
  ) {}

  of(file: string): Project {
    const root = rootOf(file, this.flags);
    const flags = flagsIn(root, this.flags);
    const key = JSON.stringify([root, flags, conventional('views', root), conventional('presenters', root)]);
    if (!this.#known.has(key)) this.#known.set(key, new Project(root, flags, this.onChange));
    return this.#known.get(key)!;
  }
}

/** A checker knows files by their real paths, and the editor by those that it opened. */
class Project {
  readonly #realRoot: string;
  readonly #supervisor: Supervisor;

  constructor(
    private readonly root: string,
    flags: ProjectFlags,
    onChange: () => void,
  ) {
    this.#realRoot = realpathSync(root);
    this.#supervisor = new Supervisor(this.#realRoot, flags, onChange);
  }

  async ask<Topic extends keyof Answers>(
    topic: Topic,
    file: string,
    range: Range,
    open: ReadonlyArray<readonly [uri: string, text: string]>,
  ): Promise<Answers[Topic] | undefined> {
    const real = (one: string): string => moved(one, this.root, this.#realRoot);
    const uris = new Map(open.map(([uri]) => [real(fileURLToPath(uri)), uri]));
    const buffers = open.map(([uri, text]) => [real(fileURLToPath(uri)), text] as const);
    const answer = await this.#supervisor.ask({ topic, file: real(file), range, buffers });
    const uriOf = (one: string): string => uris.get(one) ?? pathToFileURL(moved(one, this.#realRoot, this.root)).href;
    return (
      answer &&
      (JSON.parse(JSON.stringify(answer), (key, value: unknown) => withUris(key, value, uriOf)) as typeof answer)
    );
  }
}

/** A checker gives a path wherever the protocol has a URI. */
function withUris(key: string, value: unknown, uriOf: (file: string) => string): unknown {
  if (key === 'uri') return uriOf(value as string);
  if (key !== 'changes') return value;
  return Object.fromEntries(Object.entries(value as object).map(([file, edits]) => [uriOf(file), edits]));
}

function moved(file: string, from: string, to: string): string {
  const relative = relativeWithin(from, file);
  return relative === undefined ? file : path.join(to, relative);
}

/** The folder in which `curly check`, with these flags, would find the file. Its package's comes first. */
function rootOf(file: string, flags: ProjectFlags): string {
  const above = foldersAbove(file).filter((folder) => existsSync(folder));
  const ofPackage = above.filter((folder) => existsSync(path.join(folder, 'package.json'))).slice(0, 1);
  const holds = (root: string, views: readonly string[]): boolean =>
    views.some((folder) => relativeWithin(path.resolve(root, folder), file) !== undefined);
  const fitsFlags = (root: string): boolean =>
    flags.views ? holds(root, flags.views) : flags.config !== undefined && existsSync(path.resolve(root, flags.config));
  const fitsConvention = (root: string): boolean => holds(root, [conventional('views', root)]);
  // A config further up than a package with views of its own is that of another project.
  const own = flags.views ? undefined : ofPackage.find(fitsConvention);
  const candidates = [...ofPackage, ...above];
  const near = own ? above.slice(0, above.indexOf(own)) : above;
  return (
    [...ofPackage, ...near, ...(flags.views ? [process.cwd()] : [])].find(fitsFlags) ??
    candidates.find(fitsConvention) ??
    candidates[0]
  );
}

function foldersAbove(file: string): string[] {
  const folder = path.dirname(file);
  return folder === file ? [] : [folder, ...foldersAbove(folder)];
}

/** In a monorepo, a flag counts for the projects that have what it names. */
function flagsIn(root: string, { views, presenters, config }: ProjectFlags): ProjectFlags {
  const has = (name: string): boolean => existsSync(path.resolve(root, name));
  const kept = (folders?: readonly string[]): string[] | undefined =>
    folders?.some(has) ? folders.filter(has) : undefined;
  return {
    views: kept(views),
    presenters: kept(presenters),
    config: config !== undefined && has(config) ? config : undefined,
  };
}
