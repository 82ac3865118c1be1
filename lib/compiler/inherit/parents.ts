import { Report, quote, type Diagnostic, type Fault } from '../../errors/diagnostic';
import type { Source } from '../../errors/source';
import { parse } from '../../syntax/parse';
import type { Node } from '../../syntax/tree';
import type { Inherited, LinkedView } from '../steps';
import type { Overrides } from './overrides';

interface Lines {
  readonly nodes: readonly Node[];
  readonly diagnostics: readonly Diagnostic[];
}

const parsed = new WeakMap<Source, Lines>();

/** A Mustache tree with the start of each line marked. It is parsed once, since overrides are known by their nodes. */
export function linesOf({ library }: LinkedView, source: Source): Lines {
  if (!parsed.has(source)) {
    const report = new Report(source);
    const nodes = parse(report, { ...library.settings, syntax: 'mustache', isIndented: true });
    parsed.set(source, { nodes, diagnostics: report.diagnostics });
  }
  return parsed.get(source)!;
}

export function allNodes(nodes: readonly Node[], found: Node[] = []): Node[] {
  for (const node of nodes) {
    found.push(node);
    allNodes(node.kind === 'parent' ? node.overrides : ('body' in node && node.body) || [], found);
  }
  return found;
}

const ANY_BLOCK = Symbol('any block');
const blocksOfViews = new WeakMap<LinkedView, Set<string | typeof ANY_BLOCK>>();

/** The blocks of a view, and of all that it leads to. A dynamic name may lead to any. */
function blocksUnder(start: LinkedView): Set<string | typeof ANY_BLOCK> {
  const blocks = new Set<string | typeof ANY_BLOCK>();
  const reached = new Set([start]);
  for (const view of reached) {
    for (const node of view.syntax === 'mustache' ? allNodes(linesOf(view, view.source).nodes) : []) {
      if (node.kind === 'overridable') blocks.add(node.name);
      if (node.kind !== 'parent' && node.kind !== 'include') continue;
      if (typeof node.view !== 'string') blocks.add(ANY_BLOCK);
      const found = typeof node.view === 'string' ? view.library.findView(node.view, view) : undefined;
      if (found && !('fault' in found)) reached.add(found);
    }
  }
  return blocks;
}

export function isOverridden(view: LinkedView, overrides: Overrides<LinkedView>): boolean {
  if (overrides.isEmpty) return false;
  const blocks = blocksOfViews.get(view) ?? blocksUnder(view);
  blocksOfViews.set(view, blocks);
  return blocks.has(ANY_BLOCK) || overrides.hasAnyOf(blocks);
}

/** Whether the parent's text means the same as a part of the child's. */
export function canCopy(parent: LinkedView, child: LinkedView): boolean {
  const hasOwnRules = parent.library !== child.library && (parent.hasLimits || parent.library.settings.untrusted);
  return parent.takesData && !parent.boundProps && parent.format === child.format && !hasOwnRules;
}

/** Why the child's overrides cannot be compiled into a view that is rendered by itself. */
export function refusalToExtend(parent: LinkedView, name: string, child: LinkedView): Fault | undefined {
  const refusal = (reason: string, hint: string): Fault => ({
    code: 'unexpected-tag',
    message: `${quote(name)} cannot be a parent here, since ${reason}.`,
    hint,
  });
  if (parent.syntax !== 'mustache')
    return refusal('it is no Mustache template', 'Write it in Mustache, or make it the layout of this view.');
  if (parent.library !== child.library && [parent, child].some(({ library }) => library.settings.untrusted))
    return refusal('it was compiled apart, and one of the two is untrusted', 'Give its source in `partials`.');
  return undefined;
}

const extensions = new WeakMap<Overrides<LinkedView>, WeakMap<LinkedView, LinkedView>>();

/** The parent as a view of its own, with the overrides compiled in. There is one for each pair of the two. */
export function extended(parent: LinkedView, inherited: Inherited): LinkedView {
  if (!isOverridden(parent, inherited.overrides)) return parent;
  const overrides =
    parent.takesData && !parent.boundProps ? inherited.overrides : inherited.overrides.entering(parent.name);
  const known = extensions.get(overrides) ?? new WeakMap<LinkedView, LinkedView>();
  extensions.set(overrides, known);
  if (!known.has(parent)) known.set(parent, parent.inheriting({ ...inherited, overrides }));
  return known.get(parent)!;
}
