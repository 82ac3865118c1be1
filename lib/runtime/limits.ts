import { CurlyError } from '../errors/curly-error';
import { quote } from '../errors/diagnostic';
import { checkOptions, type Rule } from '../errors/options';

export interface Limits {
  /** The size of one template's source. */
  sourceBytes: number;
  /** The tags of one template, with their attributes and shorthand contexts. */
  tags: number;
  /** Blocks within blocks, in one template. */
  nesting: number;
  /** Views within views. */
  renderDepth: number;
  outputBytes: number;
  /** Calls and iterations. */
  steps: number;
  timeMs: number;
}

const MEGABYTE = 1024 * 1024;
const TRUSTED: Limits = {
  sourceBytes: 4 * MEGABYTE,
  tags: 30_000,
  nesting: 128,
  renderDepth: 256,
  outputBytes: Infinity,
  steps: Infinity,
  timeMs: Infinity,
};
const UNTRUSTED: Limits = { ...TRUSTED, outputBytes: 10 * MEGABYTE, steps: 1_000_000, timeMs: 1000 };

const A_LIMIT: Rule = [
  (value) => typeof value === 'number' && value >= 0,
  'a number that is not negative, or Infinity for no limit',
];

export type GivenLimits = { -readonly [Name in keyof Limits]?: Limits[Name] | undefined };

export function readLimits(given: GivenLimits | undefined, untrusted: boolean): Limits {
  checkOptions('`limits`', given ?? {}, Object.fromEntries(Object.keys(TRUSTED).map((name) => [name, A_LIMIT])));
  const stated = Object.entries(given ?? {}).filter(([, value]) => value !== undefined);
  return { ...(untrusted ? UNTRUSTED : TRUSTED), ...Object.fromEntries(stated) };
}

export function tooDeep({ renderDepth }: Limits, view: string): CurlyError {
  return endless(`Views are nested more than ${renderDepth} deep at ${quote(view)}.`, 'deep');
}

export function endless(message: string, how: string): CurlyError {
  return new CurlyError('limit-render-depth', message, {
    hint: `A view that includes itself needs a case that ends it. For data that is this ${how}, raise limits.renderDepth.`,
  });
}

/** A limit ends the whole render, also where another failure would be kept for later. */
export function isLimit(error: unknown): boolean {
  return error instanceof CurlyError && error.code.startsWith('limit-');
}
