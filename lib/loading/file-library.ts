import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Library, NotFound } from '../compiler/steps';
import { Template } from '../compiler/template';
import { View } from '../compiler/view';
import { CurlyError, messageOf } from '../errors/curly-error';
import { diagnoseFile, quote, type Diagnostic, type Fault } from '../errors/diagnostic';
import { Source } from '../errors/source';
import { closest } from '../errors/suggest';
import { snakeCase } from '../presenter/names';
import { isPresenterClass, type PresenterClass } from '../presenter/presenter';
import type { RuntimeView, Settings } from '../runtime/library';
import { tooLarge, type Syntax } from '../syntax/parse';
import type { MaybeAsync } from '../values/promises';
import { ClassViews } from './class-views';
import type { Folders, Found } from './folders';
import { hasTemplate, inlineView } from './inline-view';
import { Loading, whenLoaded } from './loading';
import type { Presenters } from './presenters';
import { decodeSavedText } from './saved-text';
import { shapeReader, shownFileOf } from './shapes';
import { shown, type Snapshot } from './snapshot';
import {
  TEMPLATE_GLOB,
  formatOf,
  nameOfTemplate,
  presenterNamesFor,
  resolveName,
  suffixOf,
  syntaxOf,
  templateCandidates,
} from './view-names';

/** The views of some folders, as they were at one time. Most methods may throw `Loading`. */
export class FileLibrary implements Library {
  readonly seenDigests = new Set<string>();
  readonly snapshot: Snapshot;
  readonly fileOf = shownFileOf;
  readonly whenLoaded = whenLoaded;
  readonly shapeOf = shapeReader();
  readonly classViews: ClassViews = new ClassViews(this);
  readonly #byName = new Map<string, View>();
  readonly #byFile = new Map<string, View>();
  readonly #byClass = new WeakMap<PresenterClass, View>();
  #allFiles: Found[] | undefined;

  constructor(
    readonly templates: Folders,
    readonly presenters: Presenters,
    readonly settings: Settings,
    /** Gives the text of a template that is not on the disk. */
    private readonly heldText?: (file: string) => string | undefined,
  ) {
    this.snapshot = templates.snapshot;
  }

  /** Whether a template of this name has been loaded, or is there to load. */
  hasFile(name: string): boolean {
    return this.#byName.has(name) || this.templates.first(templateCandidates(name)) !== undefined;
  }

  get allFiles(): readonly Found[] {
    return (this.#allFiles ??= this.templates.matching(TEMPLATE_GLOB));
  }

  /** The view of a resolved name: a file, else a presenter with a `static template`. */
  named(name: string): View | undefined {
    let view = this.#byName.get(name);
    if (view) return view;
    const found = this.templates.first(templateCandidates(name));
    view = found ? this.inFile(found) : this.#inline(name);
    if (view) this.#byName.set(name, view);
    return view;
  }

  inFile({ file, relative }: Found): View {
    let view = this.#byFile.get(file);
    if (view) return view;
    const name = nameOfTemplate(relative);
    const found = this.presenters.find(presenterNamesFor(name));
    const presenter = found && 'Class' in found ? found.Class : undefined;
    const { text, faults } = this.#read(file);
    const loadFaults = found && 'fault' in found ? [...faults, found.fault] : faults;
    const isFindable = this.templates.first(templateCandidates(name))?.file === file;
    const [source, format] = [new Source(shown(file), text), formatOf(name)];
    // A class's own template is meant for it. One that it inherits gives way to a file.
    view =
      presenter && Object.hasOwn(presenter, 'template') && hasTemplate(presenter) && format === 'html'
        ? inlineView(presenter, this, name)
        : new View({ name, source, syntax: syntaxOf(file), format, presenter, isFindable, loadFaults }, this);
    this.#byFile.set(file, view);
    return view;
  }

  /** The view for a name, a presenter class or a compiled template. It has yet to be checked. */
  get(target: unknown, from?: RuntimeView): View {
    const known = from ? undefined : this.#byName.get(target as string);
    if (known) return known;
    if (target instanceof Template) return target.view;
    if (isPresenterClass(target)) return this.#presentedBy(target);
    const found = this.#search(target, from, 'missing-view');
    if (found instanceof View) return found;
    throw CurlyError.of(found.fault);
  }

  findView(name: string, from: RuntimeView): View | NotFound {
    return this.#search(name, from, 'missing-partial');
  }

  viewFor(target: unknown, from: RuntimeView): MaybeAsync<View> {
    return whenLoaded(() => {
      const view = this.get(target, from).ready();
      try {
        if (isPresenterClass(target)) this.classViews.warnIfAmbiguous(view);
      } catch (thrown) {
        // The caller may want the text at once, so a later call has to give the warning.
        if (!(thrown instanceof Loading)) throw thrown;
      }
      return view;
    });
  }

  digestOf(name: string): MaybeAsync<string | undefined> {
    return whenLoaded(() => this.named(name)?.plainUnit.identity().digest);
  }

  namesTried(written: string, from: RuntimeView): string[] {
    const name = this.#resolve(written, from);
    if (typeof name !== 'string') return [];
    const inSameFormat = name + suffixOf(from.format);
    return inSameFormat === name || this.hasFile(inSameFormat) ? [inSameFormat] : [inSameFormat, name];
  }

  meaningOf(name: string): string {
    const found = this.templates.first(templateCandidates(name));
    return `${name}>${found ? nameOfTemplate(found.relative) : ''}`;
  }

  findBlockPresenter(name: string, from: RuntimeView): { Class: PresenterClass; view?: string } | NotFound {
    const views = presenterNamesFor(from.name);
    const folders = from.name.split('/').map((_, index, all) => all.slice(0, all.length - 1 - index));
    const names = [
      ...new Set([...views.map((view) => `${view}/${name}`), ...folders.map((folder) => [...folder, name].join('/'))]),
    ];
    const found = this.presenters.find(names);
    if (found && 'Class' in found) return { Class: found.Class, view: this.#namesake(found.Class, names) };
    if (found)
      return { fault: { ...found.fault, message: `${found.fault.file}:${found.fault.line}: ${found.fault.message}` } };
    const { presenters } = this;
    const fault = {
      code: 'missing-presenter' as const,
      message: `The block has no presenter for ${quote(name)}.`,
      get hint(): string {
        return presenters.hintFor(names);
      },
    };
    return { fault };
  }

  missingPresenterHint(view: RuntimeView): string {
    return this.presenters.hintFor(presenterNamesFor(view.name));
  }

  /** What to say of a resolved name that has no view. */
  notFound(name: string, code: 'missing-view' | 'missing-partial' | 'missing-layout', syntax?: Syntax): Fault {
    const candidates = templateCandidates(name);
    const tried = this.templates.pathsOf(candidates);
    const known = this.allFiles.map(({ relative }) => nameOfTemplate(relative));
    const isOtherForm = (one: string): boolean =>
      one.startsWith(`${name}.`) || nameOfTemplate(name).endsWith(`/${one}`) || one.endsWith(`/${name}`);
    const near = closest(name, known) ?? known.find(isOtherForm);
    const wanted = tried.find((file) => syntaxOf(file) === syntax) ?? tried[0] ?? 'it';
    const remedy = this.templates.caseHint(candidates) ?? (near ? `Did you mean ${quote(near)}?` : `Create ${wanted}.`);
    return {
      code,
      message: `There is no ${code.slice('missing-'.length)} ${quote(name)}.`,
      hint: `${remedy}\nTried ${tried.join(', ')}.${this.templates.afterAdding}`,
    };
  }

  #resolve(written: unknown, from: RuntimeView | undefined): string | Fault {
    const isPath = typeof written === 'string' && path.isAbsolute(written);
    return resolveName(isPath ? (this.templates.locate(written)?.relative ?? written) : written, from?.name);
  }

  #search(written: unknown, from: RuntimeView | undefined, code: 'missing-view' | 'missing-partial'): View | NotFound {
    const name = this.#resolve(written, from);
    if (typeof name !== 'string') return { fault: name };
    const suffix = from ? suffixOf(from.format) : '';
    const inSameFormat = suffix !== '' && this.hasFile(name + suffix) ? this.named(name + suffix) : undefined;
    const syntax = from instanceof View && from.syntax === 'mustache' ? from.syntax : undefined;
    return inSameFormat ?? this.named(name) ?? { fault: this.notFound(name, code, syntax) };
  }

  /** The view that has one of these names, in any spelling, and this presenter. */
  #namesake(Class: PresenterClass, names: readonly string[]): string | undefined {
    const spellings = (base: string): string[] => [base, snakeCase(base), snakeCase(base).replaceAll('_', '-')];
    return names
      .flatMap((name) => spellings(path.posix.basename(name)).map((base) => name.replace(/[^/]*$/, () => base)))
      .find((name) => {
        const found = this.hasFile(name) ? this.presenters.find([name]) : undefined;
        return found && 'Class' in found && found.Class === Class;
      });
  }

  #inline(name: string): View | undefined {
    const found = this.presenters.find([name]);
    if (!found) return undefined;
    if ('Class' in found) return hasTemplate(found.Class) ? inlineView(found.Class, this, name) : undefined;
    return new View(
      { name, source: new Source(found.fault.file, ''), isFindable: true, loadFaults: [found.fault] },
      this,
    );
  }

  #presentedBy(Class: PresenterClass): View {
    const view = this.#byClass.get(Class) ?? this.#findPresentedBy(Class);
    this.#byClass.set(Class, view);
    return view;
  }

  #findPresentedBy(Class: PresenterClass): View {
    const likely = this.presenters.namesOf(Class);
    const own = likely.map((name) => this.named(name)).find((view) => view?.presenter === Class);
    if (own || hasTemplate(Class)) return own ?? inlineView(Class, this);
    const other = this.allFiles.find((found) => this.inFile(found).presenter === Class);
    if (other) return this.inFile(other);
    if (likely.length > 0 && !this.named(likely[0])) throw CurlyError.of(this.notFound(likely[0], 'missing-view'));
    throw new CurlyError('missing-view', `No view has ${Class.name} as its presenter.`, {
      hint: `It was loaded from ${this.fileOf(Class) ?? 'an unknown file'}. Point \`presenters\` at the folder that the app imports from, or give the class a static template. A bundle needs the option \`built\`.`,
    });
  }

  #read(file: string): { text: string; faults: Diagnostic[] } {
    const held = this.heldText?.(file);
    if (held !== undefined) return { text: held, faults: [] };
    const { sourceBytes } = this.settings.limits;
    this.snapshot.watch(file);
    try {
      // UTF-16 takes up to twice the room. The parser has the exact limit.
      if (statSync(file).size > sourceBytes * 2 + 2)
        return { text: '', faults: [diagnoseFile(shown(file), tooLarge(sourceBytes))] };
      return { text: decodeSavedText(readFileSync(file), shown(file)), faults: [] };
    } catch (error) {
      if (error instanceof CurlyError) return { text: '', faults: error.diagnostics };
      const message = `This file cannot be read: ${messageOf(error)}`;
      const fault = diagnoseFile(shown(file), { code: 'unreadable-file', message, hint: 'Check its permissions.' });
      // Other failures may pass, so they are not kept with the view.
      if ((error as NodeJS.ErrnoException).code !== 'EACCES') throw CurlyError.from([fault]);
      return { text: '', faults: [fault] };
    }
  }
}
