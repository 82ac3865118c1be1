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
    const startedAt = renders.hasSubscribers ? performance.now() : undefined;
    let result: MaybeAsync<Result>;
    try {
      result = work(this, given);
    } catch (error) {
      throw this.fail(view, startedAt, error);
    }
    if (typeof result === 'object' && result instanceof Promise) return this.whenDone(view, startedAt, result);
    return succeed(view, startedAt, result);
  }

  private whenDone<Result>(view: string, startedAt: number | undefined, result: Promise<Result>): Promise<Result> {
    return result.then(
      (value) => succeed(view, startedAt, value),
      (error: unknown) => Promise.reject(this.fail(view, startedAt, error)),
    );
  }

  private fail(view: string, startedAt: number | undefined, thrown: unknown): Error {
    const error = (this.failure = toError(thrown));
    if (startedAt !== undefined) renders.publish({ view, durationMs: performance.now() - startedAt, error });
    return error;
  }
}

function succeed<Result>(view: string, startedAt: number | undefined, result: Result): Result {
  if (startedAt !== undefined) renders.publish({ view, durationMs: performance.now() - startedAt });
  return result;
}
