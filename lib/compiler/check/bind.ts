import type { Fault, Report } from '../../errors/diagnostic';
import type { Span } from '../../errors/source';
import { NO_NAMES, itemNames, itemNamesOfList, singularOf, snakeCase } from '../../presenter/names';
import { propsOf, type PresenterClass } from '../../presenter/presenter';
import { BLOCK, describeMember } from '../../presenter/reflection/call';
import type { Shape } from '../../presenter/reflection/shape';
import { ITEM } from '../../presenter/reserved';
import type * as Tree from '../../syntax/tree';
import type { Expanded, LinkedView, Origin, Resolved, Step } from '../steps';
import { NameBinder, type Namespace, type OnName } from './bind-names';
import { BlockPresenters, type Wanted } from './block-presenters';
import { namesakeFault, namesakeHint } from './namesakes';

/** Checks a tree against the presenters, and binds each name to a member. Escapers are chosen afterwards. */
export class Binder {
  readonly #binder: NameBinder;
  readonly #presenters: BlockPresenters;
  /** The presenters of the blocks and partials that have been bound, in order. */
  readonly #met: PresenterClass[] = [];

  constructor(
    private readonly view: LinkedView,
    private readonly report: Report,
    onName?: OnName,
  ) {
    this.#binder = new NameBinder(view, report, onName);
    this.#presenters = new BlockPresenters(view, report);
  }

  bind(nodes: readonly Expanded[], names: Namespace): Step[] {
    return nodes.flatMap((node) => this.#node(node, names));
  }

  #node(node: Expanded, names: Namespace): Step | Step[] {
    const { span } = node;
    switch (node.kind) {
      case 'text':
      case 'indent':
        return node;
      case 'print':
        return {
          kind: 'print',
          value: this.#binder.value(node.value, names),
          isUnescaped: node.isUnescaped ?? false,
          escaper: 'text',
          span,
        };
      case 'conditional': {
        const value = this.#binder.value(node.test, names);
        const [first, second] = [this.bind(node.body, names), this.#otherwise(node, names)];
        const [body, otherwise] = node.isInverted ? [second, first] : [first, second];
        return { kind: 'branch', value, body, otherwise, span };
      }
      case 'optional': {
        const [value, body] = [this.#binder.value(node.value, names), this.bind(node.body, { hasItem: true })];
        return { kind: 'context', value, names: NO_NAMES, body, otherwise: [], span };
      }
      case 'collection':
      case 'context':
        return this.#block(node, names);
      case 'include':
        return this.#include(node, names);
      case 'fill':
        return {
          kind: 'fill',
          name: node.name,
          forComponent: this.#binder.components.length > 0,
          body: this.bind(node.body, names),
          span,
        };
      case 'fragment':
        return this.#fragment(node, names);
      case 'section':
        return this.#section(node, names);
      case 'resolved':
        return this.#resolved(node, names);
      case 'parent':
      case 'overridable':
        throw new Error('A tree is expanded before it is bound.');
    }
  }

  #fragment({ name, isDeferred, span, ...node }: Tree.Named, names: Namespace): Step {
    const [body, otherwise] = [this.bind(node.body, names), this.bind(node.otherwise ?? [], names)];
    const deferred: Step = { kind: 'deferred', name, hasPlaceholder: 'otherwise' in node, body, otherwise, span };
    return { kind: 'fragment', name, body: isDeferred ? [deferred] : body, span };
  }

  #otherwise({ otherwise = [], contextsSkipped = 0 }: Tree.Conditional | Tree.Block, names: Namespace): Step[] {
    const skipping = (inner: Namespace, count: number): Namespace =>
      count === 0 ? inner : { outer: skipping(inner.outer!, count - 1), isInCollection: inner.isInCollection };
    return this.bind(otherwise, skipping(names, contextsSkipped));
  }

  #resolved({ target, indentation, span }: Resolved, names: Namespace): Step {
    const common = { indentation, escaper: 'text', span } as const;
    if ('overrides' in target) {
      const { name, ...origin } = target;
      const value = this.#binder.lookup(name, names);
      return { kind: 'chosen', value, ...origin, ...common };
    }
    const shared = names.isDynamic ? undefined : names.shape;
    return { kind: 'include', view: target, attributes: [], body: undefined, shared, ...common };
  }

  #block(node: Tree.Block, names: Namespace): Step {
    const { kind, span } = node;
    const value = this.#binder.value(node.value, names, kind === 'context');
    const written = node.value.kind === 'reference' ? node.value.name : 'item';
    const owner = value.kind === 'call' ? value.shape : names.shape;
    const calls = callsIn(node.body);
    const wanted: Wanted = {
      written,
      isList: kind === 'collection',
      owner,
      member: value.kind === 'call' ? value.member : undefined,
      firstCall: calls[0]?.name,
      // A body that only includes `posts/comment` must not run that partial's presenter a second time.
      callsMethods: calls.length > 0,
      fits: (one) =>
        calls.length > 0 ? calls.every((call) => one.find(call.name, call.isPredicate)) : takesItem(one, written),
      span,
    };
    const found = this.#presenters.find(wanted);
    const { shape } = found;
    const takesBlock = value.kind === 'call' && value.args.includes(BLOCK);
    if (takesBlock && node.otherwise) {
      const message = `${describeMember(value.shape, value.member)} takes a block, so it decides by itself what to print when there is nothing.`;
      this.report.add(
        span,
        'unexpected-tag',
        message,
        'Remove the {{else}}, or let the method return the value instead of taking a block.',
      );
    }
    const metBefore = this.#met.length;
    if (shape) this.#met.push(shape.Class);
    const body = this.bind(node.body, {
      shape,
      absence: value.kind === 'faulty' ? undefined : found.absence,
      namesakeHint: namesakeHint(found, wanted),
      outer: node.seesOuter ? names : undefined,
      enclosing: names,
      isInCollection: kind === 'collection' || names.isInCollection,
      hasItem: true,
    });
    const given = wanted.isList
      ? itemNamesOfList(written, found.name, this.#declaredSince(metBefore, written, shape))
      : itemNames(found.name, false, shape?.props);
    if (!takesBlock) this.#warn(span, namesakeFault(found, wanted, { kind, names: given, body }));
    return {
      kind,
      value,
      shape,
      names: given,
      escaper: takesBlock ? 'text' : undefined,
      body,
      otherwise: this.#otherwise(node, names),
      span,
    };
  }

  #section(node: Tree.Section & { origin?: Origin }, names: Namespace): Step {
    const value = this.#binder.lookup(node.value, names);
    const shown = value.kind === 'faulty' ? undefined : this.#binder.shownBlock(node.value, names);
    const written = shown?.member.name ?? node.value.path[0] ?? '';
    const owner = shown?.shape ?? (value.kind === 'call' ? value.shape : names.shape);
    const member = shown?.member ?? (node.value.path.length === 1 ? owner?.find(written, false) : undefined);
    const fits = (one: Shape): boolean => takesItem(one, written);
    const wanted: Wanted = { written, isList: true, owner, member, callsMethods: true, fits, span: node.span };
    const found = member && this.#presenters.find(wanted);
    // A presenter that happens to have this name, but does not take the item, is not meant for this section.
    const wrapper =
      found?.shape && (shown || fits(found.shape))
        ? {
            shape: found.shape,
            // A section may be a context too, whose presenter takes the value by the method's own name.
            names: itemNamesOfList(
              written,
              fits(found.shape) ? found.name : written,
              new Set(found.shape.props.keys()),
            ),
          }
        : undefined;
    const body = this.bind(node.body, {
      ...names,
      shape: wrapper?.shape ?? names.shape,
      frames: wrapper ? [names.shape, ...(names.frames ?? [])] : names.frames,
      hasItem: true,
      isDynamic: true,
    });
    if (found && wrapper)
      this.#warn(node.span, namesakeFault(found, wanted, { kind: 'section', names: wrapper.names, body }));
    return {
      kind: 'section',
      value,
      wrapper,
      text: node.text,
      origin: node.origin,
      otherwise: [],
      escaper: 'text',
      body,
      span: node.span,
    };
  }

  /** The props of a collection's presenter, and those of presenters in its body that may be meant for its item. */
  #declaredSince(index: number, collection: string, own: Shape | undefined): Set<string> {
    if (own && !own.props.has(ITEM) && takesItem(own, collection)) return new Set(own.props.keys());
    const inside = [...new Set(this.#met.slice(index))].flatMap((Class) =>
      [...propsOf(Class).keys()].filter((prop) => prop !== ITEM),
    );
    // Only the collection's own presenter chooses a snake_case spelling of the usual singular.
    const usual = snakeCase(singularOf(collection));
    const isOtherSpelling = (prop: string): boolean => prop.includes('_') && prop.startsWith(usual);
    return new Set([...(own?.props.keys() ?? []), ...inside.filter((prop) => !isOtherSpelling(prop))]);
  }

  #warn(span: Span, fault: Fault | undefined): void {
    if (fault) this.report.warn(span, fault.code, fault.message, fault.hint);
  }

  shapeOf(Class: PresenterClass, span: Span): Shape | undefined {
    return this.#presenters.shapeOf(Class, span);
  }

  #include(node: Tree.Include, names: Namespace): Step | Step[] {
    const { span, indentation } = node;
    this.#binder.warnOfLiterals(node, names);
    const attributes = node.attributes.map((one) => ({
      ...one,
      value: typeof one.value === 'string' ? one.value : this.#binder.value(one.value, names),
    }));
    this.#binder.components.push(node);
    const body = node.body && this.bind(node.body, names);
    this.#binder.components.pop();
    const view = this.report.isFull ? undefined : this.view.library.findView(node.view, this.view);
    if (view && 'fault' in view) this.report.addFault(span, view.fault);
    if (!view || 'fault' in view) return body ?? [];
    if (view.presenter) this.#met.push(view.presenter);
    const shared = names.isDynamic || attributes.length > 0 ? undefined : names.shape;
    return { kind: 'include', view, attributes, body, indentation, shared, escaper: 'text', span };
  }
}

function takesItem({ props }: Shape, collection: string): boolean {
  return itemNamesOfList(collection, singularOf(collection), new Set(props.keys())).item.some((name) =>
    props.has(name),
  );
}

/** The calls that a body makes on its own presenter. */
function callsIn(nodes: readonly Tree.Node[]): Tree.Reference[] {
  return nodes.flatMap((node) => {
    const values =
      node.kind === 'include'
        ? node.attributes.map(({ value }) => value)
        : 'value' in node
          ? [node.value]
          : 'test' in node
            ? [node.test]
            : [];
    const sharesPresenter = node.kind !== 'collection' && node.kind !== 'context';
    return [
      ...values.filter((value) => typeof value !== 'string' && value.kind === 'reference'),
      ...(sharesPresenter && 'body' in node ? callsIn(node.body ?? []) : []),
      ...('otherwise' in node ? callsIn(node.otherwise ?? []) : []),
    ];
  });
}
