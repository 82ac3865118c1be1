import { types } from 'node:util';
import { CurlyError, isError } from '../../errors/curly-error';
import { kindOf } from '../../errors/diagnostic';
import { abandon, isThenable } from '../../values/promises';

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Text for the inside of any string literal, in JavaScript or JSON, that can end neither it nor its element. */
export function escapeScriptString(text: string): string {
  // `$` and `{` could open a substitution, and the rest could meet static text to form `</`, `<!--` or `-->`.
  return text.replace(/[\p{Cc}\p{Surrogate}"'`\\<>&${\u2028\u2029]|^[/!]|-$/gu, unicodeEscape);
}

/** A value as JSON that is safe in a script element. */
export function toJson(value: unknown, subject: string): string {
  // A script would round a large one, so that is a string, as any bigint inside an object is.
  if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) return String(value);
  let json: string | undefined;
  try {
    json = JSON.stringify(value, (_key, member: unknown) => checkMember(member, subject));
  } catch (cause) {
    abandon(value);
    if (!isError(cause) || !cause.message.includes('circular structure')) throw cause;
    throw new CurlyError('invalid-value', `${subject} gave a value that contains itself, which JSON cannot hold.`, {
      hint: 'Return a plain object with only the fields that the script needs.',
      cause,
    });
  }
  return (json ?? 'null').replace(/[<>&'\u2028\u2029]/g, unicodeEscape);
}

/** In JavaScript, unlike JSON, a literal `"__proto__"` key sets the prototype. A computed one does not. */
export function jsonToExpression(json: string): string {
  if (!json.includes('"__proto__":')) return json;
  return json.replace(/"(?:[^"\\]+|\\.)*":?/g, (token) => (token === '"__proto__":' ? '["__proto__"]:' : token));
}

/** A value before a static `n`, with any minus before it. The digits of a large bigint lose their quotes again. */
export function toBigintLiteral(code: string): string {
  return code.replace(/^(-?)(?:"|&quot;)(-?\d+)(?:"|&quot;)$/, '$1$2').replace(/^--/, '- -');
}

/** A built-in object, such as a RegExp or an Error, that would be printed as `{}`. */
function hidesItsContent(value: object): boolean {
  return (
    Object.getPrototypeOf(value) !== Object.prototype &&
    !Array.isArray(value) &&
    Object.prototype.toString.call(value) !== '[object Object]' &&
    !types.isBoxedPrimitive(value) &&
    Object.values(value).every((member) => member === undefined)
  );
}

function checkMember(member: unknown, subject: string): unknown {
  if (typeof member === 'bigint') return String(member);
  const isOpaque =
    typeof member === 'object' &&
    member !== null &&
    (isThenable(member) || (!Array.isArray(member) && Symbol.iterator in member) || hidesItsContent(member));
  if (!isOpaque && typeof member !== 'function' && typeof member !== 'symbol') return member;
  throw new CurlyError('invalid-value', `${subject} gave ${kindOf(member)}, which JSON cannot hold.`, {
    hint: 'Use plain objects, arrays, strings, numbers, booleans and dates, and await any promise inside them.',
  });
}
