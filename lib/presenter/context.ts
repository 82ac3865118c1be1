import type { Request, Response } from 'express';
import { CurlyError } from '../errors/curly-error';
import { kindOf, quote } from '../errors/diagnostic';
import { Html, toHtml, write } from '../html/html';
import type { Part } from '../html/parts';
import type { Untyped } from './props';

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
  /** Prints a local of the current request, even from a cached fragment. The value is never stored. */
  live(name: string): Html;
}

/** The side of a context that the base class calls on. */
export abstract class HostContext implements PresenterContext {
  abstract readonly locals: Readonly<Record<string, unknown>>;
  abstract readonly helpers: Helpers;
  abstract live(name: string): Html;
  abstract renderView(caller: object, view: unknown, props: object): Html;
  abstract yieldContent(name: string | undefined): Html | undefined;
  abstract fill(name: string, content: string | Html): void;
}

/** What `contentFor` keeps. A string stays one, so that it can still be escaped for any place. */
export function toContent(name: unknown, content: unknown): string | Html {
  if (typeof name !== 'string' || name === '') {
    throw new CurlyError('invalid-value', `contentFor was given ${kindOf(name)} as the name of a block.`, {
      hint: "Write this.contentFor('title', content).",
    });
  }
  if (typeof content === 'string' || content instanceof Html) return content;
  const parts: Part[] = [];
  return toHtml(parts, write('', parts, content, 'text', `contentFor(${quote(name)})`));
}

/** The context of a presenter that was made with `new`, as in a unit test. */
export class LoneContext extends HostContext {
  readonly locals: Readonly<Record<string, unknown>> = {};
  readonly helpers: Helpers = {};
  readonly blocks = new Map<string, Array<string | Html>>();

  constructor(given: Partial<PresenterContext> = {}) {
    super();
    Object.assign(this, Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)));
  }

  live(name: string): Html {
    return this.#markup(this.locals[name], `The local ${quote(name)}`);
  }

  renderView(_caller: object, _view: unknown, _props: object): Html {
    throw new CurlyError('missing-view', 'this.render needs an engine, and this presenter was made without one.', {
      hint: 'Build it with buildPresenter from express-curly/testing, or render its view.',
    });
  }

  yieldContent(name: string | undefined): Html | undefined {
    const content = name === undefined ? undefined : this.blocks.get(name);
    return content && this.#markup(content, 'A content block');
  }

  fill(name: string, content: string | Html): void {
    this.blocks.set(name, [...(this.blocks.get(name) ?? []), content]);
  }

  #markup(value: unknown, subject: string): Html {
    const parts: Part[] = [];
    return toHtml(parts, write('', parts, value, 'text', subject));
  }
}
