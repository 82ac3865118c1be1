/* Attributes whose names come from data. Each name picks the escaper of its value, as in `attributes()`. */
import type { Token } from 'parse5';
import { CurlyError } from '../errors/curly-error';
import { quote } from '../errors/diagnostic';
import { checkedName, writeValue } from './attributes';
import { isOff } from './escape/regions';
import { guardsData, isGuardName } from './guards/guards';
import type { Output } from './output';
import { isBooleanAttribute } from './places/neighbours';
import { ANY_ELEMENT, attributeKind } from './places/policy';
import { write } from './write';

/** The start tag in which they stand. */
export interface DataTag {
  readonly element: string;
  /** Parts them from what precedes. */
  readonly gap: string;
  /** The names on which the escaping of other values rests, so that data may not give them. */
  readonly fixed: readonly string[];
}

/** Parts a name from its value while both are one piece of output. No escaped name holds it. */
export const NAME_END = '<';

/** The value of an attribute that is only a name. */
export const BARE = Symbol('bare');

export function writeDataAttribute(out: Output, { element, fixed }: DataTag, name: string, value: unknown): void {
  const lowerName = checkedName(name).toLowerCase();
  if (fixed.includes(lowerName)) {
    throw new CurlyError('unsafe-place', `The name ${quote(name)} cannot come from data in this element.`, {
      hint: `It decides how the element is read, so write it in the template: ${lowerName}="…".`,
    });
  }
  if (isOff(value) && isBooleanAttribute(element, lowerName)) return;
  out.write(name);
  if (value === BARE) return;
  const kind = attributeKind(element, lowerName);
  out.write('="');
  // A builder may name a host in a style, since code has chosen it. Data may not.
  if (kind === 'style') write(out, value, 'cssDeclarationsInAttribute', `The attribute ${quote(name)}`);
  else if (value !== '') writeValue(out, kind, name, value);
  out.write('"');
}

/** The names and values that a browser would read from this text in a start tag. */
export function readAttributes(text: string, subject: string): Array<[name: string, value: unknown]> {
  const { Tokenizer } = require('parse5') as typeof import('parse5');
  const source = `<a ${text} >`;
  let tag: Token.TagToken | undefined;
  const skip = (): void => {};
  new Tokenizer(
    { sourceCodeLocationInfo: true },
    {
      onStartTag: (token) => void (tag ??= token),
      onEndTag: skip,
      onComment: skip,
      onDoctype: skip,
      onEof: skip,
      onCharacter: skip,
      onNullCharacter: skip,
      onWhitespaceCharacter: skip,
    },
  ).write(source, true);
  if (tag?.location?.endOffset !== source.length) {
    throw new CurlyError(
      'invalid-value',
      `${subject} gave attributes that ${tag ? 'end their tag' : 'leave a quote open'}.`,
      {
        hint: 'Give attributes and nothing else, as in class="a" id="b". In a value, write &quot; for a quote.',
      },
    );
  }
  const places = tag.location.attrs!;
  const isBare = (name: string): boolean => places[name].endOffset - places[name].startOffset === name.length;
  return tag.attrs.map(({ name, value }) => [name, value === '' && isBare(name) ? BARE : dataOf(name, value)]);
}

/** An attribute that takes data, such as `hx-vals`, is given as JSON. Other text stays a string, and so is never code. */
function dataOf(name: string, text: string): unknown {
  const kind = attributeKind(ANY_ELEMENT, name);
  if (kind !== 'json' && !(isGuardName(kind) && guardsData(kind))) return text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
