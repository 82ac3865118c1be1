import { Html } from '../../html/html';
import { Hole } from '../../html/parts';
import { andThen, type MaybeAsync } from '../../values/promises';
import { YieldValue, hasContent, recordingsGiven } from '../caching/holes';
import { wholeBodyOf, type Scope } from '../scope';

/** `this.yield(name)`. */
export function yieldedHtml(scope: Scope, name: string | undefined): Html | undefined {
  if (!scope.content.prepare(name) && !hasContent(scope, name)) return undefined;
  scope.content.use?.(name);
  return new Html([new Hole(new YieldValue(scope, name), 'text')]);
}

/** `@yield` as the value of an attribute or a block. */
export function yieldValue(scope: Scope, name: string | undefined): MaybeAsync<Html | undefined> {
  const whole = andThen(scope.content.prepare(name), () => (name === undefined ? wholeBodyOf(scope) : undefined));
  return andThen(whole, () => yieldedHtml(scope, name));
}

/** `{{#yield.name?}}`. */
export function testYield(scope: Scope, name: string | undefined): MaybeAsync<boolean> {
  return andThen(scope.content.prepare(name), () => hasContent(scope, name));
}

/** Whether a yield has to stay a hole: more may be added to a slot of the page, and no entry may hold its content. */
export function staysOpen(scope: Scope, name: string | undefined): boolean {
  return (name !== undefined && !scope.content.caller) || recordingsGiven(scope).length > 0;
}
