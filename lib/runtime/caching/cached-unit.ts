import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Cache } from '../../cache/cache';
import type { Entry } from '../../cache/entry';
import type { Flight } from '../../cache/flight';
import { locate } from '../../errors/locate';
import { Output } from '../../html/output';
import { Fills, Pending, partsOf, settle, type Part } from '../../html/parts';
import type { MaybeAsync } from '../../values/promises';
import { enter, runBody, whenStarted } from '../enter';
import { cacheHits, cacheMisses } from '../events';
import { openRecursion } from '../recursion';
import type { Scope } from '../scope';
import type { Start, Unit } from '../unit';
import { whenKnown } from '../waiting';
import { Recording } from './recording';
import { replay, usable } from './replay';
import { storedFormOf } from './storable';
import { termsOf, type Terms } from './terms';

/** `enter`, by way of the cache where the unit and the render have a use for it. */
export function enterThroughCache(out: Output, scope: Scope, unit: Unit): void {
  if (unit.isCacheable && scope.render.settings.cache) enterCacheable(out, scope, unit);
  else enter(out, scope, unit);
}

function enterCacheable(out: Output, scope: Scope, unit: Unit): void {
  const shape = unit.shape!;
  const recording = new Recording(scope);
  const start: Start = () => recording.during(shape.setupMayBeAsync, () => unit.start!(scope));
  whenStarted(out, scope, { shape, start }, (started) =>
    whenKnown(started, scope, termsOf(scope, unit), scope.site, (later, terms) => {
      // A unit inside one with the same key would be served in its place.
      if (terms && !recording.isInsideKey(terms.key)) return new CachedUnit(recording, unit, terms).render(later);
      recording.phase = 'closed';
      runBody(later, scope, unit);
    }),
  );
}

/** One unit on its way through the cache: served from a store or from a render under way, or rendered and stored. */
class CachedUnit {
  private readonly scope: Scope;
  private readonly cache: Cache;

  constructor(
    private readonly recording: Recording,
    private readonly unit: Unit,
    private readonly terms: Terms,
  ) {
    this.scope = recording.scope;
    this.cache = this.scope.render.settings.cache!;
    recording.key = terms.key;
  }

  render(out: Output): void {
    const { scope, cache } = this;
    const { key } = this.terms;
    const flight = cache.flightFor(key);
    if (flight) return this.join(out, flight);
    const found = usable(scope, cache.read(key));
    if (found && !(found instanceof Promise)) return this.hit(out, found);
    const { render } = scope;
    const isRecursion = found !== undefined && openRecursion(scope);
    const own = (this.recording.flight = cache.takeOff(key));
    this.recording.enclosingFlight?.need(own);
    if (!found) return this.miss(out);
    // The flight must land even if this request fails elsewhere first, so this does not go through `defer`.
    const outcome = found.then((entry) => {
      const later = out.fork();
      if (isRecursion) render.openRecursions--;
      if (entry || render.failure) cache.land(key, own, entry);
      if (render.failure) throw render.failure;
      this.serve(later, entry);
      return later.finish();
    });
    out.add(new Pending(outcome));
  }

  private join(out: Output, flight: Flight): void {
    const enclosing = this.recording.enclosingFlight;
    if (enclosing && flight.waitsFor(enclosing)) return this.miss(out);
    enclosing?.need(flight);
    const found = usable(this.scope, flight.entry ?? flight.landing());
    whenKnown(out, this.scope, found, this.scope.site, (later, entry) => this.serve(later, entry));
  }

  private serve(out: Output, entry: Entry | undefined): void {
    if (entry) this.hit(out, entry);
    else this.miss(out);
  }

  private hit(out: Output, entry: Entry): void {
    const { key } = this.terms;
    const stale = entry.freshUntil !== Infinity && Date.now() >= entry.freshUntil;
    this.recording.phase = 'closed';
    if (cacheHits.hasSubscribers) cacheHits.publish({ view: this.scope.view.name, key, stale });
    if (stale) this.cache.refresh(key, () => this.refresh());
    replay(out, this.scope, entry);
  }

  private async refresh(): Promise<void> {
    // The response goes out first.
    await nextTurn();
    this.recording.flight = undefined;
    this.recording.open();
    await this.produce(new Output(this.scope.render.schemes));
  }

  private miss(out: Output): void {
    if (cacheMisses.hasSubscribers) cacheMisses.publish({ view: this.scope.view.name, key: this.terms.key });
    const output = this.produce(out.fork());
    if (output instanceof Promise) out.add(new Pending(output));
    else out.append(output);
  }

  /** Renders the unit into an output of its own, and stores that if it may. */
  private produce(own: Output): MaybeAsync<readonly Part[]> {
    const { scope, recording } = this;
    const { generation } = this.cache;
    const fail = (error: unknown): never => {
      this.end(undefined);
      throw locate(error, scope.site);
    };
    const store = (): readonly Part[] => {
      const output = partsOf(own.finish());
      this.end(generation === this.cache.generation ? storedFormOf(recording, output) : undefined);
      return output;
    };
    // Fills from here on belong to the entry. Those of `setup` do not, since it runs on hits too.
    own.add((scope.fills = new Fills()));
    recording.phase = 'rendering';
    try {
      const settled = recording.during(true, () => (runBody(own, scope, this.unit), settle(own.finish())));
      return settled ? settled.then(store).catch(fail) : store();
    } catch (error) {
      return fail(error);
    }
  }

  private end(stored: Pick<Entry, 'text' | 'extras'> | undefined): void {
    const { key, freshMs, staleMs } = this.terms;
    const { flight } = this.recording;
    this.recording.phase = 'closed';
    if (!stored) return this.cache.land(key, flight);
    const freshUntil = Date.now() + freshMs;
    this.cache.write(key, flight, { ...stored, freshUntil, usableUntil: freshUntil + staleMs }, freshMs + staleMs);
  }
}
