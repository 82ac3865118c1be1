import { CurlyError } from './curly-error';
import { kindOf, quote } from './diagnostic';
import { listOf, suggest } from './suggest';

/** What an option must be: a test, and the words for it. */
export type Rule = readonly [accepts: (value: unknown) => boolean, expected: string];

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
export const isList = (value: unknown): boolean =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');

export const ANYTHING: Rule = [() => true, 'anything'];
export const A_BOOLEAN: Rule = [(value) => typeof value === 'boolean', 'true or false'];
export const A_STRING: Rule = [(value) => typeof value === 'string', 'a string'];
export const AN_OBJECT: Rule = [isObject, 'an object'];
export const A_FUNCTION: Rule = [(value) => typeof value === 'function', 'a function'];

export function oneOf(choices: readonly string[]): Rule {
  return [(value) => choices.includes(value as string), `one of ${listOf(choices)}`];
}

/** Refuses an option that is misspelled or of the wrong kind, which would otherwise be ignored in silence. */
export function checkOptions(owner: string, options: unknown, rules: Readonly<Record<string, Rule>>): void {
  if (!isObject(options)) {
    throw new CurlyError('invalid-option', `${owner} was given ${kindOf(options)} as its options.`, {
      hint: `Give an object with any of ${listOf(Object.keys(rules))}.`,
    });
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      throw new CurlyError('invalid-option', `${owner} has no option ${quote(name)}.`, {
        hint: suggest(name, Object.keys(rules), 'Its options are'),
      });
    }
    const [accepts, expected] = rules[name];
    if (value === undefined || accepts(value)) continue;
    const given = typeof value === 'string' ? quote(value) : typeof value === 'number' ? value : kindOf(value);
    throw new CurlyError('invalid-option', `${owner} was given ${given} as ${quote(name)}.`, {
      hint: `Give ${expected}.`,
    });
  }
}
