import type { EscaperName } from '../escape/escapers';
import { isUnknownDirective } from './frameworks';
import { judge, type Place, type Verdict } from './place';
import { isGuarded, isUrl, type State } from './state';

/**
 * `judge` gives the escaper that is safe in a place. Where all states agree on what will read the value, this gives
 * one that is as safe, and lets more values arrive as they were given. It refuses nothing that `judge` allows.
 */
export function judgeForReader(place: Place): Verdict {
  const verdict = judge(place);
  if ('refusal' in verdict) return verdict;
  const hidden = placeForReader(place);
  return { escaper: hidden === place ? refined(verdict.escaper, place) : inConditionalComment(hidden) };
}

/** In a conditional comment, the place as Outlook sees it. */
export function placeForReader(place: Place): Place {
  return place.every(({ hidden }) => typeof hidden === 'object') ? place.map(({ hidden }) => hidden as State) : place;
}

function refined(escaper: EscaperName, place: Place): EscaperName {
  if (escaper === 'scriptInAttribute' && place.every(mayBeText)) return 'scriptGuessed';
  if (escaper === 'scriptAfterMinusInAttribute' && place.every(mayBeText)) return 'scriptGuessedAfterMinus';
  const choose = escaper === 'css' ? inStyle : escaper === 'urlPath' ? inLink : escaper === 'json' ? inJson : undefined;
  if (!choose) return escaper;
  const [first, ...others] = place.map(choose);
  return others.every((other) => other === first) ? first : escaper;
}

/** Inside a bracket, the author has shown that it is code. */
function mayBeText({ attribute, inner }: Readonly<State>): boolean {
  return isUnknownDirective(attribute) && inner?.language === 'script' && inner.open === '';
}

function inStyle({ inner, mode }: Readonly<State>): EscaperName {
  if (inner?.language !== 'style') return 'css';
  const suffix = mode === 'attributeValue' || mode === 'data' ? 'InAttribute' : '';
  if (inner.part === 'value') return `cssValue${suffix}`;
  const takesDeclarations = inner.part === 'declaration' || (inner.part === 'start' && mode === 'attributeValue');
  return takesDeclarations ? `cssDeclarations${suffix}` : 'css';
}

function inLink({ inner }: Readonly<State>): EscaperName {
  const body = isUrl(inner) ? inner.body : 'path';
  return ({ path: 'urlPath', address: 'urlAddress', parameter: 'urlQuery', data: 'urlData' } as const)[body];
}

/** A JSON view may have a reader that knows large integers. A script has none. */
function inJson({ element }: Readonly<State>): EscaperName {
  return element === 'plaintext' ? 'json' : 'jsonInScript';
}

/** No escaper that is chosen here prints a `>` that could end the comment. */
function inConditionalComment(place: Place): EscaperName {
  const verdict = judge(place);
  if ('refusal' in verdict) return verdict.refusal === 'unquoted' ? 'unquotedInComment' : 'attribute';
  const escaper = refined(verdict.escaper, place);
  const [{ inner }] = place;
  if (escaper === 'text' || escaper === 'attributes') return 'markupInComment';
  if (escaper === 'textAfterAmpersand') return 'attributeAfterAmpersand';
  // Whole rules may stand outside a declaration, as in any comment.
  if (escaper === 'css') return 'attribute';
  // No guard runs in a comment, and no framework either.
  if (isGuarded(inner)) return 'attribute';
  if (!isUrl(inner) || inner.phase !== 'open') return escaper;
  // A URL in a comment is not checked as a whole, so each piece is escaped by itself.
  if (escaper === 'urlQueryPiece') return 'urlQuery';
  if (inner.start !== '' || inner.hasValue) return 'urlPath';
  return inner.language === 'urlList' ? 'url' : inner.language;
}
