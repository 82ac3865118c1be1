import { quote } from '../errors/diagnostic';
import { endless } from './limits';
import type { Scope } from './scope';

/** For each level that `renderDepth` allows. With the default, that makes about 50,000. */
const OPEN_FOR_EACH_LEVEL = 200;

/**
 * Counts a wait, if the view is inside itself, and says whether it did. Async branches all advance level by level, so
 * an endless view with two of them would fill the memory long before it got too deep.
 */
export function openRecursion(scope: Scope): boolean {
  const { view, depth } = scope;
  let outer = depth > 1 ? scope.parent : undefined;
  while (outer && (outer.view !== view || outer.depth === depth)) outer = outer.parent;
  if (!outer) return false;
  const most = view.library.settings.limits.renderDepth * OPEN_FOR_EACH_LEVEL;
  if (++scope.render.openRecursions <= most) return true;
  const message = `${quote(view.name)} is inside itself, and waits for more than ${most} promises at once.`;
  throw scope.render.failure ?? scope.render.stop(endless(message, 'large'));
}
