import { CurlyError, messageOf } from '../errors/curly-error';

/** As it is written, or as a compiler's helper defines it. */
const BARE_FIELD =
  /(?:[;}]|^\s*|^class\b[^\n]*?\{)\s*(props|context)\s*;|\(this, ?["'](props|context)["'](?:, ?void 0)?\)/m;

/** A constructor or another field that reads a wiped field fails before the field can be put back. */
export function explainWipedField(Class: { name: string }, error: unknown): unknown {
  if ((error as Error | undefined)?.name !== 'TypeError' || !messageOf(error).includes('undefined')) return error;
  for (let one: unknown = Class; typeof one === 'function'; one = Object.getPrototypeOf(one)) {
    const [, written, field = written] = BARE_FIELD.exec(String(one)) ?? [];
    if (!field) continue;
    return new CurlyError(
      'invalid-presenter',
      `The field \`${field}\` of ${Class.name} has no value, so this.${field} is undefined while it is made: ${messageOf(error)}`,
      { hint: `Write \`declare ${field}: …\`, which only gives the type, or remove the field.`, cause: error },
    );
  }
  return error;
}
