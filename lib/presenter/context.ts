import type { Request, Response } from 'express';
import { CurlyError } from '../errors/curly-error';
import { kindOf, quote } from '../errors/diagnostic';
import { Html } from '../html/html';
import type { Fill } from '../html/parts';
import { markupOf, written } from '../html/write';
import { newController } from '../values/abort';
import { abandoningOnFailure, isThenable } from '../values/promises';
import type { Untyped } from './props';
import { explainWipedField } from './wiped-fields';

/** The engine's `helpers`. Add members to this interface with `declare module 'express-curly'` to type them. */
export interface Helpers {
  [name: string]: Untyped;
}

/** What a presenter knows of the render that it is part of. */
export interface PresenterContext {
  readonly locals: Readonly<Record<string, Untyped>>;
  readonly helpers: Helpers;
  /** Under `install`, in a render for a request. */
  readonly req?: Request;
  readonly res?: Response;
  /** Fires when the render fails or runs out of time, and when the client leaves. Hand it to `fetch` or to a query. */
  readonly signal: AbortSignal;
  /** Prints a local of the current request, even from a cached fragment. The value is never stored. */
  live(name: string): Html;
}

/** The side of a context that the base class calls on. */
export interface FullContext extends PresenterContext {
  renderView(caller: object, view: unknown, props: object): Html;
  yieldContent(name: string | undefined): Html | undefined;
  fill(fill: Fill): void;
}

/** What `contentFor` keeps. Text stays text, so that it can still be escaped for any place. */
export function toFills(name: unknown, content: unknown): Fill[] {
  const isNamed = typeof name === 'string' && name !== '';
  if (isNamed && typeof content === 'string') return [{ name, forComponent: false, value: content }];
  return abandoningOnFailure(content, () => {
    if (isNamed) return membersOf(content).map((member) => toFill(name, member));
    throw new CurlyError('invalid-value', `contentFor was given ${kindOf(name)} as the name of a block.`, {
      hint: "Write this.contentFor('title', content).",
    });
  });
}

function membersOf(content: unknown): unknown[] {
  return Array.isArray(content) ? content.flatMap(membersOf) : [content];
}

function toFill(name: string, content: unknown): Fill {
  const subject = `contentFor(${quote(name)})`;
  const keep = (known: unknown): string | Html => {
    if (known instanceof Html) return known;
    const isText = membersOf(known).every((member) => typeof member !== 'object' || member === null);
    return isText ? (written(known, 'none', subject) as string) : markupOf(known, subject);
  };
  if (!isThenable(content)) return { name, forComponent: false, value: keep(content) };
  const settled: Promise<unknown> = Promise.resolve(content).then((known) => (fill.value = keep(known)));
  const fill = { name, forComponent: false, value: markupOf(settled, subject) as string | Html };
  return fill;
}

/** A field with no value, such as `props!: Props`, wipes out what the base class has set. This puts it back. */
export function construct<Made extends { props: object; context: PresenterContext }, Given extends object>(
  Class: new (props: Given, context: never, isReady: true) => Made,
  props: Given,
  context: FullContext,
): Made {
  let presenter: Made;
  try {
    presenter = new Class(props, context as never, true);
  } catch (error) {
    throw explainWipedField(Class, error);
  }
  giveContext(presenter, context).props ??= props;
  return presenter;
}

/** For a presenter that was made without this context, or whose constructor did not pass it to `super`. */
export function giveContext<Given extends { props: object; context: PresenterContext }>(
  presenter: Given,
  context: FullContext,
): Given {
  const earlier = presenter.context;
  if (earlier === context) return presenter;
  presenter.context = context;
  if (!(earlier instanceof LoneContext)) return presenter;
  presenter.props ??= earlier.props;
  for (const fill of earlier.fills) context.fill(fill);
  return presenter;
}

/** The context of a presenter that was made with `new`, as in a unit test. */
export class LoneContext implements FullContext {
  static made = 0;
  readonly locals: Readonly<Record<string, unknown>> = {};
  readonly helpers: Helpers = {};
  readonly fills: Fill[] = [];
  /** Tells whether its presenter was made before or after some moment. */
  readonly serial = ++LoneContext.made;

  #signal: AbortSignal | undefined;

  constructor(
    given: Partial<PresenterContext> = {},
    readonly props: object = {},
  ) {
    Object.assign(this, Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)));
  }

  get signal(): AbortSignal {
    return (this.#signal ??= newController().signal);
  }

  set signal(given: AbortSignal) {
    this.#signal = given;
  }

  live(name: string): Html {
    return markupOf(this.locals[name], `The local ${quote(name)}`);
  }

  renderView(_caller: object, _view: unknown, _props: object): Html {
    throw new CurlyError('missing-view', 'this.render needs an engine, and this presenter was made without one.', {
      hint: 'Build it with buildPresenter from express-curly/testing, or render its view.',
    });
  }

  yieldContent(name: string | undefined): Html | undefined {
    const values = this.fills.filter((fill) => fill.name === name).map(({ value }) => value);
    return values.length > 0 ? markupOf(values, 'A content block') : undefined;
  }

  fill(fill: Fill): void {
    this.fills.push(fill);
  }
}
