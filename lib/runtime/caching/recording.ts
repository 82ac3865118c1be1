import type { Entry, Extras, StoredFill, StoredPart } from '../../cache/entry';
import type { Flight } from '../../cache/flight';
import { digest } from '../../cache/key';
import { Html, appendAll, writeAlone } from '../../html/html';
import { Escaped, Fills, Hole, fillsIn, withoutFills, type Fill, type Part } from '../../html/parts';
import { LoneContext } from '../../presenter/context';
import type { Shape } from '../../presenter/reflection/shape';
import { LiveSource, YieldSource, hasContent, type Content } from '../content/content';
import type { RuntimeLibrary } from '../contracts';
import type { Render, Stage } from '../scope';

const MOST_SEEN_DIGESTS = 10_000;

class NotStorable extends Error {}

/** Watches a cacheable presenter render, to learn what its entry must hold and whether there may be one at all. */
export class Capture {
  key: string | undefined;
  flight: Flight | undefined;
  /** Code that was reached at run time, by digest. */
  readonly code = new Map<string, string | null>();
  readonly asked = new Map<string | null, boolean>();
  /** How many of the render's stray fills landed inside this fragment. */
  ownStrays = 0;
  /** Set once the output depends on something that the key does not cover. */
  #isUnstorable = false;
  #exposures: number;
  /** Presenters with a higher serial were made after this fragment began. */
  readonly firstSerial = LoneContext.made;
  #foreignStrays = 0;

  constructor(
    private readonly render: Render,
    readonly parent: Capture | undefined,
    readonly content: Content,
  ) {
    this.#exposures = render.exposures;
  }

  /** Whether this fragment, or one around it, passes the test. */
  isWithin(test: (capture: Capture) => boolean): boolean {
    return test(this) || (this.parent?.isWithin(test) ?? false);
  }

  /** Keeps this fragment and those around it from being stored, as far out as they pass the test. */
  forbidStoring(test?: (capture: Capture) => boolean): void {
    if (test && !test(this)) return;
    this.#isUnstorable = true;
    this.parent?.forbidStoring(test);
  }

  get enclosingFlight(): Flight | undefined {
    return this.parent && (this.parent.flight ?? this.parent.enclosingFlight);
  }

  /** Notes code that the keys could not cover, here and in every fragment around. */
  reach(view: string | null, digest: string, library: RuntimeLibrary): void {
    if (view === null) {
      if (library.seenDigests.size >= MOST_SEEN_DIGESTS) library.seenDigests.clear();
      library.seenDigests.add(digest);
    }
    this.code.set(digest, view);
    this.parent?.reach(view, digest, library);
  }

  /** Called as the template starts. What came before it runs on hits too. */
  start(): void {
    this.#foreignStrays = this.render.strays - this.ownStrays;
  }

  /** For a render that is put off: what other code exposes until the returned function is called does not count. */
  pause(): () => void {
    this.#isUnstorable ||= this.render.exposures !== this.#exposures;
    return () => {
      this.#exposures = this.render.exposures;
      this.code.clear();
    };
  }

  /** Settled output in storable form. Nothing if it holds something of this request, or a hit would lack something. */
  pack(parts: readonly Part[]): Pick<Entry, 'text' | 'extras'> | undefined {
    if (this.#isUnstorable) return undefined;
    let stored: StoredPart[];
    let fills: StoredFill[];
    try {
      stored = this.#packParts(parts);
      fills = fillsIn(parts).map((fill) => this.#packFill(fill));
    } catch (error) {
      if (error instanceof NotStorable) return undefined;
      throw error;
    }
    const { exposures, strays } = this.render;
    if (exposures !== this.#exposures || strays - this.ownStrays !== this.#foreignStrays) return undefined;
    const text = typeof stored[0] === 'string' ? (stored.shift() as string) : '';
    const code = [...this.code].map(([digest, view]) => [view, digest] as const);
    const extras: Extras = { parts: stored, fills, code, asked: [...this.asked] };
    return { text, extras: Object.values(extras).some((list: unknown[]) => list.length > 0) ? extras : undefined };
  }

  #packFill({ name, forComponent, value }: Fill): StoredFill {
    if (typeof value === 'string') return [name, forComponent, value];
    return [
      name,
      forComponent,
      [value.place, this.#packParts(typeof value.content === 'string' ? [value.content] : value.content)],
    ];
  }

  #packParts(parts: readonly Part[]): StoredPart[] {
    return withoutFills(parts).flatMap((part): StoredPart[] => {
      if (typeof part === 'string') return [part];
      if (part instanceof Escaped) return [['escaped', part.isMarkup, part.escaper, this.#packParts(part.parts)]];
      const { source, escaper } = part;
      if (source instanceof LiveSource) return [['live', source.name, escaper]];
      const { stage, name } = source as YieldSource;
      if (stage.content === this.content) return [['yield', name ?? null, escaper]];
      // The content of a component inside this fragment is part of the fragment. Any other came in through a prop.
      if (!stage.content.capture?.isWithin((capture) => capture === this)) throw new NotStorable();
      return this.#packParts(writeAlone(source.read(), escaper, 'A content block', this.render.schemes));
    });
  }
}

/**
 * Runs work of a template that may take a value of this request as text. Unlike with presenter code, it is known where
 * that output lands, so only the fragments around it go unstored.
 */
export function exposingIn<Result>({ render, capture }: Stage, work: () => Result): Result {
  const { exposures } = render;
  const result = work();
  if (render.exposures === exposures || render.handsOutOutput) return result;
  render.exposures = exposures;
  capture?.forbidStoring();
  return result;
}

const shapeDigests = new WeakMap<Shape, string>();

export function digestOfShape(shape: Shape): string {
  if (!shapeDigests.has(shape)) shapeDigests.set(shape, digest(shape.fingerprint));
  return shapeDigests.get(shape)!;
}

/** Appends a stored fragment, with its holes bound to the current request. */
export function replay(
  tail: string,
  parts: Part[],
  stage: Stage,
  { text, extras }: Entry,
  library: RuntimeLibrary,
): string {
  stage.meter?.spend(Buffer.byteLength(text));
  if (!extras) return tail + text;
  for (const [view, digest] of extras.code) stage.capture?.reach(view, digest, library);
  for (const [name] of extras.asked) hasContent(stage, name ?? undefined);
  if (extras.fills.length > 0) parts.push(new Fills(extras.fills.map((fill) => unpackFill(fill, stage))));
  return appendAll(tail + text, parts, unpack(extras.parts, stage));
}

function unpackFill([name, forComponent, stored]: StoredFill, stage: Stage): Fill {
  if (typeof stored === 'string') return { name, forComponent, value: stored };
  const content = stored[1].every((part) => typeof part === 'string') ? stored[1].join('') : unpack(stored[1], stage);
  return { name, forComponent, value: new Html(content, stored[0]) };
}

function unpack(parts: readonly StoredPart[], stage: Stage): Part[] {
  return parts.map((part) => {
    if (typeof part === 'string') return part;
    if (part[0] === 'escaped') return new Escaped(part[2], unpack(part[3], stage), part[1]);
    return new Hole(
      part[0] === 'live' ? new LiveSource(stage.render, part[1]) : new YieldSource(stage, part[1] ?? undefined),
      part[2],
    );
  });
}
