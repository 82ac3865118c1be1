import { Html } from '../../html/html';
import type { Output } from '../../html/output';
import { Fills, Pending, fillsIn, partsOf, settle, withoutFills, type Markup, type Part } from '../../html/parts';
import { ignore, watched } from '../../values/promises';
import { PLACE_OF_FORMAT } from '../library';
import type { Scope } from '../scope';
import type { Piece } from '../unit';
import { Wrapped, groupFills } from './wrapped';

/** Renders the body of a component's tag, and gives the component's scope that as its content. */
export function wrap(out: Output, scope: Scope, body: Piece): void {
  const caller = scope.parent!;
  const content = (scope.ownContent = new Wrapped(caller.view.format, caller));
  const place = PLACE_OF_FORMAT[caller.view.format];
  const own = out.fork();
  body(own);
  const output = own.finish();
  if (typeof output === 'string') return void (content.body = new Html(output, place));
  const sort = (): Part[] => {
    const fills = fillsIn(output);
    content.body = bare({ output, place });
    const slots = fills.filter(({ forComponent }) => forComponent);
    content.slots = groupFills(
      slots.map((one) => (typeof one.value === 'string' ? one : { ...one, value: bare(one.value) })),
    );
    content.ready = undefined;
    // Fills for the layout count once, however often the component yields.
    return [new Fills(fills.filter(({ forComponent }) => !forComponent))];
  };
  const sorted = settle(output)?.then(sort);
  if (!sorted) return out.append(sort());
  content.ready = watched(sorted.then(ignore));
  out.add(new Pending(sorted));
}

function bare({ output, place }: Markup): Html {
  const kept = withoutFills(partsOf(output));
  return new Html(kept.every((part) => typeof part === 'string') ? kept.join('') : kept, place);
}
