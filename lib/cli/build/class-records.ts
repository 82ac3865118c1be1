import { readFileSync } from 'node:fs';
import { messageOf } from '../../errors/curly-error';
import { diagnose, diagnoseFile, quote, type Diagnostic } from '../../errors/diagnostic';
import { Source, type Span } from '../../errors/source';
import type { ClassRecord } from '../../loading/built/format';
import { linksOf, ownMembersOf } from '../../loading/built/links';
import { spellParameters } from '../../loading/built/parameters';
import { lookalikes } from '../../loading/built/looks';
import { digestOfCode } from '../../loading/file-digests';
import { Folders } from '../../loading/folders';
import { SOURCE_FILES, declarationFileOf } from '../../loading/shapes';
import { Snapshot, shown } from '../../loading/snapshot';
import { isDeclaration, type PresenterClass } from '../../presenter/presenter';
import { fileOf } from '../../presenter/reflection/origin';
import { readSignature } from '../../presenter/reflection/signature';
import { sourceOfMethod } from '../../presenter/reflection/written';
import { listingOf } from '../../presenter/shows/listing';
import { subclassesIn, type Declared } from './declared-classes';
import { inOrder, portablePath } from './portable';

const NOT_IN_A_BUNDLE = /\.(?:d|spec|test)\.[mc]?tsx?$|(?:^|\/)__\w+__\//;
const ABOUT_PRESENTERS = /presenter|express-curly/i;
const HIDES = /\b(?:private|protected)\b/;

/** Gathers what the sources tell of each class that may be a presenter. `root` is the top of the project. */
export class ClassRecords {
  readonly warnings: Diagnostic[] = [];
  readonly #linked = new Map<PresenterClass, ClassRecord>();
  /** The files that are known to hold presenters. */
  readonly #files = new Set<string>();
  readonly #spans = new Map<ClassRecord, Span>();
  readonly #texts = new Map<string, string>();

  constructor(private readonly root: string) {}

  /** Takes in a class and all that it links to. Without `at`, the module has no way to them. */
  add(Class: PresenterClass, at?: ClassRecord['at'], seen = new Set<PresenterClass>()): void {
    if (this.#linked.has(Class) || seen.has(Class)) return;
    seen.add(Class);
    const file = isDeclaration(Class) && !listingOf(Class) ? undefined : fileOf(Class);
    if (file) this.addFile(file);
    if (at) this.#linked.set(Class, { at, ...this.#describe(Class, file) });
    for (const [link, Next] of linksOf(Class)) this.add(Next, at && [...at, link], seen);
  }

  addFile(file: string): void {
    this.#files.add(declarationFileOf(file) ?? file);
  }

  /** A class that only `compile` or a method names may be in any file of the project, so all are read but `out`. */
  all(out: string): ClassRecord[] {
    const sources = new Folders([this.root], new Snapshot(false))
      .matching('**/*.{ts,tsx,mts,cts}')
      .filter(({ file, relative }) => file !== out && !NOT_IN_A_BUNDLE.test(relative));
    const files = new Map([...sources.map(({ file }) => file), ...this.#files].map((file) => [this.#name(file), file]));
    const linked = [...this.#linked.values()];
    const linkedLooks = new Set(linked.map(looksOf));
    const others = inOrder([...files]).flatMap(([name, file]) =>
      this.#subclassesOf(file).flatMap(({ isInFunction, span, ...declared }): ClassRecord[] => {
        const record = { ...declared, file: name, digest: digestOfCode(this.#textOf(file)) };
        this.#spans.set(record, span);
        return !isInFunction && linkedLooks.has(looksOf(record)) ? [] : [record];
      }),
    );
    for (const record of others) this.#warnOfLookalike(record, others, files);
    return [...linked, ...others];
  }

  #describe(Class: PresenterClass, file: string | undefined): ClassRecord {
    const names = ownMembersOf(Class);
    const isWritten = !isDeclaration(Class);
    const members = names.map((name): [string, string?] => {
      const method: unknown = Object.getOwnPropertyDescriptor(Class.prototype, name)!.value;
      const isMethod = isWritten && typeof method === 'function';
      const parameters = isMethod && readSignature(sourceOfMethod(Class, name, method, SOURCE_FILES.members));
      return parameters ? [name, spellParameters(parameters)] : [name];
    });
    const hidden = isWritten && names.length > 0 ? [...SOURCE_FILES.modifiers(Class, names)] : [];
    return {
      // Each loader has a name of its own for a default export that has none.
      name: /^_*default\d*$|_default$|^_class\d*$/.test(Class.name) ? '' : String(Class.name),
      file: file && this.#name(file),
      digest: file ? digestOfCode(this.#textOf(file)) : '',
      members: inOrder(members),
      hidden: inOrder(hidden.filter(([name]) => names.includes(name))),
    };
  }

  #subclassesOf(file: string): Declared[] {
    const text = this.#textOf(file);
    const isLikely = this.#files.has(file) || ABOUT_PRESENTERS.test(text);
    if (!/\bextends\b/.test(text) || !(isLikely || HIDES.test(text))) return [];
    try {
      // A class with no member and no mark has no looks to be known by.
      return subclassesIn(text, file).filter(
        ({ members, hidden, marks }) => hidden.length > 0 || marks || (isLikely && members.length > 0),
      );
    } catch (error) {
      const message = `This file cannot be read for its private members: ${messageOf(error)}`;
      if (HIDES.test(text)) this.#warn(file, message, 'Mend it if it holds a presenter, or a bundle would show them.');
      return [];
    }
  }

  #warnOfLookalike(record: ClassRecord, all: readonly ClassRecord[], files: ReadonlyMap<string, string>): void {
    const names = record.members.map(([name]) => name);
    const open = names.filter((name) => !record.hidden.some(([hidden]) => hidden === name));
    for (const other of lookalikes(all, names, record.marks ?? [])) {
      const [member, modifier] = other.hidden.find(([name]) => open.includes(name)) ?? [];
      if (member === undefined) continue;
      return this.#warn(
        files.get(record.file!)!,
        `A bundle cannot tell ${record.name || 'a class'} from ${other.name || 'a class'} in ${other.file}, where ${quote(member)} is ${modifier}, so it hides that in both.`,
        "Rename a method of either, or make one the default export of a presenter's file.",
        this.#spans.get(record),
      );
    }
  }

  #warn(file: string, message: string, hint: string, span?: Span): void {
    const fault = { code: 'invalid-presenter', message, hint } as const;
    this.warnings.push({
      ...(span ? diagnose(new Source(shown(file), this.#textOf(file)), span, fault) : diagnoseFile(shown(file), fault)),
      severity: 'warning',
    });
  }

  #name(file: string): string {
    return portablePath(this.root, file);
  }

  #textOf(file: string): string {
    try {
      if (!this.#texts.has(file)) this.#texts.set(file, readFileSync(file, 'utf8').replace(/^\uFEFF|\r(?=\n)/g, ''));
    } catch (error) {
      // Code from `eval` names a file that is not there.
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
    return this.#texts.get(file) ?? '';
  }
}

function looksOf({ file, name, members }: ClassRecord): string {
  return JSON.stringify([file, name, members.map(([member]) => member).sort()]);
}
