import { CurlyError } from '../../errors/curly-error';
import { kindOf } from '../../errors/diagnostic';
import type { Site } from '../../errors/locate';
import type { Escaper } from '../../html/escape/escapers';
import { LiveHtml, toHtml, type Html } from '../../html/html';
import type { Output } from '../../html/output';
import { isThenable } from '../../values/promises';
import type { Scope } from '../scope';
import type { Piece } from '../unit';
import { whenKnown } from '../waiting';

/** The items of a collection that is not an array, or a promise of them. */
export function itemsOf(scope: Scope, value: unknown, site: Site): unknown[] | PromiseLike<unknown> {
  if (value === null || value === undefined) return [];
  if (isThenable(value)) return value;
  if (value instanceof LiveHtml) return itemsOf(scope, value.plain(), site);
  // An iterator, a cursor or a stream is used up by the first tag that reads it.
  if (typeof value === 'object' && Symbol.iterator in value) {
    const read = (): unknown[] => Array.from(value as Iterable<unknown>, (item) => (scope.meter?.step(), item));
    return 'next' in value ? scope.render.remember(value, read) : read();
  }
  if (typeof value === 'object' && Symbol.asyncIterator in value)
    return scope.render.remember(value, () => gather(scope, value as AsyncIterable<unknown>));
  throw new CurlyError('invalid-value', `${site.subject} gave ${kindOf(value)}, which is not a list.`, {
    hint: 'Return an array, another iterable, or null. For a single value, open a context: {{@name}}.',
  });
}

async function gather({ render, meter }: Scope, iterable: AsyncIterable<unknown>): Promise<unknown[]> {
  const items: unknown[] = [];
  for await (const item of iterable) {
    if (render.failure) throw render.failure;
    meter?.step();
    items.push(item);
  }
  return items;
}

type BlockFunction = (value?: unknown) => Html;

/** The function that a context's method calls for each value. What it returns is escaped for the block's place. */
export function blockFor(out: Output, scope: Scope, body: Piece<unknown>, escaper: Escaper, site: Site): BlockFunction {
  return (value) => {
    const own = out.fork();
    scope.meter?.step();
    whenKnown(own, scope, value, site, body);
    return toHtml(own, escaper.name);
  };
}

/** For a fragment inside a context: prints what the block rendered, and nothing that the method put around it. */
export function printBlocksOnly(
  out: Output,
  scope: Scope,
  block: BlockFunction,
  site: Site,
  call: (block: BlockFunction) => unknown,
): void {
  const rendered: Html[] = [];
  const result = call((value) => rendered[rendered.push(block(value)) - 1]);
  whenKnown(out, scope, result, site, (later) => rendered.forEach(({ output }) => later.append(output)));
}
