import { inspect } from 'node:util';
import { digest } from '../../values/digest';
import { isMap } from '../../values/is-map';
import { methodNamesFor } from '../names';
import { isDeclaration, propsOf, type PresenterClass } from '../presenter';
import { Prop, isSimpleProp, type PropSpecs } from '../props';
import { lineageOf, ownDelegates, ownNames, readStatics, type Statics } from './statics';

/** Fixed for good: one more would take a name away from users' classes. */
export const RESERVED_NAMES: readonly string[] = [
  ...['props', 'context', 'render', 'yield', 'contentFor'],
  ...['setup', 'layout', 'cacheKey', 'cacheDuration', 'cacheOptions'],
];

/** `this` as an argument or a value, through which code that is not in the class can do all that its methods can. */
const HANDS_ITSELF_ON = /(?<!(?:bind|__awaiter|__async|__generator)\()(?<=[(,=:[] ?)this\s*[),;}\]]/;

const WAITS = /\b(?:async|then|Promise|__awaiter|__async)\b|\.(?:catch|finally)\(/;

const READS_CONTEXT = /\.context\b|\[["'`]context\b|\}\s*=\s*this\b(?!\.)/;

/** Something that a template may refer to. `owner` is the class that defines it. */
export type Member = { readonly name: string; readonly owner: PresenterClass } & (
  | { readonly kind: 'method'; readonly method: (...args: unknown[]) => unknown }
  | { readonly kind: 'getter' | 'helper' }
  | { readonly kind: 'delegate'; readonly prop: string }
);

/** Gives the own members of a class that its TypeScript source marks, each with `private` or `protected`. */
export type ModifierReader = (Class: PresenterClass, members: readonly string[]) => ReadonlyMap<string, string>;

/** What a presenter class shows to templates, and what rendering it involves. */
export class Shape {
  readonly name: string;
  readonly props: PropSpecs;
  readonly statics: Statics;
  readonly members = new Map<string, Member>();
  /** Why each of the other members is out of reach, as in "is private". */
  readonly hidden = new Map<string, string>();
  /** The source of the class and its bases. */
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
  /** Making one takes nothing but an object of props and `new`, so generated code does it in line. */
  readonly isPlain: boolean;
  /** If not, one instance can serve any number of renders. */
  readonly usesContext: boolean;
  #digest: string | undefined;

  constructor(
    readonly Class: PresenterClass,
    readModifiers: ModifierReader,
  ) {
    const lineage = lineageOf(Class);
    const prototype = Class.prototype as Record<string, unknown>;
    this.name = Class.name || 'The presenter';
    this.props = propsOf(Class);
    this.statics = readStatics(Class);
    for (const one of lineage) this.#addMembersOf(one, readModifiers);

    this.code = lineage
      .filter((one) => !isDeclaration(one))
      .map(codeOf)
      .join('\n');
    this.hasSetup = 'setup' in prototype;
    this.isCacheable = 'cacheKey' in prototype;
    const setups = lineage.map((one) => Object.getOwnPropertyDescriptor(one.prototype, 'setup')?.value as unknown);
    const outsideSetup = setups.reduce<string>(
      (code, setup) => (setup ? code.replace(String(setup), '') : code),
      this.code,
    );
    const handsItselfOn = HANDS_ITSELF_ON.test(this.code);
    this.fillsSlots = /\bcontentFor\b/.test(outsideSetup) || HANDS_ITSELF_ON.test(outsideSetup);
    this.setupMayFill = handsItselfOn || /\bcontentFor\b/.test(this.code);
    this.mayBeAsync = WAITS.test(outsideSetup);
    this.setupMayBeAsync = this.hasSetup && WAITS.test(this.code);
    this.readsContent = this.isCacheable || handsItselfOn || /\.(?:yield|render)\b/.test(this.code);
    this.usesContext = this.hasSetup || this.fillsSlots || this.readsContent || READS_CONTEXT.test(this.code);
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
    const members = [...this.members.values()].map((member) => [
      member.name,
      member.kind === 'delegate' ? member.prop : member.kind,
    ]);
    return (this.#digest = digest(JSON.stringify([this.code, describeDefault(version), defaults, members])));
  }

  /** The member that a name in a template stands for. */
  find(name: string, isPredicate: boolean): Member | undefined {
    for (const candidate of methodNamesFor(name, isPredicate)) {
      const member = this.members.get(candidate);
      if (member) return member;
    }
    return undefined;
  }

  #addMembersOf(owner: PresenterClass, readModifiers: ModifierReader): void {
    const descriptors = Object.entries(Object.getOwnPropertyDescriptors(owner.prototype as object));
    const own = descriptors.filter(([name]) => name !== 'constructor');
    const modifiers =
      own.length === 0
        ? undefined
        : readModifiers(
            owner,
            own.map(([name]) => name),
          );
    for (const [name, { get, value }] of own) {
      const modifier = modifiers?.get(name);
      if (modifier) this.#hide(name, `is ${modifier}`);
      else if (get) this.#add({ kind: 'getter', name, owner });
      else if (typeof value === 'function') this.#add({ kind: 'method', name, owner, method: value as () => unknown });
      else this.#hide(name, 'is not a method or a getter');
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
    if (RESERVED_NAMES.includes(name) || name in Object.prototype) this.#hide(name, 'is reserved');
    else if (name.startsWith('_')) this.#hide(name, 'is private, as its underscore says');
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
  const text = Function.prototype.toString.call(Class);
  const added = Object.values(Object.getOwnPropertyDescriptors(Class.prototype as object))
    .map(({ get, value }): unknown => get ?? value)
    .filter((method) => typeof method === 'function')
    .map((method) => Function.prototype.toString.call(method))
    .filter((source) => !text.includes(source));
  return [text, ...added].join('\n');
}

/** Dates and instances are left out: `optional(new Date())` must not give each process keys of its own. */
function describeDefault(value: unknown): string {
  if (typeof value === 'function') return Function.prototype.toString.call(value);
  const isData = typeof value !== 'object' || value === null || Array.isArray(value) || isMap(value);
  return isData ? inspect(value, { depth: 4, breakLength: Infinity }) : 'instance';
}
