import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Cache } from '../../cache/cache';
import type { Entry } from '../../cache/entry';
import type { Flight } from '../../cache/flight';
import { locate, type Site } from '../../errors/locate';
import { append, appendAll } from '../../html/html';
import { Fills, Pending, settle, type Part } from '../../html/parts';
import { andThen, isThenable, type MaybeAsync } from '../../values/promises';
import type { Unit } from '../contracts';
import { defer, whenKnown } from '../defer';
import { cacheHits, cacheMisses } from '../events';
import { openRecursion } from '../recursion';
import type { Scope } from '../scope';
import { replay, type Capture } from './recording';
import { policyOf, type Policy } from './terms';

/** Renders a unit whose presenter has a `cacheKey` and is set up. */
export function renderCacheable(
  tail: string,
  parts: Part[],
  scope: Scope,
  unit: Unit,
  item: unknown,
  site: Site | undefined,
): string {
  return whenKnown(tail, parts, scope, policyOf(scope, unit), site, (later, own, policy) => {
    // A fragment inside one with the same key would be served in its place.
    const isOwnAncestor = policy && scope.stage.capture!.parent?.isWithin(({ key }) => key === policy.key);
    if (!policy || isOwnAncestor) return unit.body(later, own, scope, scope.presenter, item);
    return new CachedFragment(scope, unit, item, site, policy).render(later, own);
  });
}

class CachedFragment {
  readonly #cache: Cache;
  readonly #capture: Capture;

  constructor(
    private readonly scope: Scope,
    private readonly unit: Unit,
    private readonly item: unknown,
    private readonly site: Site | undefined,
    private readonly policy: Policy,
  ) {
    this.#cache = scope.stage.render.cache!;
    this.#capture = scope.stage.capture!;
    this.#capture.key = policy.key;
  }

  render(tail: string, parts: Part[]): string {
    const flight = this.#cache.flightFor(this.policy.key);
    if (flight) return this.#join(tail, parts, flight);
    const found = this.#usable(this.#cache.read(this.policy.key));
    if (found && !(found instanceof Promise)) return this.#hit(tail, parts, found);
    const { render } = this.scope;
    const isRecursion = found !== undefined && openRecursion(this.scope);
    const own = this.#takeOff();
    if (!found) return this.#miss(tail, parts, own);
    // The flight must land even if this request fails elsewhere first, so this does not go through `defer`.
    const outcome = found.then((entry) => {
      const later: Part[] = [];
      if (isRecursion) render.openRecursions--;
      if (entry || render.failure) this.#cache.land(this.policy.key, own, entry);
      if (render.failure) throw render.failure;
      later.push(entry ? this.#hit('', later, entry) : this.#miss('', later, own));
      return later;
    });
    return append(tail, parts, new Pending(outcome));
  }

  #takeOff(): Flight {
    const flight = this.#cache.takeOff(this.policy.key);
    this.#capture.enclosingFlight?.need(flight);
    return (this.#capture.flight = flight);
  }

  #join(tail: string, parts: Part[], flight: Flight): string {
    const enclosing = this.#capture.enclosingFlight;
    if (enclosing && flight.waitsFor(enclosing)) return this.#miss(tail, parts, undefined);
    enclosing?.need(flight);
    const found = this.#usable(flight.entry ?? flight.landing());
    const serve = (later: string, own: Part[], entry: Entry | undefined): string =>
      entry ? this.#hit(later, own, entry) : this.#miss(later, own, undefined);
    return found instanceof Promise
      ? defer(tail, parts, this.scope, found, this.site, serve)
      : serve(tail, parts, found);
  }

  /** The entry, if it has not expired and all that it assumed still holds. */
  #usable(found: MaybeAsync<Entry | undefined>): MaybeAsync<Entry | undefined> {
    if (found instanceof Promise) return found.then((entry) => this.#usable(entry));
    if (!found || (found.usableUntil !== Infinity && Date.now() >= found.usableUntil)) return undefined;
    if (!found.extras) return found;
    const { content } = this.scope.stage;
    if (found.extras.asked.some(([name, hadContent]) => content.has(name ?? undefined) !== hadContent))
      return undefined;
    const { library } = this.scope.view;
    const matches = found.extras.code.map(([view, digest]) =>
      view === null ? library.seenDigests.has(digest) : andThen(library.digestOf(view), (now) => now === digest),
    );
    return andThen(matches.some(isThenable) ? Promise.all(matches) : matches, (all) =>
      all.every(Boolean) ? found : undefined,
    );
  }

  #hit(tail: string, parts: Part[], entry: Entry): string {
    const { key } = this.policy;
    const stale = entry.freshUntil !== Infinity && Date.now() >= entry.freshUntil;
    if (cacheHits.hasSubscribers) cacheHits.publish({ view: this.scope.view.name, key, stale });
    if (stale) this.#cache.refresh(key, () => this.#refresh());
    return replay(tail, parts, this.scope.stage, entry, this.scope.view.library);
  }

  async #refresh(): Promise<void> {
    const resume = this.#capture.pause();
    // The response goes out first.
    await nextTurn();
    resume();
    const parts: Part[] = [];
    this.#produce('', parts, undefined);
    await settle(parts);
  }

  #miss(tail: string, parts: Part[], flight: Flight | undefined): string {
    if (cacheMisses.hasSubscribers) cacheMisses.publish({ view: this.scope.view.name, key: this.policy.key });
    return this.#produce(tail, parts, flight);
  }

  #produce(tail: string, parts: Part[], flight: Flight | undefined): string {
    const { scope } = this;
    const { generation } = this.#cache;
    const fail = (error: unknown): never => {
      this.#cache.land(this.policy.key, flight);
      throw locate(error, this.site);
    };
    // Fills from here on belong to the entry. Those of `setup` do not, since it runs on hits too.
    scope.stage = { ...scope.stage, fills: new Fills() };
    const own: Part[] = [scope.stage.fills];
    this.#capture.start();
    try {
      own.push(this.unit.body('', own, scope, scope.presenter, this.item));
      const settled = settle(own);
      if (settled)
        return append(tail, parts, new Pending(settled.then(() => this.#store(own, flight, generation)).catch(fail)));
      return appendAll(tail, parts, this.#store(own, flight, generation));
    } catch (error) {
      return fail(error);
    }
  }

  #store(output: Part[], flight: Flight | undefined, generation: number): Part[] {
    const { key, freshMs, staleMs } = this.policy;
    const packed = generation === this.#cache.generation ? this.#capture.pack(output) : undefined;
    const freshUntil = Date.now() + freshMs;
    if (packed)
      this.#cache.write(key, flight, { ...packed, freshUntil, usableUntil: freshUntil + staleMs }, freshMs + staleMs);
    else this.#cache.land(key, flight);
    return output;
  }
}
