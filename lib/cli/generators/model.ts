import { quote } from '../../errors/diagnostic';
import { UsageError } from '../terminal';
import { KINDS, type Kind } from './field-kinds';
import { readFields, type Field } from './fields';

export interface ModelField extends Field {
  readonly kind: Kind;
  /** Those of a select. Empty for any other kind. */
  readonly choices: readonly string[];
}

/** The thing that a scaffold is about. */
export interface Model {
  readonly one: Field;
  readonly many: Field;
  readonly type: string;
  readonly url: string;
  readonly fields: readonly ModelField[];
  /** The field that a record is known by, which may not be empty. With none, its id stands in. */
  readonly heading: ModelField | undefined;
}

const LONG_TEXT = /(?:^|_)(?:body|content|description|text|notes?)$/;

/** Reads `title`, `pages:integer` and `status:select:draft,live`. */
export function readModelFields(words: readonly string[]): ModelField[] {
  const parts = words.map((word) => word.split(':'));
  const names = parts.map(([name]) => name);
  return readFields(names, ['id']).map((field, index) => {
    const [name, kindName = LONG_TEXT.test(field.tag) ? 'text' : 'string', ...rest] = parts[index];
    const refuse = (problem: string): UsageError => new UsageError(`${quote(words[index])} ${problem}.`);
    const example = `${name}:select:one,two`;
    if (!Object.hasOwn(KINDS, kindName))
      throw refuse(`names no kind of field. The kinds are ${Object.keys(KINDS).join(', ')}, the last as in ${example}`);
    const kind: Kind = KINDS[kindName as keyof typeof KINDS];
    if (kind !== KINDS.select) {
      if (rest.length > 0) throw refuse(`has more than a name and a kind. Write ${name}:${kindName}, or ${example}`);
      return { ...field, kind, choices: [] };
    }
    const choices = rest
      .join(':')
      .split(',')
      .map((choice) => choice.trim());
    if (choices.includes('')) throw refuse(`lacks a choice. List them with commas and no spaces, as in ${example}`);
    return { ...field, kind, choices: [...new Set(choices)] };
  });
}
