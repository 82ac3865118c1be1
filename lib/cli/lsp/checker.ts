import path from 'node:path';
import type { Editing, Engine } from '../../engine/engine';
import { messageOf } from '../../errors/curly-error';
import { whenLoaded } from '../../loading/loading';
import { loadModule } from '../../loading/modules/load';
import { sourceFileOf } from '../../loading/shapes';
import { shown, type Snapshot } from '../../loading/snapshot';
import { lineageOf } from '../../presenter/reflection/statics';
import { ANY_HELPER, engineFrom } from '../project';
import { completionsAt } from './completion';
import { diagnosticsOf, notice } from './diagnostics';
import { fixesIn } from './fixes';
import { definitionAt, hoverAt } from './hover';
import type { Answers, FromChecker, Question, Setup } from './messages';
import { offsetIn, type OpenView } from './open-view';

const POLL_MS = 400;

/** Answers for one project. Templates are read anew for each question, which costs only the view and what it includes. */
export class Checker {
  readonly #broken: ReadonlyMap<string, string>;
  readonly #modules = new Map<string, () => ReturnType<typeof loadModule>>();
  /** What the diagnostics of each open template rest on. */
  readonly #snapshots = new Map<string, Snapshot>();
  readonly #engine: Promise<Engine | string>;

  constructor(
    { flags, broken }: Setup,
    private readonly send: (message: FromChecker) => void,
  ) {
    this.#broken = new Map(broken);
    const start = async (): Promise<Engine> => {
      if (flags.config !== undefined) this.#beginLoading(path.resolve(flags.config));
      return engineFrom(flags, ANY_HELPER);
    };
    const prefix = (text: string): string =>
      text.startsWith('it ') ? `${flags.config} failed to load: ${text}` : text;
    this.#engine = start().catch((error: unknown) => prefix(messageOf(error)));
    setInterval(() => this.#poll(), POLL_MS).unref();
  }

  async answer({ topic, file, range, buffers }: Question): Promise<Answers[keyof Answers] | undefined> {
    const refuse = (message: string, isFault: boolean): Answers['diagnostics'] | undefined =>
      topic === 'diagnostics' ? [notice(message, isFault)] : undefined;
    const engine = await this.#engine;
    if (typeof engine === 'string') return refuse(engine, true);
    const texts = new Map(buffers.map(([name, text]) => [name, text.replace(/\r\n?/g, '\n')]));
    for (const known of this.#snapshots.keys()) if (!texts.has(known)) this.#snapshots.delete(known);
    const editing: Editing = { textOf: (name) => texts.get(name), load: (name) => this.#load(name) };
    const all = engine.editedPages(editing);
    const pages = all.find(({ library }) => library.templates.locate(file));
    if (!pages) {
      const folders = all.flatMap(({ library }) => library.templates.roots.map(shown)).join(', ');
      return refuse(
        `This file is not checked: it lies outside ${folders}. Give \`curly lsp\` --views or --config, as a path that exists from ${process.cwd()}.`,
        false,
      );
    }
    const { library } = pages;
    const view = await whenLoaded(() => library.inFile(library.templates.locate(file)!));
    const open: OpenView = { pages, view, file, texts };
    const offset = offsetIn(view.source.text, range.start);
    if (topic === 'completion') return whenLoaded(() => completionsAt(open, offset));
    if (topic === 'hover') return whenLoaded(() => hoverAt(open, offset));
    if (topic === 'definition') return whenLoaded(() => definitionAt(open, offset));
    if (topic === 'fixes') return whenLoaded(() => fixesIn(open, range));
    const diagnostics = await diagnosticsOf(open);
    this.#snapshots.set(file, library.snapshot);
    // A base class may be imported by an alias.
    const used = view.analysis.shapes.flatMap(({ Class }) =>
      lineageOf(Class).flatMap((one) => sourceFileOf(one) ?? []),
    );
    for (const one of new Set(used)) this.send({ kind: 'uses', file: one });
    return diagnostics;
  }

  /** A module is tried once. The server starts another checker when it changes. */
  #load(file: string): ReturnType<typeof loadModule> {
    if (!this.#modules.has(file)) {
      const keep = (loaded: ReturnType<typeof loadModule>): void => void this.#modules.set(file, () => loaded);
      const fail = (error: unknown): void =>
        void this.#modules.set(file, () => {
          throw error;
        });
      try {
        this.#beginLoading(file);
        const loaded = loadModule(file);
        keep(loaded);
        if (loaded instanceof Promise) loaded.then(keep, fail);
      } catch (error) {
        fail(error);
      }
    }
    return this.#modules.get(file)!();
  }

  #beginLoading(file: string): void {
    if (this.#broken.has(file)) throw new Error(this.#broken.get(file));
    this.send({ kind: 'loading', file });
  }

  #poll(): void {
    if (![...this.#snapshots.values()].some((snapshot) => snapshot.isStale())) return;
    this.#snapshots.clear();
    this.send({ kind: 'changed' });
  }
}
