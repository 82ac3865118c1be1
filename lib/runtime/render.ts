import type { Response } from 'express';
import { toError } from '../errors/locate';
import type { Reader } from '../html/parts';
import type { Props } from '../presenter/props';
import type { MaybeAsync } from '../values/promises';
import { renders } from './events';
import type { Settings } from './library';

/** One call of `res.render`, `curly.render`, `curly.data` or a template's `render`: what all of its scopes share. */
export class Render implements Reader {
  /** How much is waiting in views that are inside themselves. */
  openRecursions = 0;
  /** Set once the render has failed, so that branches still waiting do no more work. */
  failure: Error | undefined = undefined;
  /** Belongs to `caching/recording.ts`. */
  recordings: object[] | undefined = undefined;

  private startedAt: number | undefined = undefined;

  constructor(
    readonly settings: Settings,
    readonly locals: Props,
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
      const result = work(this, given);
      return typeof result === 'object' && result instanceof Promise
        ? this.whenDone(view, result)
        : this.end(view, result);
    } catch (error) {
      return this.fail(view, error);
    }
  }

  private whenDone<Result>(view: string, result: Promise<Result>): Promise<Result> {
    return result.then(
      (value) => this.end(view, value),
      (error: unknown) => this.fail(view, error),
    );
  }

  private fail(view: string, thrown: unknown): never {
    throw this.end(view, (this.failure = toError(thrown)));
  }

  private end<Result>(view: string, result: Result): Result {
    const { startedAt, failure: error } = this;
    if (startedAt !== undefined)
      renders.publish({ view, durationMs: performance.now() - startedAt, ...(error && { error }) });
    return result;
  }
}
