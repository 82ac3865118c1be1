import { locate } from '../../errors/locate';
import { Html, flatten } from '../../html/html';
import { Fills, fillsIn, settle, type Part } from '../../html/parts';
import type { Presenter } from '../../presenter/presenter';
import { andThen, type MaybeAsync } from '../../values/promises';
import type { Blocks } from '../content/content';
import { PLACE_OF_FORMAT, type RuntimeView, type Unit } from '../contracts';
import { checkDepth } from '../recursion';
import { Scope, pageStage, type Render } from '../scope';
import { enterView } from './partials';

/** A finished view, or a finished layout around one. */
export interface Layer {
  readonly text: string;
  readonly blocks: Blocks;
  readonly presenter: Presenter | undefined;
  readonly depth: number;
}

/** A scope for a view at the top of a render, which yields `inner`. */
export function rootScope(render: Render, view: RuntimeView, inner?: Layer): Scope {
  const depth = (inner?.depth ?? 0) + 1;
  checkDepth(depth, view);
  const body = inner && new Html(inner.text, PLACE_OF_FORMAT[view.format]);
  return new Scope(pageStage(render, view, body, inner?.blocks), undefined, render.locals, view, depth);
}

/** Renders a view to text, around `inner` if it is a layout. */
export function renderLayer(render: Render, view: RuntimeView, unit: Unit, inner?: Layer): MaybeAsync<Layer> {
  const scope = rootScope(render, view, inner);
  return andThen(renderRoot(scope, unit), (text) => {
    const { finalBlocks, blocks } = scope.stage.content;
    return { text, blocks: finalBlocks ?? blocks, presenter: scope.presenter, depth: scope.depth };
  });
}

/** The text of the view of a root scope. */
export function renderRoot(scope: Scope, unit: Unit): MaybeAsync<string> {
  const parts: Part[] = [];
  let tail: string;
  try {
    tail = enterView('', parts, scope, unit, undefined, scope.view.site);
  } catch (error) {
    throw locate(error, scope.view.site);
  }
  return finishRoot(scope, parts, tail);
}

/** The text of a root scope whose template has run. */
export function finishRoot(scope: Scope, parts: Part[], tail: string): MaybeAsync<string> {
  const stage = scope.stageIfMade;
  if (parts.every(isUnfilled) && (!stage || (isUnfilled(stage.fills) && !stage.meter))) return tail;
  parts.push(tail, scope.stage.fills);
  return finishWhenSettled(scope, parts);
}

function isUnfilled(part: Part): boolean {
  return part instanceof Fills && part.list.length === 0;
}

function finishWhenSettled(scope: Scope, parts: readonly Part[]): MaybeAsync<string> {
  return settle(parts)?.then(() => finish(scope, parts)) ?? finish(scope, parts);
}

function finish(scope: Scope, parts: readonly Part[]): string {
  const { content, render, meter } = scope.stage;
  content.close(fillsIn(parts), render);
  const text = flatten(parts, render);
  meter?.checkSize(Buffer.byteLength(text));
  return text;
}
