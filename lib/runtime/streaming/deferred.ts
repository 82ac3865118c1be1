import { CurlyError } from '../../errors/curly-error';
import { locate, type Site } from '../../errors/locate';
import { flatten } from '../../html/flatten';
import { Html } from '../../html/html';
import type { Output } from '../../html/output';
import { Hole, Pending, fillsIn, isBlank, settle, type Part } from '../../html/parts';
import { andThen, type MaybeAsync } from '../../values/promises';
import { RequestValue } from '../caching/holes';
import { spoil, witnesses } from '../caching/recording';
import { lateFill } from '../content/fills';
import type { Scope } from '../scope';
import type { Piece } from '../unit';
import { isWatched } from '../warn';
import { listenerFor } from '../warnings/printed';
import { nonceIn } from './policy';

/*
 * How a page is streamed.
 *
 * A deferred fragment starts where it stands, like any other part of the page. In a stream it leaves a hole that
 * `settle` does not wait for, so the view and its layouts finish around it, and the page becomes a list of bytes and such
 * holes. Wherever a hole could not be sent by itself, as in a fill or in text that code makes, `settle` does wait.
 * `pieces.ts` puts the list in the order in which it can be sent.
 */

type Whole = string | readonly Part[];

/** `sketches` are samples of the markup that will take its place. */
interface Placeholder<Body> {
  readonly sketches: readonly string[];
  readonly body: Body;
}

/** A deferred fragment of a stream. It never fails: it then has no output. */
export class Late extends RequestValue {
  readonly late = new Pending();
  placeholder: (Placeholder<Whole> & { readonly nonce: string | undefined }) | undefined = undefined;

  constructor(
    private readonly scope: Scope,
    private readonly site: Site,
  ) {
    super(scope.render);
  }

  /** The text of the fragment or its placeholder. The page has left, so a value that cannot be printed costs only this. */
  textOf(output: Whole): string {
    const { scope, site } = this;
    try {
      return flatten(output, scope.render, isWatched(scope) ? listenerFor(scope, site) : undefined);
    } catch (error) {
      return report(scope, locate(error, site));
    }
  }

  override isEmpty(): boolean {
    return this.late.parts !== undefined && isBlank(this.late.parts);
  }

  protected peek(): Html {
    return new Html([this.late]);
  }
}

/** `{{%name defer}}`. */
export function deferFragment(
  out: Output,
  scope: Scope,
  site: Site,
  body: Piece,
  placeholder?: Placeholder<Piece>,
): void {
  if (!scope.render.isStream) return printWhenThere(out, renderWhole(out, site, body));
  const recordings = witnesses(scope);
  const output = surviving(
    () => (scope.meter ? scope.meter.race(renderWhole(out, site, body)) : renderWhole(out, site, body)),
    (error) => (spoil(recordings), report(scope, locate(error, site))),
  );
  // An entry has to hold all of it.
  if (recordings.length > 0) return printWhenThere(out, output);
  const fragment = new Late(scope, site);
  void andThen(output, (whole) => fragment.late.resolve(whole));
  out.add(new Hole(fragment, 'text'));
  if (!placeholder || fragment.late.parts) return;
  const nonce = scope.render.remember(nonceIn, () => nonceIn(scope, scope.render.settings.nonce));
  const keep = (whole: Whole): string => ((fragment.placeholder = { ...placeholder, body: whole, nonce }), '');
  printWhenThere(out, andThen(renderWhole(out, site, placeholder.body), keep));
}

function renderWhole(out: Output, site: Site, body: Piece): MaybeAsync<Whole> {
  const own = out.fork();
  body(own);
  const output = own.finish();
  return andThen(settle(output, true), () => {
    const [fill] = fillsIn(output);
    if (fill) throw locate(CurlyError.of(lateFill(fill.name)), site);
    return output;
  });
}

function printWhenThere(out: Output, output: MaybeAsync<Whole>): void {
  if (output instanceof Promise) out.add(new Pending(output));
  else out.append(output);
}

function surviving(work: () => MaybeAsync<Whole>, fail: (error: unknown) => Whole): MaybeAsync<Whole> {
  try {
    const output = work();
    return output instanceof Promise ? output.catch(fail) : output;
  } catch (error) {
    return fail(error);
  }
}

/** Tells of a failure that the page goes on without, and gives what is printed in its place. */
function report(scope: Scope, error: Error): '' {
  const { render } = scope;
  if (render.isAbandoned || render.hasFailed) return '';
  if (error instanceof CurlyError && error.code === 'limit-time') render.abort(error);
  // Its other methods may still be at work, and share the signal with the fragments that go on.
  else render.remember(report, () => render.outlet?.once('close', () => render.abort(error)));
  const { onStreamError = (failure: Error) => console.error(failure) } = render.settings;
  new Promise((resolve) => resolve(onStreamError(error, scope))).catch((own: unknown) => console.error(error, own));
  return '';
}
