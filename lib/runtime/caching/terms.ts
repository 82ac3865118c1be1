import { readDuration } from '../../cache/duration';
import { spellKey, spellText, storedKey, type KeyOrigin } from '../../cache/key';
import { CurlyError } from '../../errors/curly-error';
import { kindOf, quote } from '../../errors/diagnostic';
import { suggest } from '../../errors/suggest';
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
const OPTIONS: readonly string[] = ['staleWhileRevalidate', 'namespace'];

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
  const { staleWhileRevalidate, namespace } = readOptions(options, name);
  const staleMs =
    staleWhileRevalidate === undefined ? 0 : readDuration(staleWhileRevalidate, `The staleWhileRevalidate of ${name}`);
  const stored = storedKey(namespace ? encodeComponent(namespace) : '', digest, spelled);
  return freshMs === 0 || stored === undefined ? undefined : { key: stored, freshMs, staleMs };
}

function readOptions(options: unknown, name: string): CacheOptions {
  if (options === null || options === undefined) return {};
  const { namespace = '' } = options as CacheOptions;
  if (typeof options !== 'object' || typeof namespace !== 'string') {
    const what = typeof options === 'object' ? `${kindOf(namespace)} as the namespace` : kindOf(options);
    throw new CurlyError('invalid-option', `${name}.cacheOptions() gave ${what}.`, {
      hint: "Return { staleWhileRevalidate: '1m', namespace: 'shop' }, or a part of that.",
    });
  }
  const unknown = Object.keys(options).find((option) => !OPTIONS.includes(option));
  if (unknown === undefined) return options;
  throw new CurlyError('invalid-option', `${name}.cacheOptions() gave the unknown option ${quote(unknown)}.`, {
    hint: suggest(unknown, OPTIONS, 'The options are'),
  });
}
