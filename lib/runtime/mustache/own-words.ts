import type { Site } from '../../errors/locate';
import { hasContent } from '../caching/holes';
import type { Scope } from '../scope';
import { isWatched, warn } from '../warn';
import type { Frame } from './frames';

function hasYieldKey(top: Frame | undefined): boolean {
  return top !== undefined && ((top.data !== undefined && Object.hasOwn(top.data, 'yield')) || hasYieldKey(top.parent));
}

/** Whether `{{yield}}` prints a key of the data. In a layout or a component it never does, whatever a local is called. */
export function yieldsData(scope: Scope, top: Frame, site: Site): boolean {
  if (!hasYieldKey(top)) return false;
  if (!scope.content.caller && !hasContent(scope, undefined)) return true;
  if (isWatched(scope)) warnOfYieldKey(scope, top, site);
  return false;
}

export function warnOfYieldKey(scope: Scope, top: Frame, site: Site): void {
  if (!hasYieldKey(top)) return;
  warn(scope, site, {
    code: 'unknown-reference',
    message: 'The data has a key `yield`, but this tag means the content that the view was given.',
    hint: 'Rename the key, or reach it from its object, as in {{bond.yield}}.',
  });
}
