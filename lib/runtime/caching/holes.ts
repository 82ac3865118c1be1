import { CurlyError } from '../../errors/curly-error';
import { kindOf, quote } from '../../errors/diagnostic';
import { ESCAPERS, type EscaperName } from '../../html/escape/escapers';
import type { Output } from '../../html/output';
import { Hole, type HoleValue, type Part, type Reader } from '../../html/parts';
import { written } from '../../html/write';
import { isThenable } from '../../values/promises';
import { sizeOf } from '../meter';
import { printedForm } from '../printers';
import type { Render } from '../render';
import type { Content, Scope } from '../scope';
import { noteTaken, spoil, spoilAll, witnesses, type Recording } from './recording';

/** While a template itself looks into holes, the renders that those belong to. */
let seenByTemplate: Set<Render> | undefined;

let isGlancing = false;

/** Runs tests for content on whose answers no output depends, so that they count neither as a use nor as a question. */
export function glancing<Result>(work: () => Result): Result {
  isGlancing = true;
  try {
    return work();
  } finally {
    isGlancing = false;
  }
}

/**
 * A value of one request. The only way to it is `read`, which spoils every recording that could come to hold it,
 * unless the reader is its own render, writing the page.
 */
export abstract class RequestValue implements HoleValue {
  constructor(readonly render: Render) {}

  protected abstract peek(): unknown;

  read(reader?: Reader): unknown {
    if (reader !== this.render) {
      spoil(witnesses());
      if (seenByTemplate) seenByTemplate.add(this.render);
      else spoilAll(this.render);
    }
    return this.peek();
  }

  writtenFor(escaper: EscaperName, reader: Reader): string | readonly Part[] {
    return written(this.read(reader), escaper, 'A live value', reader.schemes);
  }

  isEmpty(): boolean {
    return (this.read() ?? '') === '';
  }
}

/** `context.live(name)`. */
export class LiveValue extends RequestValue {
  constructor(
    private readonly scope: Scope,
    readonly name: string,
  ) {
    super(scope.render);
  }

  override read(reader?: Reader): unknown {
    const value = super.read(reader);
    if (reader !== this.render && !seenByTemplate && typeof value === 'string') noteTaken(this.render, value);
    return value;
  }

  override writtenFor(escaper: EscaperName, reader: Reader): string | readonly Part[] {
    return this.writtenAs(this.read(reader), escaper, reader);
  }

  sizeAs(escaper: EscaperName): number {
    return sizeOf(this.writtenAs(this.peek(), escaper, this.render));
  }

  private writtenAs(value: unknown, escaper: EscaperName, { schemes }: Reader): string | readonly Part[] {
    return written(
      ESCAPERS[escaper].takesData ? value : printedForm(this.scope, value),
      escaper,
      'A live value',
      schemes,
    );
  }

  protected peek(): unknown {
    // Its own render may be a second one, inside a cached method of the first.
    spoil(witnesses().filter(({ scope }) => scope.render !== this.render));
    const { locals } = this.render;
    const value = Object.hasOwn(locals, this.name) ? locals[this.name] : undefined;
    if (typeof value !== 'function' && !isThenable(value)) return value;
    throw new CurlyError(
      'invalid-value',
      `The local ${quote(this.name)} is ${kindOf(value)}, which live() cannot print.`,
      {
        hint: 'Put the value itself in the locals before rendering.',
      },
    );
  }
}

/** The body or a slot of what a scope can yield. */
export class YieldValue extends RequestValue {
  constructor(
    readonly scope: Scope,
    readonly name: string | undefined,
    readonly isOnce = false,
  ) {
    super(scope.render);
  }

  get holds(): string | readonly Part[] | undefined {
    return this.name === undefined && this.render.isStream ? this.scope.content.body?.output : undefined;
  }

  protected peek(): unknown {
    const value = this.scope.content.read(this.name, this.isOnce);
    this.scope.meter?.checkTime();
    this.scope.meter?.spend(sizeOf(value));
    return value;
  }

  /** An entry can hold the answer, so this spoils less than reading does. */
  override isEmpty(): boolean {
    spoil(witnesses().filter(({ scope }) => scope.render !== this.render));
    return isGlancing ? !this.scope.content.has(this.name) : !hasContent(this.scope, this.name);
  }
}

/** Prints nothing. It marks the output that it stands in as made from a value of the request. */
class Trace extends RequestValue {
  protected peek(): unknown {
    return undefined;
  }
}

/**
 * Runs work of a template that may look into holes, as a test or JSON does. Unlike with presenter code, it is known
 * where the result goes, so the units beside it stay storable.
 */
export function lookingFrom<Result>(out: Output, scope: Scope, work: () => Result): Result {
  const outer = seenByTemplate;
  const seen = (seenByTemplate = new Set<Render>());
  try {
    return work();
  } finally {
    seenByTemplate = outer;
    if (seen.size > 0) spoil(witnesses(scope));
    for (const render of seen) out.add(new Hole(new Trace(render), 'text'));
  }
}

/** Whether the content was there before the recording's unit began, as opposed to that of a component inside it. */
export function isGivenTo({ scope }: Recording, content: Content): boolean {
  return !content.caller?.isInside(scope);
}

/** The open recordings for which what `scope` can yield belongs to the request. */
export function recordingsGiven(scope: Scope): readonly Recording[] {
  return witnesses(scope).filter((one) => one.scope.render === scope.render && isGivenTo(one, scope.content));
}

/** Tests for content. A unit's own content can be tested again on a hit, and any other cannot. */
export function hasContent(scope: Scope, name: string | undefined): boolean {
  const has = scope.content.has(name);
  // The component would have printed it, and it may still fill the layout.
  if (!has) scope.content.use?.(name);
  for (const recording of recordingsGiven(scope)) {
    if (recording.scope.content === scope.content) (recording.asked ??= new Map()).set(name ?? null, has);
    else recording.isSpoiled = true;
  }
  return has;
}
