import { quote } from '../../errors/diagnostic';
import { camelCase, snakeCase } from '../../presenter/names';
import { RESERVED_NAMES } from '../../presenter/reserved';
import { UsageError } from '../terminal';

/** A name from the command line, in its spellings. */
export interface Field {
  /** In a template. */
  readonly tag: string;
  /** In code. */
  readonly name: string;
  /** For people. */
  readonly label: string;
}

/** Besides the presenter's own: a word of the language, and a local that chooses a fragment. */
const TAKEN = [...RESERVED_NAMES, 'else', 'fragment'];

/** `taken` holds the names, as in code, that the generator needs for itself. */
export function readFields(words: readonly string[], taken: readonly string[] = []): Field[] {
  const fields = words.map((word) => readField(word, taken));
  const twice = fields.find((field, index) => fields.findIndex(({ name }) => name === field.name) < index);
  if (twice) throw new UsageError(`${quote(twice.tag)} is given twice. Remove one.`);
  return fields;
}

export function readField(word: string, taken: readonly string[] = []): Field {
  if (!/^\p{L}[\p{L}\p{N}]*(?:[_-][\p{L}\p{N}]+)*$/u.test(word.normalize())) {
    throw new UsageError(
      `${quote(word)} cannot be the name of a method. Use letters, digits and _, as in published_at.`,
    );
  }
  const tag = snakeCase(word.normalize());
  const name = camelCase(tag);
  if (TAKEN.includes(name) || taken.includes(name) || name in Object.prototype) {
    throw new UsageError(`The name ${quote(word)} is taken. Choose another, such as ${tag}_text.`);
  }
  return { tag, name, label: tag.replaceAll('_', ' ').replace(/^./u, (letter) => letter.toUpperCase()) };
}
