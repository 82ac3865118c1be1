import type { Presenter } from '../../presenter/presenter';
import type { Recording } from '../caching/recording';
import type { Scope } from '../scope';

/** What Mustache puts before the lines of the partial that is being rendered. */
export interface Indent {
  readonly first: string;
  readonly rest: string;
}

/** One of what Mustache calls contexts, on top of those around it. */
export class Frame {
  /** The value, if its prototype is our own `Object.prototype`. Generated code reads its own properties directly. */
  readonly data: Record<string, unknown> | undefined;

  constructor(
    readonly value: unknown,
    readonly parent: Frame | undefined,
    readonly indent: Indent | undefined = parent?.indent,
    /** Set where the value is a presenter whose output may be cached. */
    readonly recording?: Recording,
    /** The name of the parent whose presenter the value is. Overrides look past it. */
    readonly ofParent?: string,
  ) {
    this.data = isPlainObject(value) ? value : undefined;
  }
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** The first frame of a Mustache view: its presenter, else its caller's frames, else the data that it was given. */
export function rootFrame(scope: Scope, presenter: Presenter | undefined, given: Frame | undefined): Frame {
  const { boundProps, inherited, name } = scope.view;
  if (inherited && (presenter ?? boundProps))
    return new Frame(presenter ?? boundProps, given, undefined, undefined, name);
  if (presenter) return new Frame(presenter, undefined, given?.indent);
  const outer = boundProps ? new Frame(boundProps, given) : given;
  return outer && Object.keys(scope.values).length === 0 ? outer : new Frame(scope.values, outer);
}

/** The frames to hand to a partial. */
export function framesFor(
  frame: Frame | undefined,
  text: string | undefined,
  skipsFirstLine: boolean,
): Frame | undefined {
  if (!frame || (text === undefined && !frame.indent)) return frame;
  const rest = (frame.indent?.rest ?? '') + text;
  return Object.assign(new Frame(frame.value, frame.parent, undefined, frame.recording, frame.ofParent), {
    indent: text === undefined ? undefined : { first: skipsFirstLine ? '' : rest, rest },
  });
}

/** What a Mustache partial sees when a template of another syntax includes it: the presenter, or else the item. */
export function framesOfCaller(scope: Scope, presenter: Presenter | undefined, item: unknown): Frame | undefined {
  const nearest = presenter ?? scope.handDown('parentPresenter');
  const { rendersLocals } = scope.view.library.settings;
  const outer = nearest || rendersLocals ? new Frame(nearest ?? scope.locals, undefined) : undefined;
  return presenter || item === undefined ? outer : new Frame(item, outer);
}
