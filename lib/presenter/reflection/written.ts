import type { PresenterClass } from '../presenter';
import { keyOf, membersOf, nodesIn, parseClass, parseFile, type SyntaxNode } from './babel';
import { readSignature } from './signature';
import { lineageOf } from './statics';

/** A member as the text of its class has it, whatever a decorator has put in its place since. */
interface Written {
  readonly isGetter: boolean;
  readonly source: string;
}

export type WrittenMembers = ReadonlyMap<string, Written>;

/** Gives the members of a class as its file has them. That is asked for a class that a compiler has made a function. */
export type MemberReader = (Class: PresenterClass) => WrittenMembers | undefined;

/** What is known of the function that a getter may give. */
export interface Getter {
  /** The class does not write it as a getter, so a decorator may have made it of a method. */
  readonly mayBeMethod: boolean;
  /** The source whose parameters a tag is matched with. */
  readonly source: string;
}

const PLAIN_GETTER: Getter = { mayBeMethod: false, source: '() => {}' };
const UNKNOWN_GETTER: Getter = { mayBeMethod: true, source: '(...args) => {}' };

const known = new WeakMap<PresenterClass, WrittenMembers | undefined>();

export function sourceOf(code: unknown): string {
  return Function.prototype.toString.call(code);
}

/** The source that tells what a method takes. For a wrapper that hands its arguments on, that is the wrapped method's. */
export function sourceOfMethod(owner: PresenterClass, name: string, method: unknown, inFile: MemberReader): string {
  const source = sourceOf(method);
  const own = sourceOf(owner).includes(source) ? undefined : readSignature(source);
  if (!own) return source;
  const handsAllOn = /\barguments\b/.test(source) || own.some(({ kind }) => kind === 'rest');
  const written = writtenAs(owner, name, inFile);
  if (!written || written.isGetter) return source;
  const handsEachOn = own.every(({ kind }) => kind === 'plain') && own.length === readSignature(written.source)?.length;
  return handsAllOn || handsEachOn ? written.source : source;
}

/** The getter is never run to find out: one that remembers its value could leave that for every instance. */
export function readGetter(owner: PresenterClass, name: string, get: unknown, inFile: MemberReader): Getter {
  if (/^get\s+[^\s(]/.test(sourceOf(get))) return PLAIN_GETTER;
  const written = writtenAs(owner, name, inFile);
  if (!written) return UNKNOWN_GETTER;
  return written.isGetter ? PLAIN_GETTER : { mayBeMethod: true, source: written.source };
}

/** A decorator of a class may put its wrappers on a subclass, so the bases count too. */
function writtenAs(owner: PresenterClass, name: string, inFile: MemberReader): Written | undefined {
  for (const Class of lineageOf(owner)) {
    if (!known.has(Class)) {
      const node = parseClass(Class);
      known.set(Class, node ? membersOfClass(node, sourceOf(Class)) : inFile(Class));
    }
    const written = known.get(Class)?.get(name);
    if (written) return written;
  }
  return undefined;
}

/** The classes of a file by name, as written or as lowered to ES5. A name that two of them have tells nothing. */
export function readWrittenClasses(text: string, file: string): Map<string, WrittenMembers | undefined> {
  const classes = new Map<string, WrittenMembers | undefined>();
  for (const node of nodesIn(parseFile(text, file))) {
    const isClass = node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
    const name = isClass ? (node.id?.name ?? '_default') : node.arguments?.[0]?.name;
    const members = isClass ? membersOfClass(node, text) : membersOfList(node.arguments?.[1]?.elements ?? [], text);
    if (name !== undefined && members.size > 0) classes.set(name, classes.has(name) ? undefined : members);
  }
  return classes;
}

function membersOfClass(Class: SyntaxNode, text: string): WrittenMembers {
  const members = new Map<string, Written>();
  for (const member of membersOf(Class)) {
    const { type, kind, params = [] } = member;
    const name = keyOf(member);
    if (type !== 'ClassMethod' || member.static || kind === 'set' || name === undefined) continue;
    const list = params.map(({ start, end }) => text.slice(start, end)).join(', ');
    const source = `async method(${list}) ${text.slice((member.body as SyntaxNode).start, member.end)}`;
    members.set(name, { isGetter: kind === 'get', source });
  }
  return members;
}

/** Reads the list in `createClass(Name, [{ key: 'title', value: function () { … } }])`. */
function membersOfList(list: ReadonlyArray<SyntaxNode | null>, text: string): WrittenMembers {
  const members = new Map<string, Written>();
  for (const entry of list) {
    const fields = new Map(entry?.properties?.map((field) => [keyOf(field), field.value as SyntaxNode | undefined]));
    const [name, code] = [fields.get('key')?.value, fields.get('value') ?? fields.get('get')];
    if (typeof name !== 'string' || !code) continue;
    // Babel leaves a stub for an async method, and gives its parameters to a function further in.
    const inner = code.params ? code : [...nodesIn(code)].find(({ id }) => /^_callee\d*$/.test(id?.name ?? ''));
    if (inner) members.set(name, { isGetter: fields.has('get'), source: text.slice(inner.start, inner.end) });
  }
  return members;
}
