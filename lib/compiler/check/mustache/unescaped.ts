import type { EscaperName } from '../../../html/escape/escapers';
import type { Place } from '../../../html/places/place';
import type { Settings } from '../../../runtime/library';

const IN_QUERY: Partial<Record<EscaperName, EscaperName>> = {
  urlQuery: 'urlParameters',
  urlQueryPiece: 'urlParametersPiece',
};

/** Three braces say that a value is written in the language of its place. This gives the escaper that keeps it so. */
export function unescapedIn(place: Place, escaper: EscaperName, { untrusted, unescaped }: Settings): EscaperName {
  if (untrusted || place.some(({ mode }) => mode === 'comment')) return escaper;
  const isIn = (name: string): boolean =>
    place.every(({ mode, element, isInNoscript }) => mode === 'rawText' && element === name && !isInNoscript);
  if (escaper === 'cssUrlQuery') return isIn('style') ? 'cssUrlPath' : 'cssUrlPathInAttribute';
  // A filter shows that the strings are not trusted, and one that is made for markup lets any style sheet through.
  if ((escaper === 'css' || escaper === 'cssDeclarations') && isIn('style') && !unescaped) return 'styleSheet';
  if (escaper === 'attribute' && isIn('script')) return 'dataBlock';
  return IN_QUERY[escaper] ?? escaper;
}
