import { readDuration } from '../../cache/duration';
import { spellKey, spellText, storedKey, type KeyOrigin } from '../../cache/key';
import { ANYTHING, A_STRING, checkOptions, type Rule } from '../../errors/options';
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
import type { Identity, Unit } from '../unit';
import { glancing } from './holes';
import { readTags } from './tags';

/** Under which key a unit is stored, for how long, and with which tags. */
export interface Terms {
  readonly key: string;
  readonly freshMs: number;
  readonly staleMs: number;
  /** Never empty. */
  readonly tags: readonly string[] | undefined;
}

const CACHE_SCOPE: KeyOrigin = { subject: 'cacheScope', allowsUndefined: true };
const A_LIST: Rule = [Array.isArray, "a list of strings, such as ['posts']"];
const OPTIONS = { staleWhileRevalidate: ANYTHING, namespace: A_STRING, tags: A_LIST };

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
  const identity = unit.identity();
  const { digest, asksForContent } = identity;
  let spelled = spellKey(key, { subject: `${name}.cacheKey()` });
  // A spelled key has no semicolon outside its strings, so these parts cannot run into each other.
  if (audience !== undefined) spelled += `;${spellKey(audience, CACHE_SCOPE)}`;

  if (scope.spelledByTag) spelled += `;=${spellText(scope.spelledByTag)}`;
  const { content } = scope;
  if (asksForContent)
    spelled += glancing(() => `;;${content.has(undefined)}${content.filledNames.map(spellText).join('')}`);
  const freshMs =
    duration === null || duration === undefined ? Infinity : readDuration(duration, `${name}.cacheDuration()`);
  if (options !== null && options !== undefined) checkOptions(`The cache of ${name}`, options, OPTIONS);
  const { staleWhileRevalidate, namespace, tags: given } = (options ?? {}) as CacheOptions;
  const staleMs =
    staleWhileRevalidate === undefined ? 0 : readDuration(staleWhileRevalidate, `The staleWhileRevalidate of ${name}`);
  const tags = given?.length ? readTags(given, `The cache of ${name}`) : undefined;
  const stored = namespace ? storedKey(encodeComponent(namespace), digest, spelled) : keyOf(identity, spelled);
  return freshMs === 0 || stored === undefined ? undefined : { key: stored, freshMs, staleMs, tags };
}

const MOST_KEYS_KEPT = 1000;
const LONGEST_KEPT = 200;

/** Most of a hit's time would go to joining and hashing its long key, which V8 does once for each string. */
function keyOf(identity: Identity, spelled: string): string | undefined {
  const keys = (identity.keys ??= new Map<string, string | undefined>());
  let key = keys.get(spelled);
  if (key !== undefined) return key;
  key = storedKey('', identity.digest, spelled);
  if (keys.size >= MOST_KEYS_KEPT) keys.clear();
  if (spelled.length <= LONGEST_KEPT) keys.set(spelled, key);
  return key;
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
