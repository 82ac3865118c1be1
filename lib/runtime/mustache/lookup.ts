import { types } from 'node:util';
import { CurlyError } from '../../errors/curly-error';
import { kindOf, quote, type Fault } from '../../errors/diagnostic';
import { Html } from '../../html/html';
import type { Output } from '../../html/output';
import { Presenter, type PresenterClass } from '../../presenter/presenter';
import { planCall } from '../../presenter/reflection/call';
import { notExposed, unknownReference } from '../../presenter/reflection/reference-faults';
import type { Shape } from '../../presenter/reflection/shape';
import { isMap } from '../../values/is-map';
import { andThen, isThenable } from '../../values/promises';
import { noteCode } from '../caching/recording';
import { callMember, type PlannedCall } from '../output/calls';
import { isLive, openLive } from '../output/conditions';
import { printerFor } from '../printers';
import type { Scope } from '../scope';
import { adoptionIn, noteUse, startAdopted } from './adopt';
import type { Frame } from './frames';

/** The innermost frame that has the name. A name that is missing where only presenters could have it is an error. */
export function frameWith(scope: Scope, top: Frame, name: string, skips?: readonly string[]): Frame | undefined {
  let hasData = false;
  let innermost: Shape | undefined;
  for (let frame: Frame | undefined = top; frame; frame = frame.parent) {
    const { value, data, ofParent } = frame;
    if (ofParent !== undefined && skips?.includes(ofParent)) continue;
    if (data ? Object.hasOwn(data, name) : hasName(scope, value, name)) return frame;
    // The key of a presenter does not reach the frames around it.
    if (frame.recording) frame.recording.isSpoiled = true;
    if (data || isMap(value)) hasData = true;
    else if (value instanceof Presenter) innermost ??= shapeOf(scope, value);
  }
  if (innermost && !hasData) throw CurlyError.of(unknownReference(innermost, ...spelled(name)));
  return undefined;
}

/** The value of a name, or a promise of it. */
export function lookUp(out: Output, scope: Scope, top: Frame, name: string, skips?: readonly string[]): unknown {
  const frame = frameWith(scope, top, name, skips);
  return frame && readName(out, scope, frame.value, name, top.value);
}

/** Follows the rest of a dotted name. */
export function walk(out: Output, scope: Scope, value: unknown, path: readonly string[]): unknown {
  for (let index = 0; index < path.length; index++) {
    const name = path[index];
    if (isLive(value)) value = openLive(out, scope, value);
    if (isThenable(value)) return scope.render.once(value).then((known) => walk(out, scope, known, path.slice(index)));
    if (value instanceof Presenter) {
      const presenter = value;
      const shape = shapeOf(scope, presenter);
      noteCode(scope, null, () => shape.digest);
      noteUse(scope, presenter, shape);
      const started = adoptionIn(scope, presenter)?.setUp ?? startAdopted(out, scope.forPresenter(presenter), shape);
      value = andThen<unknown, unknown>(started, () => readName(out, scope, presenter, name));
    } else if (typeof value === 'string') value = name === 'length' ? value.length : undefined;
    else value = hasName(scope, value, name) ? readName(out, scope, value, name) : undefined;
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

/** A call, or why the member cannot be called with nothing. */
type Meaning = PlannedCall | Fault;

const calls = new WeakMap<Shape, Map<string, Meaning | undefined>>();

/** What a name means on a presenter, worked out once. */
function callFor(scope: Scope, presenter: Presenter, name: string): Meaning | undefined {
  const shape = shapeOf(scope, presenter);
  let known = calls.get(shape);
  if (!known) calls.set(shape, (known = new Map()));
  let call = known.get(name);
  if (call || known.has(name)) return call;
  const member = shape.members.get(name) ?? shape.find(...spelled(name));
  if (member) {
    const plan = planCall(shape, member, scope.helpers, {
      name,
      identifier: undefined,
      attributes: [],
      isContext: false,
    });
    call = 'args' in plan ? { shape, member, args: plan.args } : plan.faults[0];
  }
  known.set(name, call);
  return call;
}

function hasName(scope: Scope, value: unknown, name: string): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (value instanceof Presenter) return callFor(scope, value, name) !== undefined;
  if (isMap(value) || Array.isArray(value)) return Object.hasOwn(value, name);
  // These are values to print or to test, so a section over one only passes names on.
  if (value instanceof Html || value instanceof URL || types.isDate(value) || printerFor(scope, value)) return false;
  throw new CurlyError(
    'invalid-value',
    `${quote(name)} was looked up in ${kindOf(value)}, which a template may not see into.`,
    {
      hint: 'Wrap it in a presenter, or pass a plain object with the fields that the template needs.',
    },
  );
}

/** A function in plain data is called on `self`, which in mustache.js is the innermost frame. */
function readName(out: Output, scope: Scope, holder: unknown, name: string, self = holder): unknown {
  scope.meter?.step();
  if (!(holder instanceof Presenter)) {
    const value = (holder as Record<string, unknown>)[name];
    return typeof value === 'function' ? value.call(self) : value;
  }
  const call = callFor(scope, holder, name) ?? unknownReference(shapeOf(scope, holder), ...spelled(name));
  if ('code' in call) throw CurlyError.of(call);
  return callMember(out, scope, holder, call);
}
