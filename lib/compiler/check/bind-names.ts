import { quote, type Fault, type Report } from '../../errors/diagnostic';
import { camelCase, methodNamesFor } from '../../presenter/names';
import { parametersOf, planCall } from '../../presenter/reflection/call';
import { nearSpelling, unknownReference } from '../../presenter/reflection/reference-faults';
import type { Shape } from '../../presenter/reflection/shape';
import { pathOfList } from '../../presenter/shows/listing';
import type * as Tree from '../../syntax/tree';
import type { Call, LinkedView, Value } from '../steps';
import { followLists, type Reached } from './listed-paths';

/** What names mean at one point of a template. */
export interface Namespace {
  readonly shape?: Shape;
  /** Without a shape: what to say when a method is called, once. Nothing if that has been said. */
  absence?: Fault;
  /** In a shorthand block, where the names that `shape` lacks are tried next. */
  readonly outer?: Namespace;
  /** The names around the block, for hints. */
  readonly enclosing?: Namespace;
  /** What to say of an unknown name where `shape` belongs to a view of the same name as the block. */
  readonly namesakeHint?: string;
  readonly hasItem?: boolean;
  readonly isInCollection?: boolean;
  /** In Mustache, names are found at run time from here on. */
  readonly isDynamic?: boolean;
  /** In Mustache, the presenters of the sections further out, from the inside out. */
  readonly frames?: ReadonlyArray<Shape | undefined>;
}

/** Hears what names mean at each tag, for an editor. */
export type OnName = (expression: Tree.Expression, names: Namespace) => void;

/** Binds the names in tags to the members of presenters. */
export class NameBinder {
  /** The components whose bodies are being bound. */
  readonly components: Tree.Include[] = [];

  constructor(
    private readonly view: LinkedView,
    private readonly report: Report,
    private readonly onName?: OnName,
  ) {}

  value(expression: Tree.Expression, names: Namespace, isContext = false): Value {
    const { span } = expression;
    this.onName?.(expression, names);
    if (expression.kind === 'item' && !names.hasItem) {
      this.report.add(
        span,
        'unknown-reference',
        '{{.}} stands outside a collection or a context, so there is no item.',
        this.#loopInComponentHint() ?? 'Move it into {{*items}}…{{/items}}.',
      );
    }
    if (expression.kind === 'position' && !names.isInCollection) {
      const hint = `Move it into {{*items}}…{{/items}}. A partial is handed the answer: {{> row ${expression.end}=@@${expression.end}?}}.`;
      this.report.add(span, 'unknown-reference', `\`@${expression.end}?\` stands outside a collection.`, hint);
    }
    if (expression.kind === 'reference') this.warnOfLiterals(expression, names);
    if (expression.kind === 'lookup') return this.lookup(expression, names);
    return expression.kind === 'reference'
      ? (this.#call(expression, names, isContext) ?? { kind: 'faulty' })
      : expression;
  }

  lookup(lookup: Tree.Lookup, names: Namespace): Value {
    const { path, span } = lookup;
    this.onName?.(lookup, names);
    if (lookup.skips) return lookup;
    if (names.isDynamic || path.length === 0) return this.#keepsToLists(lookup, names) ? lookup : { kind: 'faulty' };
    const name = path[0].replace(/\?$/, '').normalize();
    const isPredicate = name.length < path[0].length;
    const member = names.shape?.find(name, isPredicate);
    // `{{t.home.title}}` means for `t(key)` what it means in Curly.
    const takesRest =
      member &&
      path.length > 1 &&
      parametersOf(member, this.view.library.settings.helpers)?.some(({ kind }) => kind === 'plain');
    if (!takesRest && !this.#keepsToLists(lookup, names)) return { kind: 'faulty' };
    const identifier = takesRest ? path.slice(1).join('.') : undefined;
    const call = this.#call({ kind: 'reference', name, isPredicate, identifier, attributes: [], span }, names, false);
    return call
      ? { ...call, path: takesRest ? [] : path.slice(1), label: takesRest ? path.join('.') : path[0] }
      : { kind: 'faulty' };
  }

  /** The member that a section opens, if `shows` gave it a presenter. */
  shownBlock(lookup: Tree.Lookup, names: Namespace): Reached | undefined {
    const reached = this.#follow(lookup, names);
    return reached && 'member' in reached && reached.shape.statics.blocks.has(reached.member.name)
      ? reached
      : undefined;
  }

  #keepsToLists(lookup: Tree.Lookup, names: Namespace): boolean {
    const reached = lookup.path.length > 1 ? this.#follow(lookup, names) : undefined;
    if (!reached || 'member' in reached) return true;
    this.report.addFault(lookup.span, reached);
    return false;
  }

  #follow({ path }: Tree.Lookup, { shape, frames = [] }: Namespace): Reached | Fault | undefined {
    return followLists([shape, ...frames], path, (Class) => this.view.library.shapeOf(Class));
  }

  /** Warns of an attribute without quotes that is passed as text, although it looks like the result of a method. */
  warnOfLiterals(tag: Tree.Reference | Tree.Include, names: Namespace): void {
    for (const { name, value, span } of tag.attributes) {
      if (typeof value !== 'string' || !this.report.source.text.endsWith(`=${value}`, span.end)) continue;
      const isCall = tag.kind === 'reference';
      if (isCall ? !value.startsWith('@') : value !== name) continue;
      const meant = value.replace(/^@/, '');
      const [method] = meant.split(/[.?]/);
      if (!(meant === '.' ? names.hasItem : shapeWith(names, 'outer', method, meant.includes('?')))) continue;
      const remedy = isCall
        ? `Only a partial or a component takes a result, as in {{> ${tag.name} ${name}=${value}}}. A method can get the value by itself.`
        : `To pass the result of the method, write ${name}=@${value}.`;
      const message = `${quote(name)} is given the text ${quote(value)}, and not the value of {{${meant}}}.`;
      this.report.warn(span, 'wrong-attribute', message, `${remedy} For the text, write ${name}="${value}".`);
    }
  }

  #loopInComponentHint(): string | undefined {
    const component = this.components.at(-1);
    if (!component) return undefined;
    const passed = component.attributes.map(({ value }) => value).find((value) => typeof value !== 'string');
    const list = passed?.kind === 'reference' ? passed.name : 'items';
    return `The body of a component is rendered once, on the caller's presenter, and gets no item from the component. Loop inside it: {{< ${component.view}}}{{*${list}}}…{{/${list}}}{{/${component.view}}}.`;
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

  /** `fault` with the one hint that fits best, where the name may have been meant for another presenter or a layout. */
  #explained(fault: Fault, { name, isPredicate, identifier }: Tree.Reference, names: Namespace): Fault {
    if (fault.code === 'non-public-reference') return fault;
    const { shape, namesakeHint } = names;
    const outer = shapeWith(names.enclosing, 'enclosing', name, isPredicate);
    const method = `${methodNamesFor(camelCase(name), isPredicate)[0]}()`;
    if (namesakeHint && shape) {
      const near = nearSpelling(shape, name, isPredicate);
      const otherwise = `If the two are meant to share it, add ${method} there.`;
      return { ...fault, hint: near ? `Did you mean ${quote(near)}? ${namesakeHint}` : `${namesakeHint} ${otherwise}` };
    }
    if (outer && shape && pathOfList(shape.Class)) {
      // A member of a list takes no identifier.
      const ofItem = identifier === undefined ? `\nIf the item has it too: ${fault.hint}` : '';
      const hint = `${outer.name} has it, but a block sees only its own list. Move the tag out of the block, or give the block a presenter class.${ofItem}`;
      return { ...fault, hint };
    }
    if (outer && !shape?.props.has(camelCase(name))) {
      const file = shape && this.view.library.fileOf(shape.Class);
      const remedy = shape
        ? `Give ${shape.name} a method ${method} too, and declare there the props that it needs.${file ? ` (${file})` : ''}`
        : `${fault.hint?.split('\n')[0].replace(/\.$/, '')}, and give that class a method ${method} too.`;
      return { ...fault, hint: `${outer.name} has it, but a block sees only its own presenter. ${remedy}` };
    }
    const isContent = this.view.name.startsWith('layouts/') && (name === 'body' || name === 'content');
    return isContent ? { ...fault, hint: 'A layout prints its view with {{yield}}.' } : fault;
  }
}

/** The nearest presenter that has a name, on one of the two ways out of a block. */
function shapeWith(
  names: Namespace | undefined,
  way: 'outer' | 'enclosing',
  name: string,
  isPredicate: boolean,
): Shape | undefined {
  while (names && !names.shape?.find(name, isPredicate)) names = names[way];
  return names?.shape;
}

function labelOf({ name, identifier, isPredicate, attributes }: Tree.Reference): string {
  const head = `${name}${identifier === undefined ? '' : `.${identifier}`}${isPredicate ? '?' : ''}`;
  return [head, ...attributes.map((attribute) => `${attribute.name}=${attribute.value as string}`)].join(' ');
}
