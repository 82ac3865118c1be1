import { quote } from '../../errors/diagnostic';
import { ESCAPERS, type EscaperName } from '../../html/escape/escapers';
import type { Mismatch } from './claim';

const PRINTABLE = {
  what: 'something printable',
  hint: 'Return a string, a number, a boolean or Html: format a date, or give its class one of the `printers` and name the engine with --config. To show the fields of an object, open a block on it.',
};

/** What a tag can need, by the name of the function in `prelude.ts` that claims it. */
export const NEEDS = {
  text: PRINTABLE,
  query: PRINTABLE,
  attributes: {
    what: 'attributes',
    hint: 'Between attributes, return attributes({ name: value }), or put static text in a conditional.',
  },
  data: {
    what: 'data that JSON can hold',
    hint: 'Use plain objects, arrays, strings, numbers, booleans and dates, and await any promise inside them.',
  },
  list: {
    what: 'a list',
    hint: 'Return an array, another iterable, or null. For a single value, open a context: {{@name}}.',
  },
  test: {
    what: 'a value to test, and a function is always true',
    hint: 'Call the function in the method, or return Boolean(…) of it.',
  },
} as const;

export type Need = keyof typeof NEEDS;

export function needOf(escaper: EscaperName): Need {
  if (ESCAPERS[escaper].takesData) return 'data';
  if (escaper === 'attributes') return 'attributes';
  return escaper === 'urlQuery' || escaper === 'urlQueryPiece' ? 'query' : 'text';
}

export function describeGiven(subject: string, { given, bad }: Mismatch): string {
  return `${subject} gives ${quote(given)}${bad === given ? '' : `, which may hold ${quote(bad)}`}`;
}
