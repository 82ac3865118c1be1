import { Encoded, FULL_AT, words } from '../../html/bytes';
import type { Emission } from './emission';
import { literal } from './program';

const MOST_WORDS_IN_LINE = 12;

/** A statement that writes static text. */
export function markupCode({ program, isHot, isInLoop }: Emission, text: string): string {
  const encoded = new Encoded(text);
  const call = `out.markup(${literal(text)}, ${program.constant(encoded, 'bytes')});`;
  if (!isHot || !isInLoop || encoded.words.length === 0 || encoded.words.length > MOST_WORDS_IN_LINE) return call;
  // A call costs more than a short text does, so this is the usual case of that call, written out.
  const buffer = program.constant(words, 'buffer');
  const stores = encoded.words.map(
    (word, index) => `${buffer}.setFloat64(end + ${index * 8}, ${program.constant(word, 'word')}, true);`,
  );
  return `{ const { end } = out; if (end >= 0 && end <= ${FULL_AT}) { ${stores.join(' ')} out.end = end + ${text.length}; out.pieces++; } else ${call} }`;
}
