import { locate } from '../../errors/locate';
import { flatten, flattenForSocket, type PageText } from '../../html/flatten';
import { Html } from '../../html/html';
import { Output } from '../../html/output';
import { Hole, fillsIn, partsOf, settle, type Part } from '../../html/parts';
import { Utf8 } from '../../html/utf8';
import type { Presenter } from '../../presenter/presenter';
import { andThen, type MaybeAsync } from '../../values/promises';
import { fillsOf } from '../content/fills';
import { PageContent } from '../content/page-content';
import type { Slots } from '../content/wrapped';
import { PLACE_OF_FORMAT, type Format, type RuntimeView } from '../library';
import { tooDeep } from '../limits';
import { sizeOf } from '../meter';
import type { Render } from '../render';
import type { Scope } from '../scope';
import type { Unit } from '../unit';
import { isWatched } from '../warn';
import { listenerFor, tellIfAppended } from '../warnings/printed';
import { Context } from './context';
import { enterView } from './partials';

/** A finished view, or a finished layout around one. */
export interface Layer {
  /** It is bytes only in a render for a socket. */
  readonly text: PageText;
  readonly format: Format;
  readonly slots: Slots;
  readonly presenter: Presenter | undefined;
  readonly depth: number;
}

/** A scope for a view at the top of a render, which yields `inner`. */
export function rootScope(render: Render, view: RuntimeView, inner?: Layer): Scope {
  const depth = (inner?.depth ?? 0) + 1;
  const { limits } = view.library.settings;
  if (depth > limits.renderDepth) throw tooDeep(limits, view.name);
  const scope = new Context(render, undefined, view, render.locals, depth);
  if (inner)
    scope.ownContent = new PageContent(
      view.format,
      new Html(inner.text instanceof Utf8 ? [inner.text] : inner.text, PLACE_OF_FORMAT[view.format]),
      inner.slots,
    );
  scope.site = view.site;
  return scope;
}

/** Renders a view, around `inner` if it is a layout. */
export function renderLayer(render: Render, view: RuntimeView, unit: Unit, inner?: Layer): MaybeAsync<Layer> {
  const scope = rootScope(render, view, inner);
  return andThen(renderRoot(scope, unit), (text) => {
    const { closed, slots } = scope.content as PageContent;
    return { text, format: view.format, slots: closed ?? slots, presenter: scope.presenter, depth: scope.depth };
  });
}

/** The text of the view of a root scope. */
export function renderRoot(scope: Scope, unit: Unit): MaybeAsync<PageText> {
  const out = new Output(scope.render.schemes, scope.render.isForSocket);
  try {
    enterView(out, scope, unit);
  } catch (error) {
    throw locate(error, scope.site);
  }
  const output = out.finish();
  return typeof output === 'string' && !scope.fills && !scope.meter ? output : finishWhenSettled(scope, output);
}

function finishWhenSettled(scope: Scope, output: string | readonly Part[]): MaybeAsync<PageText> {
  const parts = [...partsOf(output), fillsOf(scope)];
  return settle(parts)?.then(() => finish(scope, parts)) ?? finish(scope, parts);
}

function finish(scope: Scope, parts: readonly Part[]): PageText {
  const { content, render, meter } = scope;
  // No tag has printed what a hit or `contentFor` gave.
  const onDoubt = isWatched(scope)
    ? listenerFor(scope, { ...scope.site!, subject: `A presenter of ${scope.view.name}` })
    : undefined;
  (content as PageContent).close(fillsIn(parts), render, onDoubt);
  const text = (render.isForSocket ? flattenForSocket : flatten)(parts, render, onDoubt);
  if (onDoubt)
    tellIfAppended(
      scope,
      [text]
        .flat()
        .filter((one) => !(one instanceof Hole))
        .join(''),
    );
  meter?.endLayer(sizeOf(text));
  return text;
}
