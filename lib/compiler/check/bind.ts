import { CurlyError } from '../../errors/curly-error';
import type { Fault, Report } from '../../errors/diagnostic';
import type { Span } from '../../errors/source';
import { NO_NAMES, camelCase, itemNames, pascalCase, singularOf, snakeCase } from '../../presenter/names';
import type { PresenterClass } from '../../presenter/presenter';
import { BLOCK, describeMember } from '../../presenter/reflection/call';
import { notExposed } from '../../presenter/reflection/reference-faults';
import type { Shape } from '../../presenter/reflection/shape';
import type * as Tree from '../../syntax/tree';
import type { LinkedView, Step } from '../steps';
import { NameBinder, type Namespace } from './bind-names';

/** Checks a tree against the presenters, and binds each name to a member. Escapers are chosen afterwards. */
export class Binder {
  #componentDepth = 0;
  readonly #binder: NameBinder;

  constructor(
    private readonly view: LinkedView,
    private readonly report: Report,
  ) {
    this.#binder = new NameBinder(view, report);
  }

  bind(nodes: readonly Tree.Node[], names: Namespace): Step[] {
    return nodes.flatMap((node) => this.#node(node, names));
  }

  #node(node: Tree.Node, names: Namespace): Step | Step[] {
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
        const [first, second] = [this.bind(node.body, names), this.bind(node.otherwise ?? [], names)];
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
          forComponent: this.#componentDepth > 0,
          body: this.bind(node.body, names),
          span,
        };
      case 'fragment':
        return { kind: 'fragment', name: node.name, body: this.bind(node.body, names), span };
      case 'section':
        return this.#section(node, names);
    }
  }

  #block(node: Tree.Block, names: Namespace): Step {
    const { kind, span } = node;
    const value = this.#binder.value(node.value, names, kind === 'context');
    const written = node.value.kind === 'reference' ? node.value.name : 'item';
    const name = kind === 'collection' ? singularOf(written) : camelCase(written);
    const owner = value.kind === 'call' ? value.shape : names.shape;
    // A body that only includes `posts/comment` must not run that partial's presenter a second time.
    const found = this.#blockShape(name, owner, callsMethods(node.body), span);
    const shape = found && 'Class' in found ? found : undefined;
    const absence = found && !('Class' in found) && value.kind !== 'faulty' ? found : undefined;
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
    const body = this.bind(node.body, {
      shape,
      absence,
      outer: node.seesOuter ? names : undefined,
      enclosing: names.shape,
      hasItem: true,
    });
    const given = itemNames(name, kind === 'collection', shape?.props);
    return {
      kind,
      value,
      shape,
      names: given,
      escaper: takesBlock ? 'text' : undefined,
      body,
      otherwise: this.bind(node.otherwise ?? [], names),
      span,
    };
  }

  #section(node: Tree.Section, names: Namespace): Step {
    const value = this.#binder.lookup(node.value, names);
    const [written = ''] = node.value.path;
    const owner = value.kind === 'call' ? value.shape : names.shape;
    const mayWrap = node.value.path.length === 1 && owner?.find(written, false) !== undefined;
    const name = singularOf(written);
    const found = mayWrap ? this.#blockShape(name, owner, true, node.span) : undefined;
    const shape = found && 'Class' in found ? found : undefined;
    const given = itemNames(name, true, shape?.props);
    // A presenter that happens to have this name, but does not take the item, is not meant for this section.
    const wrapper = shape && given.item.some((prop) => shape.props.has(prop)) ? { shape, names: given } : undefined;
    const body = this.bind(node.body, {
      ...names,
      shape: wrapper?.shape ?? names.shape,
      hasItem: true,
      isDynamic: true,
    });
    return { kind: 'section', value, wrapper, text: node.text, escaper: 'text', body, span: node.span };
  }

  /** The block's presenter, or what to say if one is needed, or nothing if a fault has been reported or none is sought. */
  #blockShape(name: string, owner: Shape | undefined, searchesFiles: boolean, span: Span): Shape | Fault | undefined {
    const nested = owner?.statics.nested;
    const found =
      nested?.get(name) ??
      nested?.get(snakeCase(name)) ??
      (searchesFiles ? this.view.library.findBlockPresenter(name, this.view) : undefined);
    if (typeof found === 'function') return this.shapeOf(found, span);
    if (!found || found.fault.code === 'missing-presenter') {
      const plural = [...(nested?.keys() ?? [])].find((key) => singularOf(key) === name);
      const add = plural
        ? `Rename ${plural} to ${name} in the static nested of ${owner?.name}: it goes by the singular.`
        : `Add static nested = { ${name}: ${pascalCase(name)}Presenter } to ${owner?.name ?? 'the presenter'}.`;
      return found && { ...found.fault, hint: [add, found.fault.hint].filter(Boolean).join('\n') };
    }
    this.report.addFault(span, found.fault);
    return undefined;
  }

  shapeOf(Class: PresenterClass, span: Span): Shape | undefined {
    const { library } = this.view;
    try {
      const shape = library.shapeOf(Class);
      if (!library.settings.untrusted || shape.statics.exposes) return shape;
      this.report.addFault(span, notExposed(shape));
    } catch (error) {
      if (!(error instanceof CurlyError)) throw error;
      this.report.addFault(span, error.fault);
    }
    return undefined;
  }

  #include(node: Tree.Include, names: Namespace): Step | Step[] {
    const { span, indentation } = node;
    const attributes = node.attributes.map((one) => ({
      ...one,
      value: typeof one.value === 'string' ? one.value : this.#binder.value(one.value, names),
    }));
    this.#componentDepth++;
    const body = node.body && this.bind(node.body, names);
    this.#componentDepth--;
    const view = this.report.isFull ? undefined : this.view.library.findView(node.view, this.view);
    if (view && 'fault' in view) this.report.addFault(span, view.fault);
    if (!view || 'fault' in view) return body ?? [];
    const shared = names.isDynamic || attributes.length > 0 ? undefined : names.shape;
    return { kind: 'include', view, attributes, body, indentation, shared, escaper: 'text', span };
  }
}

/** Whether a body calls a method on its own presenter. */
function callsMethods(nodes: readonly Tree.Node[]): boolean {
  return nodes.some((node) => {
    const values =
      node.kind === 'include'
        ? node.attributes.map(({ value }) => value)
        : 'value' in node
          ? [node.value]
          : 'test' in node
            ? [node.test]
            : [];
    if (values.some((value) => typeof value !== 'string' && value.kind === 'reference')) return true;
    const sharesPresenter = node.kind !== 'collection' && node.kind !== 'context';
    return (
      (sharesPresenter && 'body' in node && callsMethods(node.body ?? [])) ||
      ('otherwise' in node && callsMethods(node.otherwise ?? []))
    );
  });
}
