import { setImmediate as nextTurn } from 'node:timers/promises';
import { LONGEST_WAIT_MS, type Cache } from '../../cache/cache';
import type { Entry } from '../../cache/entry';
import type { Flight, Landing } from '../../cache/flight';
import { endOfTrust, type TagVersion } from '../../cache/tag-versions';
import { locate } from '../../errors/locate';
import { Output } from '../../html/output';
import { Fills, Pending, partsOf, settle, type Part } from '../../html/parts';
import type { Props } from '../../presenter/props';
import { isMap } from '../../values/is-map';
import { andThen, ignore, type MaybeAsync } from '../../values/promises';
import { enter, runBody, whenStarted } from '../enter';
import { cacheHits, cacheMisses } from '../events';
import type { Render } from '../render';
import type { Scope } from '../scope';
import type { Piece, Start, Unit } from '../unit';
import { defer, whenKnown } from '../waiting';
import { isWatched } from '../warn';
import { checkInputs, rememberInputs } from './coverage';
import { askingForKey } from './inputs';
import { Recording } from './recording';
import { replay, usable } from './replay';
import { storedFormOf } from './storable';
import { noteTags } from './tags';
import { hasKey, termsOf, type Terms } from './terms';

/** A miss that waits holds much more than a plain view does, so an endless one would fill the memory before its limit. */
const MOST_CACHED_RECURSIONS = 5000;

/** When each render stops waiting for others, at whatever level. */
const deadlines = new WeakMap<Render, number>();

/** `enter`, by way of the cache where the unit and the render have a use for it. */
export function enterThroughCache(out: Output, scope: Scope, unit: Unit): void {
  const { settings, openRecursions } = scope.render;
  if (unit.isCacheable && settings.cache && openRecursions < MOST_CACHED_RECURSIONS) enterCacheable(out, scope, unit);
  else enter(out, scope, unit);
}

function enterCacheable(out: Output, scope: Scope, unit: Unit): void {
  const shape = unit.shape!;
  const recording = new Recording(scope);
  const start: Start = () => recording.during(shape.setupMayBeAsync, () => unit.start!(scope));
  whenStarted(out, scope, { shape, start }, (started) => {
    const asked = isWatched(scope) ? askingForKey(recording, () => termsOf(scope, unit)) : termsOf(scope, unit);
    if (asked instanceof Promise) holdLocals(scope);
    whenKnown(started, scope, asked, scope.site, (later, terms) => {
      // A unit inside one with the same key would be served in its place.
      if (terms && !recording.isInsideKey(terms.key)) return new CachedUnit(recording, unit, terms).render(later);
      recording.phase = 'closed';
      runBody(later, scope, unit);
    });
  });
}

const heldLocals = new WeakSet<Props>();

/** The caller may change its object of locals for the next render, while this one has yet to make an entry from it. */
function holdLocals(scope: Scope): void {
  const { render } = scope;
  if (heldLocals.has(render.locals) || !isMap(render.locals)) return;
  render.locals = Object.defineProperties({}, Object.getOwnPropertyDescriptors(render.locals));
  heldLocals.add(render.locals);
  while (scope.parent) scope = scope.parent;
  scope.values = render.locals;
}

/** One unit on its way through the cache: served from a store or from a render under way, or rendered and stored. */
class CachedUnit {
  private readonly scope: Scope;
  private readonly cache: Cache;
  private isDelayed = false;
  private hasWaitedInVain = false;
  /** For a refresh, so that the renders of this turn all show the same entry. */
  private writesAfter: Promise<void> | undefined = undefined;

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
    const flight = cache.flightFor(this.terms.key);
    if (flight) return this.join(out, flight);
    const found = usable(scope, this.terms.tags, cache.read(this.terms.key));
    if (found && !(found instanceof Promise)) return this.hit(out, found);
    this.takeOff();
    this.serve(out, found);
  }

  private takeOff(): void {
    const flight = (this.recording.flight = this.cache.takeOff(this.terms.key));
    this.recording.enclosingFlight?.need(flight);
    this.scope.render.whenAborted(() => flight.entry ?? this.cache.land(this.terms.key, flight, 'given up'));
  }

  private join(out: Output, flight: Flight): void {
    if (flight.entry) return this.share(out, flight, flight.entry);
    const enclosing = this.recording.enclosingFlight;
    if (enclosing && flight.waitsFor(enclosing)) return this.miss(out);
    const patienceMs = this.patienceMs();
    if (patienceMs < 1) return (this.takeOff(), this.miss(out));
    enclosing?.need(flight);
    this.wait(out, this.landingOf(flight, patienceMs), (later, landing) => {
      if (landing === 'given up') this.render(later);
      else if (landing === 'outdated') this.overtake(later, flight);
      else this.share(later, flight, landing);
    });
  }

  /** A render whose tags are invalidated already is not worth the wait. */
  private landingOf(flight: Flight, patienceMs: number): Promise<Landing | 'outdated'> {
    const landing = flight.landing(patienceMs);
    const { versions } = flight;
    if (versions.length === 0 || this.hasWaitedInVain) return landing;
    const stands = Promise.resolve(this.cache.tags.allStand(versions));
    return Promise.race([landing, stands.then<Landing | 'outdated'>((holds) => (holds ? landing : 'outdated'))]);
  }

  /** Takes what another render got. Its tags may have been invalidated since. */
  private share(out: Output, flight: Flight, entry: Entry | undefined): void {
    const found = usable(this.scope, this.terms.tags, entry);
    if (!entry?.extras?.tags || this.hasWaitedInVain) return this.serve(out, found);
    this.when(out, found, (later, known) => (known ? this.hit(later, known) : this.overtake(later, flight)));
  }

  /** Those who waited for an outdated flight share one more. */
  private overtake(out: Output, outdated: Flight): void {
    this.hasWaitedInVain = true;
    const next = this.cache.flightFor(this.terms.key);
    if (next && next !== outdated) return this.join(out, next);
    this.takeOff();
    this.miss(out);
  }

  private patienceMs(): number {
    const { render } = this.scope;
    if (!deadlines.has(render))
      deadlines.set(render, performance.now() + Math.min(LONGEST_WAIT_MS, render.settings.limits.timeMs * 2));
    return deadlines.get(render)! - performance.now();
  }

  private wait<Value>(out: Output, promise: Promise<Value>, resume: Piece<Value>): void {
    this.delay();
    this.scope.meter?.excuse(promise);
    const pending = defer(out, this.scope, promise, this.scope.site, resume);
    // A presenter may catch this failure, and the render then goes on.
    if (this.recording.flight) pending.tell({ open: 1, done: ignore, fail: () => this.close('given up') });
  }

  private when<Value>(out: Output, value: MaybeAsync<Value>, resume: Piece<Value>): void {
    if (value instanceof Promise) this.wait(out, value, resume);
    else resume(out, value);
  }

  private delay(): void {
    this.isDelayed = true;
    holdLocals(this.scope);
  }

  private serve(out: Output, entry: MaybeAsync<Entry | undefined>): void {
    this.when(out, entry, (later, known) => (known ? this.hit(later, known) : this.miss(later)));
  }

  private hit(out: Output, entry: Entry): void {
    const { key } = this.terms;
    const stale = entry.freshUntil !== Infinity && Date.now() >= entry.freshUntil;
    this.close(entry);
    if (cacheHits.hasSubscribers) cacheHits.publish({ view: this.scope.view.name, key, stale });
    if (isWatched(this.scope)) checkInputs(this.cache, this.recording, this.unit.shape!);
    replay(out, this.scope, entry);
    const refreshed = stale ? this.cache.refresh(key, () => this.refresh(entry)) : undefined;
    if (refreshed && !this.scope.render.isSync) this.wait(out, refreshed.landing(this.patienceMs()), ignore);
  }

  /** Starts at once, as a miss would: later, the data that the key was made from may be another visitor's. */
  private async refresh(stale: Entry): Promise<void> {
    const { scope, terms } = this;
    this.writesAfter = nextTurn();
    this.recording.open();
    scope.meter = scope.meter?.afresh();
    const versions = stale.extras?.tags?.filter(([tag]) => terms.tags?.includes(tag));
    const output = this.produce(new Output(scope.render.schemes), versions);
    try {
      await (scope.meter ? scope.meter.race(output) : output);
    } catch (error) {
      throw this.recording.abort(error as Error);
    }
    await this.writesAfter;
  }

  private miss(out: Output): void {
    if (cacheMisses.hasSubscribers) cacheMisses.publish({ view: this.scope.view.name, key: this.terms.key });
    const { tags } = this.terms;
    this.scope.render.whenAborted((reason) => this.recording.abort(reason));
    this.when(out, tags && this.cache.tags.of(tags), (later, versions) => {
      const output = this.produce(later.fork(), versions);
      if (output instanceof Promise) later.add(new Pending(output));
      else later.append(output);
    });
  }

  /** Renders the unit into an output of its own, and stores that if it may. `versions` are those of its own tags. */
  private produce(own: Output, versions: readonly TagVersion[] | undefined): MaybeAsync<readonly Part[]> {
    const { scope, recording } = this;
    const { generation } = this.cache;
    const fail = (error: unknown): never => {
      const located = recording.abort(locate(error, scope.site));
      this.close('given up');
      throw located;
    };
    const finish = (): readonly Part[] => {
      const output = partsOf(own.finish());
      this.store(storedFormOf(recording, output), generation);
      return output;
    };
    // Fills from here on belong to the entry. Those of `setup` do not, since it runs on hits too.
    own.add((scope.fills = new Fills()));
    recording.phase = 'rendering';
    recording.since = Math.min(recording.since, Date.now());
    if (this.terms.tags) noteTags(scope, versions, recording.since);
    try {
      const settled = recording.during(true, () => (runBody(own, scope, this.unit), settle(own.finish())));
      if (settled) this.delay();
      return settled ? settled.then(finish).catch(fail) : finish();
    } catch (error) {
      return fail(error);
    }
  }

  private store(stored: Pick<Entry, 'text' | 'extras'> | undefined, generation: number): void {
    const { key, freshMs, staleMs } = this.terms;
    this.recording.phase = 'closed';
    // After a wait, the data that the key was made from may have been changed in place.
    const isCurrent = stored !== undefined && (!this.isDelayed || hasKey(this.scope, this.unit, key));
    const write = (holds: boolean): void => {
      const now = Date.now();
      const tags = stored?.extras?.tags;
      const usableUntil = Math.min(now + freshMs + staleMs, tags ? endOfTrust(tags, this.recording.since) : Infinity);
      if (!holds || usableUntil <= now || generation !== this.cache.generation) return this.close(undefined);
      if (isWatched(this.scope)) rememberInputs(this.cache, this.recording);
      const entry = { ...stored!, freshUntil: Math.min(now + freshMs, usableUntil), usableUntil };
      this.cache.write(key, this.recording.flight, entry, usableUntil - now);
    };
    void andThen(isCurrent, (holds) => andThen(this.writesAfter, () => write(holds)));
  }

  /** Ends the unit's way through the cache with nothing to write. */
  private close(landing: Landing): void {
    const { recording } = this;
    if (recording.flight) this.cache.land(this.terms.key, recording.flight, landing);
    recording.flight = undefined;
    recording.phase = 'closed';
  }
}
