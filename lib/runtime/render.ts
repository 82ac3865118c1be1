import type { Response } from 'express';
import { toError } from '../errors/locate';
import type { Reader } from '../html/parts';
import type { Props } from '../presenter/props';
import { isThenable, watchMembers, type MaybeAsync } from '../values/promises';
import { renders } from './events';
import type { Settings } from './library';
import { Meter, needsMeter } from './meter';

/** One call of `res.render`, `curly.render`, `curly.data` or a template's `render`: what all of its scopes share. */
export class Render implements Reader {
  /** How much is waiting in views that are inside themselves. */
  openRecursions = 0;
  /** Set once the render has failed, so that branches still waiting do no more work. */
  failure: Error | undefined = undefined;
  /** Counts for the view and its layouts together, where the engine has limits. */
  meter: Meter | undefined = undefined;
  /** For `renderSync`, which can wait for nothing. */
  isSync = false;
  /** Its page goes to a socket, so no string has to be made of it. */
  isForSocket = false;
  /** Belongs to `caching/recording.ts`. */
  recordings: object[] | undefined = undefined;
  private readOnce: Map<object, unknown> | undefined = undefined;
  private startedAt: number | undefined = undefined;
  private onFailure: Array<() => void> | undefined = undefined;

  constructor(
    readonly settings: Settings,
    public locals: Props,
    readonly res?: Response,
  ) {}

  get schemes(): readonly string[] {
    return this.settings.urlSchemes;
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

  whenFailed(listener: () => void): void {
    if (this.failure) listener();
    else (this.onFailure ??= []).push(listener);
  }

  /** Fails the render, and lets go of all that others may be waiting for. */
  stop(error: Error): Error {
    this.failure = error;
    watchMembers(this.locals, 1);
    for (const listener of this.onFailure?.splice(0) ?? []) listener();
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
    throw this.end(view, this.stop(toError(thrown)));
  }

  private end<Result>(view: string, result: Result): Result {
    const { startedAt, failure: error } = this;
    if (startedAt !== undefined)
      renders.publish({ view, durationMs: performance.now() - startedAt, ...(error && { error }) });
    return result;
  }
}
