import { quote, type Report } from '../../errors/diagnostic';
import type { Span } from '../../errors/source';
import type { Include, Indentation, Node, Overridable, Parent } from '../../syntax/tree';
import type { Expanded, Inherited, LinkedView, Origin, Resolved } from '../steps';
import { Overrides } from './overrides';
import { canCopy, extended, isOverridden, linesOf, refusalToExtend } from './parents';

type Entered = Inherited['entered'];

/** Where the expansion stands. */
interface Context {
  /** The view in which the nodes are written. */
  readonly author: LinkedView;
  readonly overrides: Overrides<LinkedView>;
  readonly skips: readonly string[];
  /** The parents that are being copied, and those of them with no section since. */
  readonly entered: Entered;
  readonly unguarded: Entered;
  readonly depth: number;
  /** Each line loses `margin`, and gains `indent` after any that the render hands down. */
  readonly margin: string;
  readonly indent: string;
  readonly isIndented: boolean;
}

class TooLarge extends Error {}

/**
 * Copies parents into their child, and overrides into their blocks, so that later passes see one template. A parent that
 * cannot be copied, as it recurs or has a presenter, becomes a partial that has the overrides compiled in.
 */
export class Expansion {
  /** The views whose text was copied or extended. */
  readonly parents = new Set<LinkedView>();
  /** What the next text loses, if it starts with that. */
  #margin = '';
  /** The next line goes on after what is there. */
  #continuesLine = false;
  #hasBegun = false;

  constructor(
    private readonly view: LinkedView,
    private readonly report: Report,
    private readonly spent: Inherited['spent'] = { tags: 0, bytes: 0 },
  ) {}

  /** `origin` is given for the text of a section function. */
  run(isIndented: boolean, origin?: Origin): Expanded[] {
    const { view, report } = this;
    const overrides = (origin ?? view.inherited)?.overrides ?? new Overrides<LinkedView>();
    const entered = origin ? [] : (view.inherited?.entered ?? []);
    const own = [...entered, { source: report.source, overrides }];
    const { nodes, diagnostics } = linesOf(view, report.source);
    report.adopt(diagnostics);
    const lines = { margin: '', indent: '', isIndented };
    try {
      return this.#all(nodes, {
        author: origin?.view ?? view,
        overrides,
        skips: [],
        entered: own,
        unguarded: own,
        depth: 0,
        ...lines,
      });
    } catch (error) {
      if (error instanceof TooLarge) return [];
      throw error;
    }
  }

  #all(nodes: readonly Node[], context: Context, into: Expanded[] = []): Expanded[] {
    for (const node of nodes) {
      this.#spend(node.span, context, node.kind === 'text' ? 0 : 1, 0);
      if (node.kind === 'text') this.#text(withoutMargin(node.text, this.#margin), node.span, context, into);
      this.#margin = '';
      if (node.kind === 'indent') this.#startLine(node.span, context, into);
      else if (node.kind === 'overridable') this.#block(node, context, into);
      else if (node.kind === 'parent' || node.kind === 'include') this.#tag(node, context, into);
      else if (node.kind !== 'text') into.push(this.#other(node, context));
    }
    return into;
  }

  #other(node: Node, context: Context): Expanded {
    const { author: view, overrides, skips, depth } = context;
    const seen = <Value extends { kind: string }>(value: Value): Value =>
      value.kind === 'lookup' && skips.length > 0 ? { ...value, skips } : value;
    if (node.kind !== 'section' && node.kind !== 'conditional') {
      [this.#continuesLine, this.#hasBegun] = [false, true];
      return node.kind === 'print' ? { ...node, value: seen(node.value) } : node;
    }
    const body = this.#all(node.body, { ...context, unguarded: [], depth: depth + 1 }) as Node[];
    return node.kind === 'section'
      ? { ...node, value: seen(node.value), body, origin: { view, overrides } }
      : { ...node, test: seen(node.test), body };
  }

  #text(text: string, span: Span, context: Context, into: Expanded[]): void {
    if (text === '') return;
    this.#spend(span, context, 0, Buffer.byteLength(text));
    [this.#continuesLine, this.#hasBegun] = [false, true];
    into.push({ kind: 'text', text, span: { ...span, start: Math.max(span.start, span.end - text.length) } });
  }

  #startLine(span: Span, context: Context, into: Expanded[]): void {
    if (!this.#continuesLine) {
      if (context.isIndented) into.push({ kind: 'indent', isFirstLine: span.start === 0 && !this.#hasBegun, span });
      this.#text(context.indent, span, context, into);
    }
    [this.#margin, this.#continuesLine] = [context.margin, false];
  }

  #block(block: Overridable, context: Context, into: Expanded[]): void {
    const depth = context.depth + 1;
    const found = context.overrides.find(block.name);
    if (!found) return void this.#all(block.body, { ...context, depth }, into);
    const { body, startsLine, margin } = found.block;
    const inner: Context = {
      ...context,
      author: found.author,
      overrides: found.around,
      skips: [...context.skips, ...found.skips],
      depth,
      margin: startsLine ? margin : '',
      indent: context.indent + withoutMargin(block.margin, context.margin),
    };
    if (block.startsLine && !startsLine && body.length > 0) this.#startLine(block.span, inner, into);
    this.#continuesLine ||= startsLine && !block.startsLine;
    // The line on which an override is closed is no line of the page.
    this.#all(block.startsLine && body.at(-1)?.kind === 'indent' ? body.slice(0, -1) : body, inner, into);
    this.#continuesLine = false;
  }

  #tag(tag: Parent | Include, context: Context, into: Expanded[]): void {
    const { author, skips } = context;
    const { span } = tag;
    if (tag.kind === 'parent') this.#spend(span, context, tag.overrides.length, 0);
    const overrides = tag.kind === 'parent' ? context.overrides.with(tag, author) : context.overrides;
    const isExtending = tag.kind === 'parent' && tag.overrides.length > 0;
    const indentation = indentationOf(tag, context);
    if (typeof tag.view !== 'string') {
      const name = skips.length > 0 ? { ...tag.view, skips } : tag.view;
      return void into.push({
        kind: 'resolved',
        target: { name, view: author, overrides, isExtending },
        indentation,
        span,
      });
    }
    const found = this.report.isFull ? undefined : author.library.findView(tag.view, author);
    if (!found || 'fault' in found) return found && this.report.addFault(span, found.fault);
    const include = (target: Resolved['target']): void =>
      void into.push({ kind: 'resolved', target, indentation, span });
    if (tag.kind === 'include' && !isOverridden(found, overrides)) return include(found);
    const isSame = (one: Entered[number]): boolean => one.source === found.source && one.overrides === overrides;
    if (context.unguarded.some(isSame)) return this.#refuseCircle(span, found, context.unguarded);
    this.parents.add(found);
    if (canCopy(found, this.view) && !context.entered.some(isSame))
      return this.#copy(found, indentation, { ...context, overrides }, into);
    const refusal = refusalToExtend(found, tag.view, this.view);
    if (!refusal) return include(extended(found, { overrides, entered: context.unguarded, spent: this.spent }));
    if (isExtending) this.report.addFault(span, refusal);
    else include(found);
  }

  #copy(parent: LinkedView, indentation: Indentation | undefined, context: Context, into: Expanded[]): void {
    const { nodes, diagnostics } = linesOf(parent, parent.source);
    this.report.adopt([...parent.loadFaults, ...diagnostics]);
    const own = { source: parent.source, overrides: context.overrides };
    this.#continuesLine ||= indentation?.skipsFirstLine ?? false;
    const inner: Context = {
      ...context,
      author: parent,
      entered: [...context.entered, own],
      unguarded: [...context.unguarded, own],
      depth: context.depth + 1,
      margin: '',
      indent: indentation?.text ?? '',
      isIndented: context.isIndented && indentation !== undefined,
    };
    this.#all(nodes, inner, into);
    this.#continuesLine = false;
  }

  #refuseCircle(span: Span, parent: LinkedView, entered: Entered): void {
    const files = entered.map(({ source }) => source.file);
    const circle = [...files.slice(files.lastIndexOf(parent.source.file)), parent.source.file].join(' → ');
    const hint = 'Name another parent, or put the tag in a section that ends the recursion.';
    this.report.add(span, 'limit-render-depth', `${quote(parent.name)} extends itself without end: ${circle}.`, hint);
  }

  /** A few short templates can multiply each other, so the limits of one template hold for all that is copied. */
  #spend(span: Span, { depth }: Context, tags: number, bytes: number): void {
    const { limits } = this.view.library.settings;
    const refuse = (
      code: 'limit-tags' | 'limit-source-bytes' | 'limit-nesting',
      what: string,
      limit: keyof typeof limits,
    ): never => {
      const message = `With its parents and overrides, ${quote(this.view.name)} has more than ${limits[limit]} ${what}.`;
      this.report.add(span, code, message, `Move what is repeated into partials, or raise limits.${limit}.`);
      throw new TooLarge();
    };
    if ((this.spent.tags += tags) > limits.tags) refuse('limit-tags', 'tags and lines', 'tags');
    if ((this.spent.bytes += bytes) > limits.sourceBytes) refuse('limit-source-bytes', 'bytes', 'sourceBytes');
    if (depth > limits.nesting) refuse('limit-nesting', 'levels of nesting', 'nesting');
  }
}

function indentationOf({ indentation }: Parent | Include, context: Context): Indentation | undefined {
  if (!indentation) return undefined;
  const text = context.indent + withoutMargin(indentation.text, context.margin);
  return text || context.isIndented ? { ...indentation, text } : undefined;
}

function withoutMargin(text: string, margin: string): string {
  let shared = 0;
  while (shared < margin.length && text[shared] === margin[shared]) shared++;
  return text.slice(shared);
}
