import { Html } from '../../html/html';
import type { Output } from '../../html/output';
import { Fills, Pending, settle, type Part } from '../../html/parts';
import { ignore, watched } from '../../values/promises';
import { PLACE_OF_FORMAT } from '../library';
import type { Scope } from '../scope';
import type { Piece } from '../unit';
import { Wrapped } from './wrapped';

/** Renders the body of a component's tag, and gives the component's scope that as its content. */
export function wrap(out: Output, scope: Scope, body: Piece): void {
  const caller = scope.parent!;
  const content = (scope.ownContent = new Wrapped(caller.view.format, caller));
  const own = out.fork();
  body(own);
  const output = own.finish();
  if (typeof output === 'string') return void (content.body = new Html(output, PLACE_OF_FORMAT[content.format]));
  const sort = (): Part[] => {
    content.ready = undefined;
    // Fills for the layout count once, however often the component yields.
    return [new Fills(content.sort(output))];
  };
  const sorted = settle(output)?.then(sort);
  if (!sorted) return out.append(sort());
  content.ready = watched(sorted.then(ignore));
  out.add(new Pending(sorted));
}
