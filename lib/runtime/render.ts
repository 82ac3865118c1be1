import type { Response } from 'express';
import { toError } from '../errors/locate';
import type { Reader } from '../html/parts';
import type { Props } from '../presenter/props';
import { newController } from '../values/abort';
import { isThenable, watchMembers, type MaybeAsync } from '../values/promises';
import { renders } from './events';
import type { Settings } from './library';
import { Meter, needsMeter } from './meter';

/** A response, or the result of `curly.stream`. */
export interface Outlet {
  readonly destroyed: boolean;
  readonly writableEnded?: boolean;
  readonly readableEnded?: boolean;
  once(event: 'close', listener: () => void): unknown;
}

/** What a render ends with that has failed after its reader left. */
export class Abandoned extends Error {}

/** One call of `res.render`, `curly.render`, `curly.data` or a template's `render`: what all of its scopes share. */
export class Render implements Reader {
  /** How much is waiting in views that are inside themselves. */
  openRecursions = 0;
  /** Set once the render has failed, so that branches still waiting do no more work. */
  failure: Error | undefined = undefined;
  /** The caller has been told so. A part of a stream can set `failure` without this. */
  hasFailed = false;
  /** Counts for the view and its layouts together, where the engine has limits. */
  meter: Meter | undefined = undefined;
  /** For `renderSync`, which can wait for nothing. */
  isSync = false;
  /** Its page goes to a socket, so no string has to be made of it. */
  isForSocket = false;
  /** Its deferred fragments may come after the page. */
  isStream = false;
  /** What its page is sent through, where the engine itself does that. */
  outlet: Outlet | undefined = undefined;
  /** Its signal has told that the reader is gone, so whatever fails now is no news. */
  isAbandoned = false;
  private controller: AbortController | undefined = undefined;
  private abortedBy: Error | undefined = undefined;
  /** Belongs to `caching/recording.ts`. */
  recordings: object[] | undefined = undefined;
  private readOnce: Map<object, unknown> | undefined = undefined;
  private startedAt: number | undefined = undefined;
  private onAbort: Array<(reason: Error) => void> | undefined = undefined;

  constructor(
    readonly settings: Settings,
    public locals: Props,
    readonly res?: Response,
  ) {}

  get schemes(): readonly string[] {
    return this.settings.urlSchemes;
  }

  /** Made on first need, so that other renders pay nothing for it. */
  get signal(): AbortSignal {
    if (this.controller) return this.controller.signal;
    const controller = (this.controller = newController());
    const { outlet } = this;
    const leave = (): void => {
      if (outlet!.writableEnded || outlet!.readableEnded) return;
      this.isAbandoned = true;
      controller.abort();
    };
    this.whenAborted((reason) => controller.abort(reason));
    if (outlet?.destroyed) leave();
    else outlet?.once('close', leave);
    return controller.signal;
  }

  /** Fires the signals of the render. A stream goes on after this, without what was late. */
  abort(reason: Error): void {
    this.abortedBy ??= reason;
    for (const listener of this.onAbort?.splice(0) ?? []) listener(reason);
  }

  whenAborted(listener: (reason: Error) => void): void {
    if (this.abortedBy) listener(this.abortedBy);
    else (this.onAbort ??= []).push(listener);
  }

  /** Runs the whole render: publishes it, lets only real errors out, and stops its other branches when it fails. */
  run<Given, Result>(
    view: string,
    work: (render: Render, given: Given) => MaybeAsync<Result>,
    given: Given,
  ): MaybeAsync<Result> {
    this.startedAt = renders.hasSubscribers ? performance.now() : undefined;
    try {
      // What can wait for nothing uses no promise, unless it fails.
      if (!this.isSync) watchMembers(this.locals);
      const result = work(this, given);
      return typeof result === 'object' && result instanceof Promise
        ? this.whenDone(view, result)
        : this.end(view, result);
    } catch (error) {
      return this.fail(view, error);
    }
  }

  /** Runs work that is made of several layers, or of none, under the limits. */
  limit<Result>(work: () => MaybeAsync<Result>): MaybeAsync<Result> {
    const { limits } = this.settings;
    return needsMeter(limits) ? (this.meter = new Meter(limits)).race(work()) : work();
  }

  /** Each `then` of a query runs it again, or fails, so all tags of a render share one. */
  once<Value>(value: PromiseLike<Value>): Promise<Value> {
    return value instanceof Promise ? value : this.remember(value, () => Promise.resolve(value));
  }

  /** What `read` gave for this source the first time. */
  remember<Result>(source: object, read: () => Result): Result {
    this.readOnce ??= new Map();
    if (!this.readOnce.has(source)) this.readOnce.set(source, read());
    return this.readOnce.get(source) as Result;
  }

  /** `Promise.all`, with each read once. */
  all(values: readonly unknown[]): Promise<unknown[]> {
    return Promise.all(values.map((value) => (isThenable(value) ? this.once(value) : value)));
  }

  /** Fails the render, and lets go of all that others may be waiting for. */
  stop(error: Error): Error {
    this.failure = error;
    this.abort(error);
    watchMembers(this.locals, 1);
    return error;
  }

  private whenDone<Result>(view: string, result: Promise<Result>): Promise<Result> {
    watchMembers(this.locals, 1);
    return result.then(
      (value) => this.end(view, value),
      (error: unknown) => this.fail(view, error),
    );
  }

  private fail(view: string, thrown: unknown): never {
    this.hasFailed = true;
    // Its cached fragments go on, since others may wait for them.
    if (this.isAbandoned) throw this.end(view, new Abandoned('The client has left.', { cause: thrown }));
    throw this.end(view, this.stop(toError(thrown)));
  }

  private end<Result>(view: string, result: Result): Result {
    const { startedAt, failure: error } = this;
    if (startedAt !== undefined)
      renders.publish({ view, durationMs: performance.now() - startedAt, ...(error && { error }) });
    return result;
  }
}
