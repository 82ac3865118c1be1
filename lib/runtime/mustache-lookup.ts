import { types } from 'node:util';
import { CurlyError } from '../errors/curly-error';
import { kindOf, quote } from '../errors/diagnostic';
import { isMap } from '../html/builders';
import { Html } from '../html/html';
import { isThenable, type Part } from '../html/parts';
import { planCall } from '../presenter/call';
import { Presenter, type PresenterClass } from '../presenter/presenter';
import { notExposed, unknownReference } from '../presenter/reference-faults';
import type { Member, Shape } from '../presenter/shape';
import { callMember } from './blocks';
import { startPresenter } from './enter';
import { andThen } from './maybe-async';
import { Scope } from './scope';

/** What Mustache puts before the lines of the partial that is being rendered. */
export interface Indent {
  readonly first: string;
  readonly rest: string;
}

/** One of Mustache's contexts, on top of those around it. */
export class Frame {
  /** The value, if it is a plain object. Generated code reads its own properties directly. */
  readonly data: Record<string, unknown> | undefined;

  constructor(
    readonly value: unknown,
    readonly parent: Frame | undefined,
    readonly indent: Indent | undefined = parent?.indent,
  ) {
    this.data = isMap(value) ? value : undefined;
  }
}

/** The first context of a Mustache view: its presenter, else its caller's contexts, else the data that it was given. */
export function rootFrame(scope: Scope, presenter: Presenter | undefined, given: Frame | undefined): Frame {
  if (presenter) return new Frame(presenter, undefined, given?.indent);
  const { boundProps } = scope.view;
  const outer = boundProps ? new Frame(boundProps, given) : given;
  return outer && Object.keys(scope.values).length === 0 ? outer : new Frame(scope.values, outer);
}

/** The contexts to hand to a partial. */
export function framesFor(
  frame: Frame | undefined,
  text: string | undefined,
  skipsFirstLine: boolean,
): Frame | undefined {
  if (!frame || (text === undefined && !frame.indent)) return frame;
  const rest = (frame.indent?.rest ?? '') + text;
  return Object.assign(new Frame(frame.value, frame.parent), {
    indent: text === undefined ? undefined : { first: skipsFirstLine ? '' : rest, rest },
  });
}

/** The innermost context that has the name. A name that is missing where only presenters could have it is an error. */
export function frameWith(scope: Scope, top: Frame, name: string): Frame | undefined {
  let hasData = false;
  let innermost: Shape | undefined;
  for (let frame: Frame | undefined = top; frame; frame = frame.parent) {
    const { value, data } = frame;
    if (data ? Object.hasOwn(data, name) : hasName(scope, value, name)) return frame;
    if (data) hasData = true;
    else if (value instanceof Presenter) innermost ??= shapeOf(scope, value);
  }
  if (innermost && !hasData) throw CurlyError.of(unknownReference(innermost, ...spelled(name)));
  return undefined;
}

/** The value of a name, or a promise of it. */
export function lookUp(parts: Part[], scope: Scope, top: Frame, name: string): unknown {
  const frame = frameWith(scope, top, name);
  return frame && readName(parts, scope, frame.value, name, top.value);
}

/** Follows the rest of a dotted name. */
export function walk(parts: Part[], scope: Scope, value: unknown, path: readonly string[]): unknown {
  for (const [index, name] of path.entries()) {
    if (isThenable(value)) return value.then((known) => walk(parts, scope, known, path.slice(index)));
    if (value instanceof Presenter) {
      const presenter = value;
      const shape = shapeOf(scope, presenter);
      const started = presenter.context instanceof Scope || startPresenter(parts, scope.forBlock({}, presenter), shape);
      value = andThen(started, () => readName(parts, scope, presenter, name));
    } else if (typeof value === 'string') value = name === 'length' ? value.length : undefined;
    else value = hasName(scope, value, name) ? readName(parts, scope, value, name) : undefined;
  }
  return value;
}

export function shapeOf(scope: Scope, presenter: Presenter): Shape {
  const { host } = scope.view;
  const shape = host.shapeOf(presenter.constructor as PresenterClass);
  if (host.settings.untrusted && !shape.statics.exposes) throw CurlyError.of(notExposed(shape));
  return shape;
}

function spelled(name: string): [name: string, isPredicate: boolean] {
  return name.endsWith('?') ? [name.slice(0, -1), true] : [name, false];
}

function memberOf(shape: Shape, name: string): Member | undefined {
  return shape.members.get(name) ?? shape.find(...spelled(name));
}

function hasName(scope: Scope, value: unknown, name: string): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (value instanceof Presenter) return memberOf(shapeOf(scope, value), name) !== undefined;
  if (isMap(value) || Array.isArray(value)) return Object.hasOwn(value, name);
  // These are values to print or to test, so a section over one only passes names on.
  if (value instanceof Html || types.isDate(value)) return false;
  throw new CurlyError(
    'invalid-value',
    `${quote(name)} was looked up in ${kindOf(value)}, which a template may not see into.`,
    {
      hint: 'Wrap it in a presenter, or pass a plain object with the fields that the template needs.',
    },
  );
}

/** A function in plain data is called on `self`, which in mustache.js is the innermost context. */
function readName(parts: Part[], scope: Scope, holder: unknown, name: string, self = holder): unknown {
  scope.stage.meter?.step();
  if (!(holder instanceof Presenter)) {
    const value = (holder as Record<string, unknown>)[name];
    return typeof value === 'function' ? value.call(self) : value;
  }
  const shape = shapeOf(scope, holder);
  const member = memberOf(shape, name);
  if (!member) throw CurlyError.of(unknownReference(shape, ...spelled(name)));
  const plan = planCall(shape, member, scope.helpers, {
    name,
    identifier: undefined,
    attributes: [],
    isContext: false,
  });
  if ('faults' in plan) throw CurlyError.of(plan.faults[0]);
  return callMember(parts, scope, holder, shape, member, plan.args);
}

/** What a Mustache partial sees when a template of another syntax includes it: the presenter, or else the item. */
export function framesOfCaller(scope: Scope, presenter: Presenter | undefined, item: unknown): Frame | undefined {
  const nearest = presenter ?? scope.handDown('parentPresenter');
  const { rendersLocals } = scope.view.host.settings;
  const outer = nearest || rendersLocals ? new Frame(nearest ?? scope.locals, undefined) : undefined;
  return presenter || item === undefined ? outer : new Frame(item, outer);
}
