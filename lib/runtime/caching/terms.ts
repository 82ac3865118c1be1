import { readDuration } from '../../cache/duration';
import { spellKey, spellText, storedKey, type KeyOrigin } from '../../cache/key';
import { ANYTHING, A_STRING, checkOptions } from '../../errors/options';
import { encodeComponent } from '../../html/escape/url';
import type { CacheOptions } from '../../presenter/presenter';
import {
  abandoningOnFailure,
  andThen,
  isThenable,
  watchMembers,
  watched,
  type MaybeAsync,
} from '../../values/promises';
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
  const ask = (key: unknown): MaybeAsync<Terms | undefined> => {
    const duration = watched(presenter.cacheDuration?.());
    const options = watched(presenter.cacheOptions?.());
    const audience = scope.render.settings.cacheScope?.(scope);
    const answers = [key, duration, options, audience] as const;
    const judge = (known: Answers): Terms | undefined => abandoningOnFailure(known, () => decide(scope, unit, known));
    if (!isThenable(duration) && !isThenable(options) && !isThenable(audience)) return judge(answers);
    watchMembers(answers, 1);
    return Promise.all(answers).then(judge);
  };
  return andThen(presenter.cacheKey!(), (key) =>
    key === null || key === undefined ? undefined : abandoningOnFailure(key, () => ask(key)),
  );
}

type Answers = readonly [key: unknown, duration: unknown, options: unknown, audience: unknown];

function decide(scope: Scope, unit: Unit, [key, duration, options, audience]: Answers): Terms | undefined {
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

/** Asks the hooks again. One that fails now only keeps the output from being stored. */
export function hasKey(scope: Scope, unit: Unit, key: string): MaybeAsync<boolean> {
  try {
    const terms = termsOf(scope, unit);
    return terms instanceof Promise
      ? terms.then(
          (known) => known?.key === key,
          () => false,
        )
      : terms?.key === key;
  } catch {
    return false;
  }
}
