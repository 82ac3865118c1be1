import { Encoded, FULL_AT, words } from '../../html/bytes';
import { ESCAPERS, type EscaperName } from '../../html/escape/escapers';
import { IDLE_STRING } from '../../html/output';
import type { Emission } from './emission';
import { literal } from './program';

/*
 * The two calls that most of a page is written with. A call costs more than a short text does, so hot code has the
 * usual case of each written out before it: bytes in a loop, and a string elsewhere.
 */

const MOST_WORDS_IN_LINE = 24;

/** A statement that writes static text. */
export function markupCode({ program, isHot, isInLoop }: Emission, text: string): string {
  const encoded = new Encoded(text);
  const call = `out.markup(${literal(text)}, ${program.constant(encoded, 'bytes')});`;
  if (!isHot) return call;
  if (!isInLoop) return `if (out.end === ${IDLE_STRING}) out.text += ${literal(text)}; else ${call}`;
  const { length } = encoded.bytes;
  if (length === 0 || length > MOST_WORDS_IN_LINE * 8) return call;
  const buffer = program.constant(words, 'buffer');
  const stores = encoded.words.map(
    (word, index) => `${buffer}.setFloat64(end + ${index * 8}, ${program.constant(word, 'word')}, true);`,
  );
  const suits = `end >= 0 && end <= ${FULL_AT}${encoded.isAscii ? '' : ' && out.isForSocket'}`;
  return `{ const { end } = out; if (${suits}) { ${stores.join(' ')} out.end = end + ${length}; out.chunks++; } else ${call} }`;
}

/** The start of a statement that writes `found` if it is a string. An `else` for all other values has to follow. */
export function stringCode({ program, isHot, isInLoop }: Emission, name: EscaperName): string {
  const call = `if (typeof found === "string") out.escape(found, ${program.escaper(name)});`;
  if (!isHot) return call;
  const { text, keepsNumbers } = ESCAPERS[name];
  const isNumber = keepsNumbers ? 'typeof found === "number"' : 'false';
  if (isInLoop) return `if (${isNumber}) out.number(found); else ${call}`;
  const string = `if (out.end < 0 && typeof found === "string") out.text += ${program.constant(text, 'escape')}(found, out.schemes);`;
  return `${string} else if (out.end < 0 && ${isNumber}) out.text += found; else ${call}`;
}
