import { CurlyError } from '../errors/curly-error';
import { kindOf, quote } from '../errors/diagnostic';
import { suggest } from '../errors/suggest';

export interface Limits {
  /** The size of one template's source. */
  sourceBytes: number;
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
  nesting: 128,
  renderDepth: 256,
  outputBytes: Infinity,
  steps: Infinity,
  timeMs: Infinity,
};
const UNTRUSTED: Limits = { ...TRUSTED, outputBytes: 10 * MEGABYTE, steps: 1_000_000, timeMs: 1000 };

export function readLimits(given: Partial<Limits> | undefined, untrusted: boolean): Limits {
  const limits = { ...(untrusted ? UNTRUSTED : TRUSTED) };
  for (const [name, value] of Object.entries(given ?? {})) {
    if (!Object.hasOwn(limits, name)) {
      throw new CurlyError('invalid-option', `There is no limit ${quote(name)}.`, {
        hint: suggest(name, Object.keys(limits), 'The limits are'),
      });
    }
    if (value === undefined) continue;
    if (typeof value !== 'number' || !(value >= 0)) {
      throw new CurlyError(
        'invalid-option',
        `limits.${name} is ${typeof value === 'number' ? value : kindOf(value)}.`,
        {
          hint: 'Give a number that is not negative, or Infinity for no limit.',
        },
      );
    }
    limits[name as keyof Limits] = value;
  }
  return limits;
}
