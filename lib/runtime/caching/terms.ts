import { readDuration } from '../../cache/duration';
import { spellKey, spellText, storedKey, type KeyOrigin } from '../../cache/key';
import { ANYTHING, A_STRING, checkOptions } from '../../errors/options';
import { encodeComponent } from '../../html/escape/url';
import type { CacheOptions } from '../../presenter/presenter';
import { andThen, isThenable, watched, type MaybeAsync } from '../../values/promises';
import type { Scope } from '../scope';
import type { Unit } from '../unit';

/** Under which key a unit is stored, and for how long. */
export interface Terms {
  readonly key: string;
  readonly freshMs: number;
  readonly staleMs: number;
}

const CACHE_SCOPE: KeyOrigin = { subject: 'cacheScope', allowsUndefined: true };
const OPTIONS = { staleWhileRevalidate: ANYTHING, namespace: A_STRING };

/** Asks the presenter's hooks. Gives nothing if this output is not to be cached. */
export function termsOf(scope: Scope, unit: Unit): MaybeAsync<Terms | undefined> {
  const presenter = scope.presenter!;
  return andThen(presenter.cacheKey!(), (key) => {
    if (key === null || key === undefined) return undefined;
    const duration = watched(presenter.cacheDuration?.());
    const options = watched(presenter.cacheOptions?.());
    const audience = scope.render.settings.cacheScope?.(scope);
    if (!isThenable(duration) && !isThenable(options) && !isThenable(audience)) {
      return decide(scope, unit, key, duration, options, audience);
    }
    return Promise.all([duration, options, audience]).then((answers) => decide(scope, unit, key, ...answers));
  });
}

function decide(
  scope: Scope,
  unit: Unit,
  key: unknown,
  duration: unknown,
  options: unknown,
  audience: unknown,
): Terms | undefined {
  const { name } = unit.shape!;
  const { digest, asksForContent } = unit.identity();
  let spelled = spellKey(key, { subject: `${name}.cacheKey()` });
  // A spelled key has no semicolon outside its strings, so these parts cannot run into each other.
  if (audience !== undefined) spelled += `;${spellKey(audience, CACHE_SCOPE)}`;

  if (scope.spelledByTag) spelled += `;=${spellText(scope.spelledByTag)}`;
  const { content } = scope;
  if (asksForContent) spelled += `;;${content.has(undefined)}${content.filledNames.map(spellText).join('')}`;
  const freshMs =
    duration === null || duration === undefined ? Infinity : readDuration(duration, `${name}.cacheDuration()`);
  if (options !== null && options !== undefined) checkOptions(`The cache of ${name}`, options, OPTIONS);
  const { staleWhileRevalidate, namespace } = (options ?? {}) as CacheOptions;
  const staleMs =
    staleWhileRevalidate === undefined ? 0 : readDuration(staleWhileRevalidate, `The staleWhileRevalidate of ${name}`);
  const stored = storedKey(namespace ? encodeComponent(namespace) : '', digest, spelled);
  return freshMs === 0 || stored === undefined ? undefined : { key: stored, freshMs, staleMs };
}
