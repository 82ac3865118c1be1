/** Why what an escaper made of a value is safe, but probably not what its author meant. */
export type Doubt =
  'replaced-value' | 'quoted-code' | 'taken-for-code' | 'altered-value' | 'altered-if-appended' | 'tested-function';

/** Both `invalid` and `about:invalid` hold this word, and no escaper makes it for another reason. */
const REPLACEMENT = 'invalid';

export function isReplaced(given: string, escaped: string): boolean {
  return escaped.includes(REPLACEMENT) && escaped.split(REPLACEMENT).length > given.split(REPLACEMENT).length;
}
