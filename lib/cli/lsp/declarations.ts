import type { Source, Span } from '../../errors/source';
import { sourceFileOf } from '../../loading/shapes';
import type { PresenterClass } from '../../presenter/presenter';
import { keyOf, membersOf, nodesIn, parseFile, stringOf, type SyntaxNode } from '../../presenter/reflection/babel';
import type { Member } from '../../presenter/reflection/shape';
import { listingOf } from '../../presenter/shows/listing';
import { sourceIn, type OpenView } from './open-view';

/** Where a presenter's file makes a member. */
export interface Declaration {
  readonly source: Source;
  readonly name: Span;
  /** That of a method or a getter, as it is written. */
  readonly signature: string | undefined;
  readonly comment: string | undefined;
}

interface Parsed {
  readonly source: Source;
  /** In the order of the text. */
  readonly nodes: readonly SyntaxNode[];
}

const spanOf = ({ start, end }: SyntaxNode): Span => ({ start: start!, end: end! });
const isClass = ({ type }: SyntaxNode): boolean => type === 'ClassDeclaration' || type === 'ClassExpression';

/** Reads presenters' files, each once. */
export class Declarations {
  readonly #files = new Map<string, Parsed>();

  constructor(private readonly open: OpenView) {}

  of({ owner, name, kind }: Member): Declaration | undefined {
    const parsed = this.#parsed(owner);
    if (!parsed) return undefined;
    const { source } = parsed;
    const isWritten = (kind === 'method' || kind === 'getter') && !listingOf(owner);
    const inClass = this.classOf(owner, name)?.node;
    const method =
      isWritten && inClass ? membersOf(inClass).findLast((one) => keyOf(one) === name && !one.static) : undefined;
    const node = method ?? this.#listed(owner, name);
    if (!node) return undefined;
    const [, comment] =
      /\/\*\*((?:(?!\*\/)[^])*)\*\/\s*$/.exec(source.text.slice(Math.max(0, node.start! - 5000), node.start)) ?? [];
    return {
      source,
      name: spanOf(node.key ?? node),
      signature:
        method && source.text.slice(method.start, (method.body as SyntaxNode | undefined)?.start ?? method.end).trim(),
      comment: comment?.replace(/^[ \t]*\*? ?/gm, '').trim(),
    };
  }

  /** A loader may have renamed the class, so a file's only one, or the one with the member, will do. */
  classOf(Class: PresenterClass, member?: string): { source: Source; node: SyntaxNode } | undefined {
    const parsed = listingOf(Class) ? undefined : this.#parsed(Class);
    const classes = parsed?.nodes.filter(isClass) ?? [];
    const unnamed = classes.filter(({ id }) => !id);
    const node =
      classes.find(({ id }) => id?.name === Class.name) ??
      classes.find((one) => member !== undefined && membersOf(one).some((own) => keyOf(own) === member)) ??
      [unnamed, classes].find(({ length }) => length === 1)?.[0];
    return node && { source: parsed!.source, node };
  }

  /** The last entry of the list in `shows` that a class was made from. */
  endOfList(Class: PresenterClass): { source: Source; node: SyntaxNode } | undefined {
    const listing = listingOf(Class);
    const [parsed, last] = [this.#parsed(Class), [...(listing?.members.keys() ?? [])].at(-1)];
    const entry = last === undefined ? undefined : this.#listed(Class, last);
    const holder = entry?.key ? parsed!.nodes.find(({ properties }) => properties?.includes(entry)) : entry;
    return holder && { source: parsed!.source, node: holder };
  }

  /** The string or the key that lists a name, in `shows`, `delegates` or `exposesHelpers`. */
  #listed(owner: PresenterClass, name: string): SyntaxNode | undefined {
    const nodes = this.#parsed(owner)?.nodes ?? [];
    const listing = listingOf(owner);
    const isList = (node: SyntaxNode): boolean =>
      listing ? node.callee?.property?.name === 'shows' : /^(?:delegates|exposesHelpers)$/.test(keyOf(node) ?? '');
    const entriesOf = (node: SyntaxNode | null): SyntaxNode[] => {
      const inner = node?.arguments ?? node?.elements ?? node?.properties;
      return inner ? inner.flatMap(entriesOf) : node ? [node] : [];
    };
    const isNamed = (wanted: string) => (node: SyntaxNode) => (keyOf(node) ?? stringOf(node)) === wanted;
    const inside = (entries: SyntaxNode[], step: string): SyntaxNode[] =>
      entries.filter(isNamed(step)).flatMap(({ value }) => entriesOf(value as SyntaxNode));
    const lists = nodes.filter(isList);
    if (listing) return listing.path.reduce(inside, lists.flatMap(entriesOf)).find(isNamed(name));
    return lists.flatMap((list) => [...nodesIn(list)]).find((node) => stringOf(node) === name);
  }

  #parsed(Class: PresenterClass): Parsed | undefined {
    const file = sourceFileOf(Class);
    if (file !== undefined && !this.#files.has(file)) {
      const source = sourceIn(this.open, file);
      this.#files.set(file, { source, nodes: nodesOf(source) });
    }
    return file === undefined ? undefined : this.#files.get(file);
  }
}

function nodesOf({ text, file }: Source): SyntaxNode[] {
  try {
    return [...nodesIn(parseFile(text, file))].sort((a, b) => a.start! - b.start!);
  } catch {
    // It is being edited.
    return [];
  }
}
