import { keyOf, membersOf, nodesIn, parseFile, type SyntaxNode } from './babel';

/** A class as TypeScript source declares it. */
export interface DeclaredClass {
  readonly name: string | undefined;
  readonly members: ReadonlySet<string>;
  /** The members that are `private` or `protected`, with that word. */
  readonly hidden: ReadonlyMap<string, string>;
}

/** The classes in a `.ts` or `.d.ts` source, if any of them could hide a member. Throws on a syntax error. */
export function readDeclaredClasses(source: string, file: string): DeclaredClass[] {
  if (!/\b(?:private|protected)\b/.test(source)) return [];
  return [...nodesIn(parseFile(source, file))]
    .filter(({ type }) => type === 'ClassDeclaration' || type === 'ClassExpression')
    .map(describeClass);
}

export function describeClass(Class: SyntaxNode): DeclaredClass {
  const members = new Set<string>();
  const hidden = new Map<string, string>();
  for (const member of membersOf(Class)) {
    const name = keyOf(member);
    if (name === undefined || member.static) continue;
    members.add(name);
    const isSetter = member.kind === 'set';
    if (!isSetter && member.accessibility && member.accessibility !== 'public') hidden.set(name, member.accessibility);
  }
  return { name: Class.id?.name, members, hidden };
}

/**
 * The hidden members of the class that has this name and these own members at run time. Bundlers rename classes, and
 * one file can declare a name twice. Where several declarations fit, a member that any of them hides is hidden.
 */
export function hiddenIn(
  declared: readonly DeclaredClass[],
  name: string,
  members: readonly string[],
): Map<string, string> {
  const narrow = (list: readonly DeclaredClass[], fits: (one: DeclaredClass) => boolean): readonly DeclaredClass[] =>
    list.some(fits) ? list.filter(fits) : list;
  const named = narrow(declared, (one) => one.name === name);
  const complete = narrow(named, (one) => members.every((member) => one.members.has(member)));
  const exact = narrow(complete, (one) => one.name === undefined || one.name === name || name.includes(one.name));
  return new Map(exact.flatMap((one) => [...one.hidden]));
}
