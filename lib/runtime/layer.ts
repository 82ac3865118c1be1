import { locate } from '../errors/locate';
import { Html, flatten } from '../html/html';
import { Fills, fillsIn, settle, type Fill, type Part } from '../html/parts';
import type { Presenter } from '../presenter/presenter';
import { Content, NO_BLOCKS, groupFills, type Blocks } from './content';
import { PLACE_OF_FORMAT, type RenderableView, type Variant } from './contracts';
import type { MaybeAsync } from './maybe-async';
import { Scope, checkDepth, type Render } from './scope';
import { enterView } from './views';

/** A finished view, or a finished layout around one. */
export interface Layer {
  readonly text: string;
  readonly blocks: Blocks;
  readonly presenter: Presenter | undefined;
  readonly depth: number;
}

/** A scope for a view at the top of a render, which yields `inner`. */
export function rootScope(render: Render, view: RenderableView, inner?: Layer): Scope {
  const depth = (inner?.depth ?? 0) + 1;
  checkDepth(depth, view);
  const body = inner && new Html(inner.text, PLACE_OF_FORMAT[view.format]);
  const content = new Content(view.format, true, undefined, body, inner?.blocks ?? NO_BLOCKS);
  return new Scope(
    { render, content, capture: undefined, fills: new Fills(), meter: undefined },
    undefined,
    render.locals,
    view,
    depth,
  );
}

/** Renders a view to text, around `inner` if it is a layout. */
export function renderLayer(render: Render, view: RenderableView, variant: Variant, inner?: Layer): MaybeAsync<Layer> {
  const scope = rootScope(render, view, inner);
  const { fills } = scope.stage;
  const parts: Part[] = [];
  let tail: string;
  try {
    tail = enterView('', parts, scope, view.unit(variant), undefined, view.site);
  } catch (error) {
    throw locate(error, view.site);
  }
  if (parts.length === 0 && fills.list.length === 0) return layerOf(scope, tail, scope.stage.content.blocks);
  parts.push(tail, fills);
  const settled = settle(parts);
  return settled ? settled.then(() => finish(scope, parts)) : finish(scope, parts);
}

function finish(scope: Scope, parts: readonly Part[]): Layer {
  const { content, render } = scope.stage;
  // A fill that yields a block sees what was wrapped, and so never itself.
  content.finalBlocks = content.blocks;
  const fills = [...fillsIn(parts)].map((fill): Fill => {
    const { value } = fill;
    if (typeof value === 'string' || typeof value.content === 'string') return fill;
    return { ...fill, value: new Html(flatten(value.content, render), value.place) };
  });
  if (fills.length > 0) content.finalBlocks = groupFills(fills, content.blocks);
  return layerOf(scope, flatten(parts, render), content.finalBlocks);
}

function layerOf({ stage, presenter, depth }: Scope, text: string, blocks: Blocks): Layer {
  stage.meter?.checkSize(Buffer.byteLength(text));
  return { text, blocks, presenter, depth };
}
