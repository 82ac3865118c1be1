import type { Flight } from '../../cache/flight';
import type { Fill } from '../../html/parts';
import { LoneContext } from '../../presenter/context';
import { newController } from '../../values/abort';
import { Ambient } from '../ambient';
import type { RuntimeView } from '../library';
import type { Render } from '../render';
import type { Scope } from '../scope';

const MOST_SEEN_DIGESTS = 10_000;

/** The recording whose code is running, through any presenter, any `await` and any second render. */
const running = new Ambient<Recording>();

/** Something of a render that code has read. */
export interface Input {
  readonly kind: 'prop' | 'local' | 'request';
  readonly name: string;
}

/** What one cacheable unit depends on besides its key, from before its `setup` to its end. `storable.ts` judges it. */
export class Recording {
  phase: 'starting' | 'rendering' | 'closed' = 'starting';
  /** Its output may differ for another request with the same key. */
  isSpoiled = false;
  key: string | undefined = undefined;
  flight: Flight | undefined = undefined;
  /** The views that were reached at run time, by digest. */
  code: Map<string, string | null> | undefined = undefined;
  /** Whether each slot that was tested had content. */
  asked: Map<string | null, boolean> | undefined = undefined;
  /** The version of each tag that it depends on. */
  tags: Map<string, string> | undefined = undefined;
  /** When its data was first loaded, as far as is known. */
  since = Infinity;
  /** Fills that it may have caused through a presenter outside it. */
  fills: Fill[] | undefined = undefined;
  /** Where renders are watched: what its methods and its key have read, each under its kind and name. */
  inputs: Record<'methods' | 'key', Map<string, Input>> | undefined = undefined;
  /** Why its output is no longer wanted. */
  private abortedBy: Error | undefined = undefined;
  private controller: AbortController | undefined = undefined;
  /** Presenters with a higher serial were made after it began. */
  readonly firstSerial = LoneContext.made;
  /** The recordings around it: in the templates, and in the chain of calls. Mostly these are the same. */
  readonly outer: Recording | undefined;
  readonly caller: Recording | undefined = firstOpen(running.value);

  constructor(readonly scope: Scope) {
    this.outer = recordingAround(scope);
    scope.recording = this;
    this.open();
  }

  open(): void {
    this.phase = 'starting';
    (this.scope.render.recordings ??= []).push(this);
  }

  /** Runs the unit's code, so that whatever that does before its promise settles is laid at this recording's door. */
  during<Result>(mayBeAsync: boolean, work: () => Result): Result {
    return running.during(this, mayBeAsync, () => (mayBeAsync ? running.restAfter(work) : work()));
  }

  /** Others may wait for its output, so it does not end with the visitor who started it. */
  get signal(): AbortSignal {
    this.controller ??= newController();
    if (this.abortedBy) this.controller.abort(this.abortedBy);
    return this.controller.signal;
  }

  abort(reason: Error): Error {
    if (this.phase !== 'rendering') return reason;
    this.abortedBy ??= reason;
    this.controller?.abort(reason);
    return reason;
  }

  /** Whether a unit around this one has the key. */
  isInsideKey(key: string): boolean {
    return (this.outer ?? this.caller) !== undefined && chainOf(this.outer, this.caller).some((one) => one.key === key);
  }

  get enclosingFlight(): Flight | undefined {
    const around = this.caller ?? this.outer;
    return around && (around.flight ?? around.enclosingFlight);
  }
}

function firstOpen(recording: Recording | undefined): Recording | undefined {
  return recording?.phase === 'closed' ? firstOpen(recording.caller) : recording;
}

export function recordingAround(scope: Scope | undefined): Recording | undefined {
  while (scope && !scope.recording) scope = scope.parent;
  return scope?.recording as Recording | undefined;
}

function chainOf(...innermost: Array<Recording | undefined>): Recording[] {
  const found = new Set(innermost);
  for (const one of found) found.add(one?.outer).add(one?.caller);
  return [...found].filter((one) => one !== undefined);
}

const NONE: readonly Recording[] = [];

/** The open recordings whose output can depend on what happens now: those of the running code, and those around `scope`. */
export function witnesses(scope?: Scope): readonly Recording[] {
  const around = recordingAround(scope);
  const caller = running.value;
  return around || caller ? chainOf(around, caller).filter(({ phase }) => phase !== 'closed') : NONE;
}

export function spoil(recordings: readonly Recording[]): void {
  for (const recording of recordings) recording.isSpoiled = true;
}

/** For what code of unknown whereabouts may have passed to any unit of the render. */
export function spoilAll(render: Render): void {
  spoil(openIn(render));
  render.recordings = undefined;
}

function openIn(render: Render): Recording[] {
  return (render.recordings = ((render.recordings ?? []) as Recording[]).filter(({ phase }) => phase !== 'closed'));
}

/** Notes code that no key could cover. `view` is its name, if another process can find it by one. */
export function noteCode(scope: Scope, view: string | null, digest: () => string): void {
  for (const recording of witnesses(scope)) {
    if (recording.scope.render !== scope.render) continue;
    (recording.code ??= new Map()).set(digest(), view);
    if (view !== null) continue;
    const { seenDigests } = recording.scope.view.library;
    if (seenDigests.size >= MOST_SEEN_DIGESTS) seenDigests.clear();
    seenDigests.add(digest());
  }
}

/** Notes the name by which a view was asked for, where that is not its own: a new file may come to answer to it. */
export function noteName(scope: Scope, written: string, from: RuntimeView, found: RuntimeView): void {
  const { library } = from;
  for (const recording of witnesses(scope)) {
    if (recording.scope.render !== scope.render || recording.scope.view.library !== library) continue;
    for (const name of library.namesTried?.(written, from) ?? [])
      if (name !== found.name) (recording.code ??= new Map()).set(library.meaningOf!(name), name);
  }
}

/** Notes a fill by the presenter of `scope`. Where it is not known which call made it, any unit may have. */
export function noteFill(scope: Scope, fill: Fill, isFromKnownCall: boolean): void {
  for (const recording of isFromKnownCall ? witnesses() : openIn(scope.render)) {
    const isOutside = recording.scope.render === scope.render && !scope.isInside(recording.scope);
    if (isOutside && recording.phase === 'rendering') (recording.fills ??= []).push(fill);
  }
}

/** A shorter one would be found in many entries by chance. */
const SHORTEST_WORD = 4;

/** For each render, a word of each live value that code has taken as text. No escaper changes a word. */
const taken = new WeakMap<Render, Set<string>>();

export function noteTaken(render: Render, text: string): void {
  const word = (text.match(/[a-z0-9]+/gi) ?? []).reduce((a, b) => (b.length > a.length ? b : a), '');
  const sign = word.length >= SHORTEST_WORD ? word : text;
  if (sign.length >= SHORTEST_WORD) taken.set(render, (taken.get(render) ?? new Set<string>()).add(sign));
}

export function holdsTakenText(render: Render, text: () => string): boolean {
  return [...(taken.get(render) ?? [])].some((sign) => text().includes(sign));
}
