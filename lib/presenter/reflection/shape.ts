import { inspect } from 'node:util';
import { digest } from '../../values/digest';
import { isMap } from '../../values/is-map';
import { methodNamesFor } from '../names';
import { isDeclaration, propsOf, type PresenterClass } from '../presenter';
import { Prop, isSimpleProp, type PropSpecs } from '../props';
import { isReserved } from '../reserved';
import { listingOf } from '../shows/listing';
import { lineageOf, ownDelegates, ownNames, readStatics, type Statics } from './statics';
import { readGetter, sourceOf, sourceOfMethod, type Getter, type MemberReader } from './written';

/**
 * `this` as an argument or a value, through which code that is not in the class can do all that its methods can. A
 * decorator's wrapper has it, and so has a call of a `#method` that a compiler has moved out of the class.
 */
const HANDS_ITSELF_ON =
  /(?<!(?:bind|__awaiter|__async|__generator)\()(?<=[(,=:[] ?)this\s*[),;}\]]|\{ \[native code\] \}/;

/** For an old target, `async` becomes a helper around a generator. */
const WAITS = /\b(?:async|then|Promise)\b|\b_+(?:async|awaiter)|\bfunction\s*\*|\.(?:catch|finally)\(/;

const READS_CONTEXT = /\.context\b|\[["'`]context\b|\}\s*=\s*this\b(?!\.)/;

/** Something that a template may refer to. */
export type Member = {
  readonly name: string;
  /** The class that defines it. */
  readonly owner: PresenterClass;
  /** Set where all that it does is to give this prop's member of the same name. */
  readonly prop?: string;
} & (
  | { readonly kind: 'method'; readonly source: string; readonly signature?: string }
  | ({ readonly kind: 'getter' } & Getter)
  | { readonly kind: 'helper' }
  | { readonly kind: 'delegate'; readonly prop: string }
);

/** What only the file of a class can tell. */
export interface ClassFiles {
  /** Gives the own members of a class that its TypeScript source marks, each with `private` or `protected`. */
  readonly modifiers: (Class: PresenterClass, members: readonly string[]) => ReadonlyMap<string, string>;
  readonly members: MemberReader;
  /** Gives a source with the parameters that a method was written with, where the running one may be minified. */
  readonly signature: (Class: PresenterClass, name: string, running: string) => string | undefined;
  /** Stands for the text of the file. */
  readonly digest: (Class: PresenterClass) => string;
}

/** What a presenter class shows to templates, and what rendering it involves. */
export class Shape {
  readonly name: string;
  readonly props: PropSpecs;
  readonly statics: Statics;
  readonly members = new Map<string, Member>();
  /** Why each of the other members is out of reach, as in "is private". */
  readonly hidden = new Map<string, string>();
  /** The source of the class and its bases, and of the functions that they gave to `shows`. */
  readonly code: string;
  readonly hasSetup: boolean;
  readonly setupMayFill: boolean;
  readonly setupMayBeAsync: boolean;
  readonly isCacheable: boolean;
  /** Its methods may fill slots, so each call must hold its position in the output. */
  readonly fillsSlots: boolean;
  readonly mayBeAsync: boolean;
  /** It may look at wrapped content, and so cannot start before that is known. */
  readonly readsContent: boolean;
  readonly mayYield: boolean;
  /** It yields something other than a block that it names. */
  readonly takesBody: boolean;
  /** Code outside the class, or a view that it renders, may yield its content. */
  readonly sharesContent: boolean;
  /** Making one takes nothing but an object of props and `new`, so generated code does it in line. */
  readonly isPlain: boolean;
  /** If not, one instance can serve any number of renders. */
  readonly usesContext: boolean;
  readonly #files: readonly string[];
  /** The names that `shows` or `delegates` lists, which an underscore does not hide. */
  readonly #listed: ReadonlySet<string>;
  #digest: string | undefined;

  constructor(
    readonly Class: PresenterClass,
    files: ClassFiles,
  ) {
    const lineage = lineageOf(Class);
    const prototype = Class.prototype as Record<string, unknown>;
    this.name = Class.name || 'The presenter';
    this.props = propsOf(Class);
    this.statics = readStatics(Class);
    const shown = lineage.flatMap((one) => [...(listingOf(one)?.members ?? [])]);
    const delegated = lineage.flatMap((one) => ownDelegates(one, Class));
    this.#listed = new Set([...shown.map(([name]) => name), ...delegated.map(([, name]) => name)]);
    for (const one of lineage) this.#addMembersOf(one, files);

    const written = lineage.filter((one) => !isDeclaration(one));
    // A function of `shows` is not given the presenter, so its text says nothing of what rendering involves.
    const code = written.map(codeOf).join('\n');
    this.code = [code, ...shown.flatMap(([, { compute }]) => (compute ? sourceOf(compute) : []))].join('\n');
    this.#files = lineage.filter((one) => !isDeclaration(one) || listingOf(one)).map(files.digest);
    this.hasSetup = 'setup' in prototype;
    this.isCacheable = 'cacheKey' in prototype;
    const setups = lineage.map((one) => Object.getOwnPropertyDescriptor(one.prototype, 'setup')?.value as unknown);
    const outsideSetup = setups.reduce<string>((rest, setup) => (setup ? rest.replace(String(setup), '') : rest), code);
    const handsItselfOn = HANDS_ITSELF_ON.test(code);
    this.fillsSlots = /\bcontentFor\b/.test(outsideSetup) || HANDS_ITSELF_ON.test(outsideSetup);
    this.setupMayFill = handsItselfOn || /\bcontentFor\b/.test(code);
    this.mayBeAsync = WAITS.test(outsideSetup) || HANDS_ITSELF_ON.test(outsideSetup);
    this.setupMayBeAsync = this.hasSetup && (handsItselfOn || WAITS.test(code));
    this.mayYield = handsItselfOn || /\.yield\b/.test(code);
    this.takesBody = /\.yield\b(?!\(\s*["'`])/.test(code);
    this.sharesContent = handsItselfOn || /\.render\b/.test(code);
    this.readsContent = this.isCacheable || this.sharesContent || this.mayYield;
    this.usesContext = this.hasSetup || this.fillsSlots || this.readsContent || READS_CONTEXT.test(code);
    this.isPlain =
      !this.hasSetup && !this.fillsSlots && !this.readsContent && [...this.props.values()].every(isSimpleProp);
  }

  /** Covers all about the class that can change its output. */
  get digest(): string {
    if (this.#digest) return this.#digest;
    const { version } = this.Class as { version?: unknown };
    const defaults = [...this.props].map(([name, spec]) => [
      name,
      spec instanceof Prop ? describeDefault(spec.fallback) : 'schema',
    ]);
    const lists = lineageOf(this.Class).flatMap((one) =>
      Array.from(listingOf(one)?.members ?? [], ([name, { compute }]) => [name, compute !== undefined]),
    );
    const members = [...this.members.values()].map((member) => [member.name, member.prop ?? member.kind]);
    return (this.#digest = digest(
      JSON.stringify([this.code, this.#files, describeDefault(version), defaults, members, ...lists]),
    ));
  }

  /** The member that a name in a template stands for. */
  find(name: string, isPredicate: boolean): Member | undefined {
    for (const candidate of methodNamesFor(name, isPredicate)) {
      const member = this.members.get(candidate);
      if (member) return member;
    }
    return undefined;
  }

  #addMembersOf(owner: PresenterClass, files: ClassFiles): void {
    const descriptors = Object.entries(Object.getOwnPropertyDescriptors(owner.prototype as object));
    const own = descriptors.filter(([name]) => name !== 'constructor');
    const listing = listingOf(owner);
    const modifiers =
      own.length === 0 || listing
        ? undefined
        : files.modifiers(
            owner,
            own.map(([name]) => name),
          );
    for (const [name, { get, value }] of own) {
      const modifier = modifiers?.get(name);
      const listed = listing?.members.get(name);
      if (modifier) this.#hide(name, `is ${modifier}`);
      else if (listed) this.#add({ kind: 'method', name, owner, source: sourceOf(value), prop: listed.prop });
      else if (get) this.#add({ kind: 'getter', name, owner, ...readGetter(owner, name, get, files.members) });
      else if (typeof value === 'function') {
        const source = sourceOfMethod(owner, name, value, files.members);
        this.#add({ kind: 'method', name, owner, source, signature: files.signature(owner, name, source) });
      } else this.#hide(name, 'is not a method or a getter');
    }
    for (const [prop, name] of ownDelegates(owner, this.Class)) this.#add({ kind: 'delegate', name, owner, prop });
    for (const name of ownNames(owner, 'exposesHelpers')) this.#add({ kind: 'helper', name, owner });
  }

  #add(member: Member): void {
    const { name } = member;
    const { exposes } = this.statics;
    const isListed = exposes?.some((listed) =>
      methodNamesFor(listed.replace(/\?$/, ''), listed.endsWith('?')).includes(name),
    );
    if (isReserved(name)) this.#hide(name, 'is reserved');
    else if (name.startsWith('_') && !this.#listed.has(name)) this.#hide(name, 'is private, as its underscore says');
    else if (isListed === false) this.#hide(name, 'is not listed in `static exposes`');
    // The most derived definition came first, and it decides.
    else if (!this.hidden.has(name) && !this.members.has(name)) this.members.set(name, member);
  }

  #hide(name: string, reason: string): void {
    if (!this.members.has(name) && !this.hidden.has(name)) this.hidden.set(name, reason);
  }
}

/** The class's text, and that of any method which a mixin or a decorator put on its prototype afterwards. */
function codeOf(Class: PresenterClass): string {
  const text = sourceOf(Class);
  const added = Object.values(Object.getOwnPropertyDescriptors(Class.prototype as object))
    .map(({ get, value }): unknown => get ?? value)
    .filter((method) => typeof method === 'function')
    .map(sourceOf)
    .filter((source) => !text.includes(source));
  return [text, ...added].join('\n');
}

/** Dates and instances are left out: `optional(new Date())` must not give each process keys of its own. */
function describeDefault(value: unknown): string {
  if (typeof value === 'function') return sourceOf(value);
  const isData = typeof value !== 'object' || value === null || Array.isArray(value) || isMap(value);
  return isData ? inspect(value, { depth: 4, breakLength: Infinity }) : 'instance';
}
