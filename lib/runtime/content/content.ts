import { CurlyError } from '../../errors/curly-error';
import { kindOf, quote } from '../../errors/diagnostic';
import { Html, flatten, isBlank, write, type Flattening } from '../../html/html';
import { Hole, withoutFills, type Fill, type HoleSource, type Part } from '../../html/parts';
import { isThenable } from '../../values/promises';
import type { Capture } from '../caching/recording';
import type { Format } from '../contracts';
import type { Render, Stage } from '../scope';

export type Blocks = ReadonlyMap<string, ReadonlyArray<string | Html>>;

const NO_BLOCKS: Blocks = new Map();
const NO_FILLS: readonly Fill[] = [];

/** What a layout or a component can yield. */
export class Content {
  /** Set while a component's body is still being rendered. */
  ready: Promise<void> | undefined;
  /** What the `setup` of a page's own presenter added. */
  ownFills = NO_FILLS;
  /** For a page, the blocks once its own template has added to them too. */
  finalBlocks: Blocks | undefined;
  #complete: ((name: string) => void) | undefined;

  constructor(
    readonly format: Format,
    /** A page's named blocks are printed last, so that any part of it can still add to them. */
    readonly isPage: boolean,
    /** The cached fragment within which this content came about. */
    readonly capture: Capture | undefined,
    public body?: Html,
    public blocks: Blocks = NO_BLOCKS,
  ) {}

  has(name: string | undefined): boolean {
    if (name === undefined) return this.body !== undefined && !isBlank(this.body.content);
    const isFilled = (value: string | Html): boolean => !isBlank(typeof value === 'string' ? value : value.content);
    return (
      (this.blocks.get(name) ?? []).some(isFilled) ||
      this.ownFills.some((fill) => fill.name === name && isFilled(fill.value))
    );
  }

  /** The names of all blocks with content. */
  get filledNames(): string[] {
    const names = new Set([...this.blocks.keys(), ...this.ownFills.map(({ name }) => name)]);
    return [...names].filter((name) => this.has(name)).sort();
  }

  /** Adds the fills of a page's template. One of them may yield another block; of its own it sees what was wrapped. */
  close(fills: readonly Fill[], how: Flattening): void {
    if (fills.every(({ value }) => isComplete(value))) {
      this.finalBlocks = fills.length === 0 ? this.blocks : groupFills(fills, this.blocks);
      return;
    }
    const blocks = (this.finalBlocks = new Map(this.blocks));
    const open = new Map(groupFills(fills));
    this.#complete = (name) => {
      const values = open.get(name);
      if (!values) return;
      open.delete(name);
      blocks.set(name, [...(this.blocks.get(name) ?? []), ...values.map((value) => withHolesFilled(value, how))]);
    };
    for (const name of open.keys()) this.#complete(name);
  }

  read(name: string | undefined): unknown {
    if (name === undefined) return this.body;
    this.#complete?.(name);
    const values = this.finalBlocks ? (this.finalBlocks.get(name) ?? []) : this.#soFar(name);
    if (values.length < 2) return values[0];
    if (values.every((value) => typeof value === 'string')) return values.join('');
    if (this.format !== 'html') return values;
    const parts: Part[] = [];
    const tail = write('', parts, values, 'text', 'A content block');
    return new Html(parts.length === 0 ? tail : [...parts, tail]);
  }

  #soFar(name: string): Array<string | Html> {
    // A fill that holds a hole might yield the very block that it is part of.
    const own = this.ownFills.filter((fill) => fill.name === name && isComplete(fill.value));
    return [...(this.blocks.get(name) ?? []), ...own.map(({ value }) => value)];
  }
}

function isComplete(value: string | Html): boolean {
  return typeof value === 'string' || typeof value.content === 'string';
}

function withHolesFilled(value: string | Html, how: Flattening): string | Html {
  if (typeof value === 'string' || typeof value.content === 'string') return value;
  const [only, ...others] = withoutFills(value.content);
  // A live string stays text, as any other string does.
  const live = others.length === 0 && only instanceof Hole && only.source instanceof LiveSource && only.source.read();
  return typeof live === 'string' ? live : new Html(flatten(value.content, how), value.place);
}

export function groupFills(fills: readonly Fill[], earlier: Blocks = NO_BLOCKS): Blocks {
  const blocks = new Map<string, Array<string | Html>>();
  for (const [name, values] of earlier) blocks.set(name, [...values]);

  for (const { name, value } of fills) {
    if (blocks.has(name)) blocks.get(name)!.push(value);
    else blocks.set(name, [value]);
  }
  return blocks;
}

/** Tests for content, and notes the answer in the cached fragments that it decides. */
export function hasContent({ content, capture }: Stage, name: string | undefined): boolean {
  const has = content.has(name);
  for (let outer = capture; outer; outer = outer.parent)
    if (outer.content === content) outer.asked.set(name ?? null, has);
  return has;
}

export class YieldSource implements HoleSource {
  constructor(
    readonly stage: Stage,
    readonly name: string | undefined,
  ) {}

  read(): unknown {
    const value = this.stage.content.read(this.name);
    this.stage.meter?.spend(sizeOf(value));
    return value;
  }

  expose(): void {
    this.stage.render.exposures++;
  }

  isEmpty(): boolean {
    return !hasContent(this.stage, this.name);
  }
}

export class LiveSource implements HoleSource {
  constructor(
    private readonly render: Render,
    readonly name: string,
  ) {}

  read(): unknown {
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

  expose(): void {
    this.render.exposures++;
  }

  isEmpty(): boolean {
    this.expose();
    return (this.read() ?? '') === '';
  }
}

/** The bytes of the text that is known, which leaves out holes and what is pending. */
export function sizeOf(value: unknown): number {
  if (typeof value === 'string') return Buffer.byteLength(value);
  if (Array.isArray(value)) return value.reduce<number>((sum, member) => sum + sizeOf(member), 0);
  if (value instanceof Html) return sizeOf(value.content);
  return typeof value === 'object' && value !== null && 'parts' in value ? sizeOf(value.parts) + 1 : 1;
}
