import { types } from 'node:util';
import { CurlyError } from '../../errors/curly-error';
import { kindOf, quote } from '../../errors/diagnostic';
import { Html } from '../../html/html';
import type { Part } from '../../html/parts';
import { Presenter, type PresenterClass } from '../../presenter/presenter';
import { planCall, type Plan } from '../../presenter/reflection/call';
import { notExposed, unknownReference } from '../../presenter/reflection/reference-faults';
import type { Member, Shape } from '../../presenter/reflection/shape';
import { isMap } from '../../values/is-map';
import { andThen, isThenable } from '../../values/promises';
import { callMember } from '../blocks';
import { digestOfShape, type Capture } from '../caching/recording';
import { startPresenter } from '../enter';
import type { Scope } from '../scope';
import { adoptionIn, noteUse } from './adopt';

/** What Mustache puts before the lines of the partial that is being rendered. */
export interface Indent {
  readonly first: string;
  readonly rest: string;
}

/** One of Mustache's contexts, on top of those around it. */
export class Frame {
  /** The value, if its prototype is our own `Object.prototype`. Generated code reads its own properties directly. */
  readonly data: Record<string, unknown> | undefined;

  constructor(
    readonly value: unknown,
    readonly parent: Frame | undefined,
    readonly indent: Indent | undefined = parent?.indent,
    /** Set where the value is a presenter whose output may be cached. */
    readonly capture?: Capture,
  ) {
    this.data = isPlainObject(value) ? value : undefined;
  }
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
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
  return Object.assign(new Frame(frame.value, frame.parent, undefined, frame.capture), {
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
    // The key of a presenter does not reach the contexts around it.
    const { capture } = frame;
    capture?.forbidStoring((one) => one === capture);
    if (data || isMap(value)) hasData = true;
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
  for (let index = 0; index < path.length; index++) {
    const name = path[index];
    if (isThenable(value)) return value.then((known) => walk(parts, scope, known, path.slice(index)));
    if (value instanceof Presenter) {
      const presenter = value;
      const shape = shapeOf(scope, presenter);
      scope.stage.capture?.reach(null, digestOfShape(shape), scope.view.library);
      noteUse(scope, presenter, shape);
      const started =
        adoptionIn(scope, presenter)?.setUp ?? startPresenter(parts, scope.forBlock({}, presenter), shape);
      value = andThen<unknown, unknown>(started, () => readName(parts, scope, presenter, name));
    } else if (typeof value === 'string') value = name === 'length' ? value.length : undefined;
    else value = hasName(scope, value, name) ? readName(parts, scope, value, name) : undefined;
  }
  return value;
}

export function shapeOf(scope: Scope, presenter: Presenter): Shape {
  const { library } = scope.view;
  const shape = library.shapeOf(presenter.constructor as PresenterClass);
  if (library.settings.untrusted && !shape.statics.exposes) throw CurlyError.of(notExposed(shape));
  return shape;
}

function spelled(name: string): [name: string, isPredicate: boolean] {
  return name.endsWith('?') ? [name.slice(0, -1), true] : [name, false];
}

interface Call {
  readonly member: Member;
  readonly plan: Plan;
}

const calls = new WeakMap<Shape, Map<string, Call | undefined>>();

/** What a name means on a presenter, worked out once. */
function callFor(scope: Scope, presenter: Presenter, name: string): Call | undefined {
  const shape = shapeOf(scope, presenter);
  let known = calls.get(shape);
  if (!known) calls.set(shape, (known = new Map()));
  let call = known.get(name);
  if (call || known.has(name)) return call;
  const member = shape.members.get(name) ?? shape.find(...spelled(name));
  if (member)
    call = {
      member,
      plan: planCall(shape, member, scope.helpers, { name, identifier: undefined, attributes: [], isContext: false }),
    };
  known.set(name, call);
  return call;
}

function hasName(scope: Scope, value: unknown, name: string): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (value instanceof Presenter) return callFor(scope, value, name) !== undefined;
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
  const call = callFor(scope, holder, name);
  if (!call) throw CurlyError.of(unknownReference(shape, ...spelled(name)));
  const { member, plan } = call;
  if ('faults' in plan) throw CurlyError.of(plan.faults[0]);
  return callMember(parts, scope, holder, shape, member, plan.args);
}

/** What a Mustache partial sees when a template of another syntax includes it: the presenter, or else the item. */
export function framesOfCaller(scope: Scope, presenter: Presenter | undefined, item: unknown): Frame | undefined {
  const nearest = presenter ?? scope.handDown('parentPresenter');
  const { rendersLocals } = scope.view.library.settings;
  const outer = nearest || rendersLocals ? new Frame(nearest ?? scope.locals, undefined) : undefined;
  return presenter || item === undefined ? outer : new Frame(item, outer);
}
