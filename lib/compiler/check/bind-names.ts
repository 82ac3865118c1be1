import { quote, type Fault, type Report } from '../../errors/diagnostic';
import { parametersOf, planCall } from '../../presenter/reflection/call';
import { unknownReference } from '../../presenter/reflection/reference-faults';
import type { Shape } from '../../presenter/reflection/shape';
import type * as Tree from '../../syntax/tree';
import type { Call, LinkedView, Value } from '../steps';

/** What names mean at one point of a template. */
export interface Namespace {
  readonly shape?: Shape;
  /** Without a shape: what to say when a method is called, once. Nothing if that has been said. */
  absence?: Fault;
  /** In a shorthand block, where the names that `shape` lacks are tried next. */
  readonly outer?: Namespace;
  /** The presenter around the block, for hints. */
  readonly enclosing?: Shape | undefined;
  readonly hasItem?: boolean;
  /** In Mustache, names are found at run time from here on. */
  readonly isDynamic?: boolean;
}

/** Binds the names in tags to the members of presenters. */
export class NameBinder {
  constructor(
    private readonly view: LinkedView,
    private readonly report: Report,
  ) {}

  value(expression: Tree.Expression, names: Namespace, isContext = false): Value {
    const { span } = expression;
    if (expression.kind === 'item' && !names.hasItem) {
      this.report.add(
        span,
        'unknown-reference',
        '{{.}} stands outside a collection or a context, so there is no item.',
        'Move it into {{*items}}…{{/items}}.',
      );
    }
    if (expression.kind === 'lookup') return this.lookup(expression, names);
    return expression.kind === 'reference'
      ? (this.#call(expression, names, isContext) ?? { kind: 'faulty' })
      : expression;
  }

  lookup(lookup: Tree.Lookup, names: Namespace): Value {
    const { path, span } = lookup;
    if (names.isDynamic || path.length === 0) return lookup;
    const name = path[0].replace(/\?$/, '').normalize();
    const isPredicate = name.length < path[0].length;
    const member = names.shape?.find(name, isPredicate);
    // `{{t.home.title}}` means for `t(key)` what it means in Curly.
    const takesRest =
      member &&
      path.length > 1 &&
      parametersOf(member, this.view.library.settings.helpers)?.some(({ kind }) => kind === 'plain');
    const identifier = takesRest ? path.slice(1).join('.') : undefined;
    const call = this.#call({ kind: 'reference', name, isPredicate, identifier, attributes: [], span }, names, false);
    return call
      ? { ...call, path: takesRest ? [] : path.slice(1), label: takesRest ? path.join('.') : path[0] }
      : { kind: 'faulty' };
  }

  #call(reference: Tree.Reference, start: Namespace, isContext: boolean): Call | undefined {
    const { name, isPredicate, identifier, span } = reference;
    let hops = 0;
    for (let names: Namespace | undefined = start; names; names = names.outer, hops++) {
      const { shape } = names;
      const member = shape?.find(name, isPredicate);
      if (!shape || !member) continue;
      const attributes = reference.attributes.map((attribute) => [attribute.name, attribute.value as string] as const);
      const plan = planCall(shape, member, this.view.library.settings.helpers, {
        name,
        identifier,
        attributes,
        isContext,
      });
      if ('args' in plan)
        return { kind: 'call', shape, member, args: plan.args, hops, path: [], label: labelOf(reference), span };
      const spans = new Map(reference.attributes.map((attribute) => [attribute.name, attribute.span]));
      for (const fault of plan.faults) this.report.addFault(spans.get(fault.attribute ?? '') ?? span, fault);
      return undefined;
    }
    if (start.shape && !this.report.isFull) {
      const fault = unknownReference(
        start.shape,
        name,
        isPredicate,
        identifier,
        this.view.library.fileOf(start.shape.Class),
      );
      this.report.addFault(span, this.#explained(fault, reference, start));
    } else if (start.absence) {
      const fault = { ...start.absence, message: `${quote(name)} calls a method. ${start.absence.message}` };
      this.report.addFault(span, this.#explained(fault, reference, start));
      start.absence = undefined;
    }
    return undefined;
  }

  /** `fault` with a better hint, where the name was meant for the presenter around a block, or for a layout's content. */
  #explained(fault: Fault, { name, isPredicate }: Tree.Reference, { enclosing }: Namespace): Fault {
    if (fault.code !== 'non-public-reference' && enclosing?.find(name, isPredicate)) {
      return {
        ...fault,
        hint: `${enclosing.name} has it, but a block sees only its own presenter. Declare the prop that it needs there.\n${fault.hint}`,
      };
    }
    const isContent = this.view.name.startsWith('layouts/') && (name === 'body' || name === 'content');
    return isContent ? { ...fault, hint: 'A layout prints its view with {{yield}}.' } : fault;
  }
}

function labelOf({ name, identifier, isPredicate, attributes }: Tree.Reference): string {
  const head = `${name}${identifier === undefined ? '' : `.${identifier}`}${isPredicate ? '?' : ''}`;
  return [head, ...attributes.map((attribute) => `${attribute.name}=${attribute.value as string}`)].join(' ');
}
