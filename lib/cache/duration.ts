import { CurlyError } from '../errors/curly-error';
import { kindOf } from '../errors/diagnostic';

/** Milliseconds for a number or for a string such as `'30m'`, read as Express reads `maxAge`. */
export function readDuration(duration: unknown, subject: string): number {
  const milliseconds = typeof duration === 'string' && duration !== '' ? parse(duration) : duration;
  if (typeof milliseconds === 'number' && milliseconds >= 0) return Math.ceil(milliseconds);
  const shown =
    typeof duration === 'string'
      ? JSON.stringify(duration)
      : typeof duration === 'number'
        ? duration
        : kindOf(duration);
  throw new CurlyError('invalid-duration', `${subject} is ${shown}, which is not a duration.`, {
    hint: "Give milliseconds that are not negative, or a string such as '45s', '30m', '2h' or '7d'.",
  });
}

let ms: ((text: string) => number | undefined) | undefined;

function parse(text: string): number | undefined {
  ms ??= require('ms') as (text: string) => number | undefined;
  return ms(text);
}
