import { decodeEntities, detachFromAmpersand, disarmMarkup, dropXmlForbidden } from './entities';
import { escapeEntities } from './escape-text';
import { escapeScriptString, jsonToExpression } from './script';
import { escapeCssString, escapeCssUrl, filterCssValue } from './style';
import * as url from './url';

type Convert = (text: string, schemes: readonly string[]) => string;

/** How values are written in one kind of place. */
export interface Escaper {
  /** Writes plain text, or JSON where the place takes data. */
  readonly text: Convert;
  /** Writes the markup of an `Html` value. Without it, the markup is written as text. */
  readonly markup?: Convert;
  /** The place takes any value that JSON can hold. */
  readonly takesData?: boolean;
  /** The result depends on the engine's `urlSchemes`. */
  readonly checksScheme?: boolean;
  /** Text that has only such characters, and one of the starts if any are listed, needs nothing but entities. */
  readonly usual?: { readonly character: RegExp; readonly starts?: readonly string[] };
}

const same = (text: string): string => text;

/** For a place inside an attribute, where the browser reads entities before the URL, script or style sees the text. */
function inAttribute(escaper: Escaper): Escaper {
  const { text, markup } = escaper;
  return {
    ...escaper,
    text: (value, schemes) => escapeEntities(text(value, schemes)),
    markup: markup && ((value, schemes) => escapeEntities(markup(value, schemes))),
  };
}

/** For a place where markup means nothing, so that `Html` stands for the text that its entities spell. */
function plain(text: Convert, checksScheme = false): Escaper {
  return { text, markup: (markup, schemes) => text(decodeEntities(markup), schemes), checksScheme };
}

function afterAmpersand({ text, markup }: Required<Pick<Escaper, 'text' | 'markup'>>): Escaper {
  return {
    text: (value, schemes) => detachFromAmpersand(text(value, schemes)),
    markup: (value, schemes) => detachFromAmpersand(markup(value, schemes)),
  };
}

/** One test lets the usual value of a place through, which `escaper` would leave as it is after several. */
function passing(harmless: RegExp, usual: Escaper['usual'], escaper: Escaper): Escaper {
  const { text } = escaper;
  return { ...escaper, usual, text: (value, schemes) => (harmless.test(value) ? value : text(value, schemes)) };
}

const PLAIN_URL = /^(?:\/|https?:)[\w\-.~:/?#=%+,@]*$/;
const PLAIN_PATH = /^[\w\-.~/]*$/;
const PLAIN_WORD = /^[\w\-.~]*$/;

const USUAL_URL = { character: url.NORMAL_URL, starts: ['/', 'https:', 'http:'] };

const text = { text: escapeEntities, markup: same };
const attribute = { text: escapeEntities, markup: disarmMarkup };
const script: Escaper = { text: jsonToExpression, takesData: true };
/** `a-{{n}}` with a negative number would be a decrement. */
const scriptAfterMinus: Escaper = { text: (json) => jsonToExpression(json).replace(/^-/, ' -'), takesData: true };
const json: Escaper = { text: same, takesData: true };
const scriptString: Escaper = { text: escapeScriptString };
const cssUrl = plain((value, schemes) => escapeCssUrl(url.filterUrl(value, true, schemes)), true);
const cssUrlPath = plain((value) =>
  escapeCssUrl(url.normaliseUrl(value))
    .replace(/^[^/?#]*/, (segment) => segment.replaceAll(':', '%3A'))
    .replace(/^\/+/, '/'),
);
const cssUrlAfterSlash = plain((value, schemes) => cssUrlPath.text(value, schemes).replace(/^\//, ''));

/** The names are stored in cache entries, so they are part of that format. */
const TABLE = {
  none: { text: same },
  text,
  textAfterAmpersand: afterAmpersand(text),
  attribute,
  attributeAfterAmpersand: afterAmpersand(attribute),
  xml: { text: (value) => escapeEntities(dropXmlForbidden(value)), markup: dropXmlForbidden },
  /** Between attributes. Only `Attributes` may stand there, and they are never converted. */
  attributes: { text: same },

  url: passing(
    PLAIN_URL,
    USUAL_URL,
    inAttribute(plain((value, schemes) => url.filterUrl(value, false, schemes), true)),
  ),
  imageUrl: passing(
    PLAIN_URL,
    USUAL_URL,
    inAttribute(plain((value, schemes) => url.filterUrl(value, true, schemes), true)),
  ),
  srcset: inAttribute(
    plain((value, schemes) => url.filterSrcset(value, (entry) => url.filterUrl(entry, true, schemes)), true),
  ),
  urlPath: passing(PLAIN_PATH, { character: url.NORMAL_URL }, inAttribute(plain(url.normaliseUrl))),
  urlQuery: passing(PLAIN_WORD, { character: PLAIN_WORD }, plain(url.encodeComponent)),
  urlPiece: inAttribute(plain((value) => url.VALUE_PIECE + url.normaliseUrl(value))),
  urlQueryPiece: plain((value) => url.VALUE_PIECE + url.encodeComponent(value)),
  wholeUrl: { text: (pieces, schemes) => url.filterPieces(pieces, false, schemes), checksScheme: true },
  wholeImageUrl: { text: (pieces, schemes) => url.filterPieces(pieces, true, schemes), checksScheme: true },
  wholeSrcset: { text: url.filterSrcsetPieces, checksScheme: true },
  /** An SVG animation can assign its values to a link's `href`. */
  animation: inAttribute(plain((value) => (value.includes(':') ? url.INVALID_URL : value))),

  script,
  scriptAfterMinus,
  json,
  scriptString,
  scriptInAttribute: inAttribute(script),
  scriptAfterMinusInAttribute: inAttribute(scriptAfterMinus),
  jsonInAttribute: inAttribute(json),

  css: plain(filterCssValue),
  cssString: plain(escapeCssString),
  cssUrl,
  cssUrlPath,
  cssUrlAfterSlash,
  cssUrlQuery: plain((value) => escapeCssUrl(url.encodeComponent(value))),
  cssUrlInAttribute: inAttribute(cssUrl),
  cssUrlPathInAttribute: inAttribute(cssUrlPath),
  cssUrlAfterSlashInAttribute: inAttribute(cssUrlAfterSlash),
} satisfies Record<string, Escaper>;

export type EscaperName = keyof typeof TABLE;

export const ESCAPERS: Readonly<Record<EscaperName, Escaper>> = TABLE;

export function isEscaperName(name: unknown): name is EscaperName {
  return typeof name === 'string' && Object.hasOwn(ESCAPERS, name);
}
