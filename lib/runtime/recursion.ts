import { CurlyError } from '../errors/curly-error';
import { quote } from '../errors/diagnostic';
import type { RuntimeView } from './library';
import type { Render } from './render';

/** For each level that `renderDepth` allows. With the default, that makes about 50,000. */
const OPEN_FOR_EACH_LEVEL = 200;

export function checkDepth(depth: number, view: RuntimeView): void {
  const { renderDepth } = view.library.settings.limits;
  if (depth > renderDepth)
    throw endless(`Views are nested more than ${renderDepth} deep at ${quote(view.name)}.`, 'deep');
}

/** What `openRecursion` needs of a scope. */
interface Nesting {
  readonly render: Render;
  readonly parent: Nesting | undefined;
  readonly view: RuntimeView;
  readonly depth: number;
}

/**
 * Counts a wait, if the view is inside itself, and says whether it did. Async branches all advance level by level, so
 * an endless view with two of them would fill the memory long before it got too deep.
 */
export function openRecursion(scope: Nesting): boolean {
  const { view, depth } = scope;
  let outer = depth > 1 ? scope.parent : undefined;
  while (outer && (outer.view !== view || outer.depth === depth)) outer = outer.parent;
  if (!outer) return false;
  const most = view.library.settings.limits.renderDepth * OPEN_FOR_EACH_LEVEL;
  if (++scope.render.openRecursions <= most) return true;
  const message = `${quote(view.name)} is inside itself, and waits for more than ${most} promises at once.`;
  throw (scope.render.failure ??= endless(message, 'large'));
}

function endless(message: string, how: string): CurlyError {
  return new CurlyError('limit-render-depth', message, {
    hint: `A view that includes itself needs a case that ends it. For data that is this ${how}, raise limits.renderDepth.`,
  });
}
