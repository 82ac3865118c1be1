import { GUARD_ESCAPERS } from '../guards/guards';
import { marked, withMarksAsReferences, withoutMarks } from '../guards/marked';
import { isReplaced, type Doubt } from './doubts';
import { decodeClosedEntities, decodeEntities, detachFromAmpersand, disarmMarkup, dropXmlForbidden } from './entities';
import { escapeEntities, spellingLengths } from './escape-text';
import { keepDataBlock, keepStyleSheet } from './raw-text';
import * as regions from './regions';
import { escapeScriptString, jsonToExpression, toBigintLiteral, toJson } from './script';
import {
  escapeCssString,
  escapeCssUrl,
  filterBuiltDeclarations,
  filterBuiltValue,
  filterCssValue,
  filterDeclarations,
  filterPropertyValue,
} from './style';
import * as url from './url';
import { filterUrlListPieces, markUrls } from './url-list';

type Convert = (text: string, schemes: readonly string[]) => string;

/** How values are written in one kind of place. */
interface Definition {
  /** Writes plain text, or JSON where the place takes data. */
  readonly text: Convert;
  /** Writes the markup of an `Html` value. Without it, the markup is written as text. */
  readonly markup?: Convert;
  /** The place takes any value that JSON can hold. */
  readonly takesData?: boolean;
  /** The result depends on the engine's `urlSchemes`. */
  readonly checksScheme?: boolean;
  /** Text in this place always deserves a warning. */
  readonly doubt?: Doubt;
  /** Some text does. */
  readonly findDoubt?: (text: string, escaped: string) => Doubt | undefined;
  /** Lets the usual value be written as bytes. `text` must give the same for it. */
  readonly usual?: Usual;
}

/** Text that needs nothing but entities here: it has only the characters of the table, and passes `starts`. */
export interface Usual {
  /** For each character of ASCII, how many bytes it becomes, or zero. */
  readonly lengths: Uint8Array;
  /** All other characters stand for themselves. */
  readonly takesAll: boolean;
  readonly starts: ((text: string) => boolean) | undefined;
}

export interface Escaper extends Definition {
  readonly name: EscaperName;
  /** A string goes through `text` and needs nothing else. */
  readonly takesStrings: boolean;
  /** `text` would leave any number as it is. */
  readonly keepsNumbers: boolean;
}

const ANY_CHARACTER = /./s;

function usually(characters: RegExp, starts?: Usual['starts']): Usual {
  const lengths = spellingLengths
    .slice(0, 128)
    .map((length, code) => (characters.test(String.fromCharCode(code)) ? length : 0));
  return { lengths, takesAll: characters === ANY_CHARACTER, starts };
}

const same = (text: string): string => text;

/** For a place inside an attribute, where the browser reads entities before the URL, script or style sees the text. */
function inAttribute(escaper: Definition): Definition {
  const { text, markup } = escaper;
  return {
    ...escaper,
    text: (value, schemes) => escapeEntities(text(value, schemes)),
    markup: markup && ((value, schemes) => escapeEntities(markup(value, schemes))),
  };
}

/** For a place where markup means nothing, so that `Html` stands for the text that its entities spell. */
function plain(text: Convert, checksScheme = false, decode = decodeEntities): Definition {
  return { text, markup: (markup, schemes) => text(decode(markup), schemes), checksScheme };
}

function afterAmpersand({ text, markup }: Required<Pick<Definition, 'text' | 'markup'>>): Definition {
  return {
    text: (value, schemes) => detachFromAmpersand(text(value, schemes)),
    markup: (value, schemes) => detachFromAmpersand(markup(value, schemes)),
  };
}

/** One test lets the usual value of a place through, which `escaper` would leave as it is after several. */
function passing(harmless: RegExp, usual: Usual, escaper: Definition): Definition {
  const { text } = escaper;
  return { ...escaper, usual, text: (value, schemes) => (harmless.test(value) ? value : text(value, schemes)) };
}

function leavingOut(kinds: string, bareKind?: string): Definition {
  return {
    text: (whole) =>
      kinds.includes(whole.at(-1)!) ? '' : whole.slice(0, whole.at(-1) === bareKind ? whole.indexOf('=') : -1),
  };
}

const PLAIN_URL = /^(?:\/|https?:)[\w\-.~:/?#=%+,@]*$/;
const PLAIN_PATH = /^[\w\-.~/]*$/;
const PLAIN_WORD = /^[\w\-.~]*$/;

const USUAL_TEXT = usually(ANY_CHARACTER);
const USUAL_URL = usually(
  url.NORMAL_URL,
  (text) => text.startsWith('/') || text.startsWith('https:') || text.startsWith('http:'),
);

const text = { text: escapeEntities, markup: same, usual: USUAL_TEXT };
const attribute = { text: escapeEntities, markup: disarmMarkup, usual: USUAL_TEXT };
const script: Definition = { text: jsonToExpression, takesData: true };
/** `a-{{n}}` with a negative number would be a decrement. */
const scriptAfterMinus: Definition = { text: (json) => jsonToExpression(json).replace(/^-/, ' -'), takesData: true };
const json: Definition = { text: same, takesData: true };
const scriptString: Definition = { text: escapeScriptString };
const cssUrl = plain((value, schemes) => escapeCssUrl(url.filterUrl(value, true, schemes)), true);
const cssUrlPath = plain((value) =>
  escapeCssUrl(url.normaliseUrl(value))
    .replace(/^[^/?#]*/, (segment) => segment.replaceAll(':', '%3A'))
    .replace(/^\/+/, '/'),
);
const cssUrlAfterSlash = plain((value, schemes) => cssUrlPath.text(value, schemes).replace(/^\//, ''));

const PLAIN_CSS = /^[\w #%.,-]*$/;
const PLAIN_DATA = /^[\w\-.~/+=,@]*$/;
const unlessPlainCss = (escaper: Definition): Definition => passing(PLAIN_CSS, usually(PLAIN_CSS), escaper);
const cssUrlSegment = plain((value, schemes) => cssUrlAfterSlash.text(url.encodeSegment(value), schemes));
const xmlText = (value: string): string => escapeEntities(dropXmlForbidden(value));

/** These take the place of another where more is known of what reads the value, or of the text around it. */
const FOR_READERS = {
  firstLine: { text: regions.keepFirstLine },
  booleanValue: attribute,
  booleanAttribute: { text: regions.unlessSwitchedOff },

  urlSegment: passing(PLAIN_PATH, usually(PLAIN_PATH), inAttribute(plain(url.encodeSegment))),
  urlSegmentPiece: inAttribute(plain((value) => url.VALUE_PIECE + url.encodeSegment(value))),
  urlAddress: passing(PLAIN_DATA, usually(PLAIN_DATA), inAttribute(plain(url.encodeAddress))),
  urlData: passing(PLAIN_DATA, usually(PLAIN_DATA), inAttribute(plain(url.encodeData))),

  jsonInScript: json,
  bigintLiteral: { text: toBigintLiteral },
  scriptAlone: { ...script, doubt: 'quoted-code' },
  scriptAloneInAttribute: { ...inAttribute(script), doubt: 'quoted-code' },
  scriptGuessed: { ...inAttribute(script), doubt: 'taken-for-code' },
  scriptGuessedAfterMinus: { ...inAttribute(scriptAfterMinus), doubt: 'taken-for-code' },

  cssValue: unlessPlainCss(plain(filterPropertyValue)),
  cssValueInAttribute: unlessPlainCss(inAttribute(plain(filterPropertyValue))),
  cssDeclarations: unlessPlainCss(plain(filterDeclarations)),
  cssDeclarationsInAttribute: unlessPlainCss(inAttribute(plain(filterDeclarations))),
  cssBuiltValue: unlessPlainCss(inAttribute(plain(filterBuiltValue))),
  cssBuiltDeclarations: inAttribute(plain(filterBuiltDeclarations)),
  cssUrlSegment,
  cssUrlSegmentInAttribute: inAttribute(cssUrlSegment),

  markupInComment: { text: escapeEntities, markup: regions.markupInComment },
  unquotedInComment: inAttribute(plain((value) => (/\s/.test(value) ? 'invalid' : value))),
  cdata: { text: regions.escapeCdata },
  htmlInCdata: { text: xmlText, markup: regions.escapeCdata },
  xmlAttribute: { text: (value) => regions.keepWhiteSpace(xmlText(value)), markup: dropXmlForbidden },
  xmlComment: {
    text: (value) => regions.partDashes(xmlText(value)),
    markup: (markup) => regions.partDashes(dropXmlForbidden(markup)),
  },
} satisfies Record<string, Definition>;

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
  urlPath: passing(PLAIN_PATH, usually(url.NORMAL_URL), inAttribute(plain(url.normaliseUrl))),
  urlQuery: passing(PLAIN_WORD, usually(PLAIN_WORD), plain(url.encodeComponent)),
  urlPiece: inAttribute(plain((value) => url.VALUE_PIECE + url.normaliseUrl(value))),
  urlQueryPiece: plain((value) => url.VALUE_PIECE + url.encodeComponent(value)),
  wholeUrl: { text: (pieces, schemes) => url.filterPieces(pieces, false, schemes), checksScheme: true },
  wholeImageUrl: { text: (pieces, schemes) => url.filterPieces(pieces, true, schemes), checksScheme: true },
  wholeSrcset: { text: url.filterSrcsetPieces, checksScheme: true },
  /** Only stored entries name this one. */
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

  /** The values of a guarded attribute, and then the whole of it. */
  attributePiece: {
    text: (value) => marked('text', withMarksAsReferences(escapeEntities(value))),
    markup: (value) => marked('text', disarmMarkup(withoutMarks(value))),
  },
  jsonPiece: { text: (value) => marked('json', withMarksAsReferences(escapeEntities(value))), takesData: true },
  scriptStringPiece: { text: (value) => marked('string', withMarksAsReferences(escapeScriptString(value))) },
  ...GUARD_ESCAPERS,
  /** After `js:` in an action, which htmx cuts at its first `#`. */
  scriptInAction: inAttribute({ ...script, text: (value) => jsonToExpression(value).replaceAll('#', '\\u0023') }),
  scriptStringInAction: { text: (value) => escapeScriptString(value).replaceAll('#', '\\u0023') },
  urlListPiece: inAttribute(plain(markUrls)),
  wholeUrlList: { text: filterUrlListPieces, checksScheme: true },

  /** Prints nothing. It stands where a builder has taken a function for true. */
  testedFunction: { text: same, doubt: 'tested-function' },

  /** One letter: `n` for null and undefined, `f` for false, `t` for true, and `v` for any other value. */
  kind: { text: same },
  /** A whole attribute whose value is live, followed by the `kind` of that. */
  wordAttribute: leavingOut('n'),
  optionalAttribute: leavingOut('nf'),
  switchAttribute: leavingOut('nf', 't'),

  ...FOR_READERS,

  /** For Mustache's three braces. */
  urlParameters: plain(url.escapeParameters, false, decodeClosedEntities),
  urlParametersPiece: plain((value) => url.VALUE_PIECE + url.escapeParameters(value), false, decodeClosedEntities),
  styleSheet: { text: filterCssValue, markup: keepStyleSheet },
  dataBlock: { text: escapeEntities, markup: keepDataBlock },
} satisfies Record<string, Definition>;

export type EscaperName = keyof typeof TABLE;

const KEEP_NUMBERS: readonly string[] = [
  'text',
  'attribute',
  'urlPath',
  'urlSegment',
  'xml',
  'xmlAttribute',
  'none',
] satisfies EscaperName[];

/** All have the same fields in the same order, so that V8 reads them fast. */
export const ESCAPERS = Object.fromEntries(
  Object.entries<Definition>(TABLE).map(
    ([name, { text, markup, takesData, checksScheme, doubt, findDoubt, usual }]) => {
      const takesStrings = !takesData && name !== 'attributes';
      const keepsNumbers = KEEP_NUMBERS.includes(name);
      return [
        name,
        { name, text, markup, takesData, checksScheme, doubt, findDoubt, usual, takesStrings, keepsNumbers },
      ];
    },
  ),
) as Readonly<Record<EscaperName, Escaper>>;

/** Escapes plain text, or the text of markup. */
export function convert(text: string, name: EscaperName, isMarkup: boolean, schemes: readonly string[]): string {
  const escaper = ESCAPERS[name];
  if (isMarkup && escaper.markup) return escaper.markup(text, schemes);
  return escaper.text(escaper.takesData ? toJson(text, 'Html') : text, schemes);
}

/** What deserves a warning, where `convert` has made `escaped` of `text`. */
export function doubtOf(name: EscaperName, text: string, escaped: string): Doubt | undefined {
  const { doubt, findDoubt } = ESCAPERS[name];
  return doubt ?? findDoubt?.(text, escaped) ?? (isReplaced(text, escaped) ? 'replaced-value' : undefined);
}

export function isEscaperName(name: unknown): name is EscaperName {
  return typeof name === 'string' && Object.hasOwn(ESCAPERS, name);
}
