import { decodeEntities, detachFromAmpersand } from './entities';
import { escapeEntities } from './escape-text';

export const INVALID_URL = 'about:invalid';

const SAFE_SCHEMES: ReadonlySet<string> = new Set(['http', 'https', 'mailto', 'tel', 'sms']);
export const RASTER_DATA_URL = /^data:image\/(?:png|gif|jpe?g|webp|avif|bmp|x-icon|vnd\.microsoft\.icon)[;,]/i;

/**
 * Inside a URL that is checked as a whole, each piece starts with one of these non-characters, so that the check can
 * tell the author's text from a value. No value can carry one, and the check removes them.
 */
export const STATIC_PIECE = '\uFDD0';
export const VALUE_PIECE = '\uFDD1';
export const PIECE_MARKS = /[\uFDD0\uFDD1]/g;

export const NORMAL_URL = /^[\w\-.~:/?#[\]@!$&'()*+,;=%]*$/;
const OUTSIDE_URL = /[^\w\-.~:/?#[\]@!$&'()*+,;=%]+/g;
const LONE_SURROGATE = /\p{Surrogate}/gu;

/** Percent-encodes what may not stand in a URL, and leaves its delimiters and existing escapes alone. */
export function normaliseUrl(url: string): string {
  return NORMAL_URL.test(url) ? url : url.replace(PIECE_MARKS, '').replace(OUTSIDE_URL, encodeComponent);
}

/** One segment of a path. A value with a slash is a path of its own. */
export function encodeSegment(text: string): string {
  return text.includes('/') ? normaliseUrl(text) : encodeAddress(text);
}

/** What follows a scheme such as `tel:`, unless the value is itself the rest of a URL, or a whole one. */
export function encodeAddress(text: string): string {
  return /^\/|:\/\//.test(text) ? normaliseUrl(text) : encodeData(text).replaceAll('?', '%3F');
}

/** The content of a `data:` URL. Its `%XX` are left alone if the text may have been percent-encoded already. */
export function encodeData(text: string): string {
  const isPlainText = /%(?![\da-f]{2})|#/i.test(text);
  return normaliseUrl(isPlainText ? text.replace(/[%#]/g, encodeURIComponent) : text);
}

/** A whole query, entity-escaped. A static `&` before it must not become a character reference. */
export function escapeParameters(value: string): string {
  const escaped = escapeEntities(normaliseUrl(value));
  // A browser reads some references with no semicolon, such as that in `&reg_id`.
  const word = /^[a-z\d]+(?![a-z\d=])/i.exec(escaped)?.[0];
  const isReference = word !== undefined && decodeEntities(`&${word}`) !== `&${word}`;
  return isReference || /^(?:#x?\d|\w+;)/i.test(escaped) ? detachFromAmpersand(escaped) : escaped;
}

export function encodeComponent(text: string): string {
  return encodeURIComponent(text.replace(LONE_SURROGATE, '\uFFFD')).replaceAll("'", '%27');
}

/** The scheme that a browser finds, in lower case. It skips leading spaces and controls, and all tabs and newlines. */
export function schemeOf(url: string): string | undefined {
  if (!url.includes(':')) return undefined;
  return /^[\0- ]*([a-z][a-z0-9+.\-\t\n\r]*):/i
    .exec(url)?.[1]
    .replace(/[\t\n\r]/g, '')
    .toLowerCase();
}

export function isAllowedUrl(url: string, isImage: boolean, schemes: readonly string[]): boolean {
  if (/^(?:\/|https?:)/.test(url)) return true;
  const scheme = schemeOf(url);
  if (scheme === undefined || SAFE_SCHEMES.has(scheme) || schemes.includes(scheme)) return true;
  return isImage && RASTER_DATA_URL.test(url.trimStart());
}

/** A value that starts a URL. */
export function filterUrl(url: string, isImage: boolean, schemes: readonly string[]): string {
  const normal = normaliseUrl(url.trim());
  // Normalising drops characters, which can bring a scheme to the front.
  const isAllowed = isAllowedUrl(normal, isImage, schemes) && (normal === url || isAllowedUrl(url, isImage, schemes));
  return isAllowed ? normal : INVALID_URL;
}

/** A URL made of several pieces, entity-escaped. The pieces may not add up to a scheme or to `//host`. */
export function filterPieces(marked: string, isImage: boolean, schemes: readonly string[]): string {
  const url = marked.replace(PIECE_MARKS, '');
  const first = marked.split(PIECE_MARKS).find((piece) => piece.trim() !== '') ?? '';
  const isAuthors = marked[marked.indexOf(first) - 1] === STATIC_PIECE;
  if (isAuthors && schemeOf(decodeEntities(first)) !== undefined) return url;
  const read = decodeEntities(url);
  if (!isAllowedUrl(read, isImage, schemes)) return INVALID_URL;
  const namesHost = /^[\0- ]*[/\\][\t\n\r]*[/\\]/;
  if (!namesHost.test(read) || namesHost.test(decodeEntities(first))) return url;
  return escapeEntities(read.replace(/^[\0- ]*[/\\][/\\\t\n\r]*/, '/'));
}

/** Applies `filter` to the URL of each entry of a `srcset`, split as the HTML standard splits them. */
export function filterSrcset(srcset: string, filter: (url: string) => string): string {
  const entry = /([ \t\n\f\r,]*)([^ \t\n\f\r]*)/y;
  const descriptors = /(?:[^,(]+|\([^)]*\)?)*/y;
  let result = '';
  while (entry.lastIndex < srcset.length) {
    const [, gap, token] = entry.exec(srcset)!;
    let end = token.length;
    while (token[end - 1] === ',') end--;
    result += gap + filter(token.slice(0, end)) + token.slice(end);
    if (end < token.length) continue;
    descriptors.lastIndex = entry.lastIndex;
    result += descriptors.exec(srcset)![0];
    entry.lastIndex = descriptors.lastIndex;
  }
  return result;
}

/** A `srcset` made of several pieces. */
export function filterSrcsetPieces(marked: string, schemes: readonly string[]): string {
  // Entities are read first, since one can stand for the space or the comma between two entries.
  const filtered = filterSrcset(decodeEntities(marked), (url) =>
    decodeEntities(filterPieces(escapeEntities(url), true, schemes)),
  ).replace(PIECE_MARKS, '');
  // A mark next to a comma can hide a boundary from the first pass.
  const checked = filterSrcset(filtered, (url) => (isAllowedUrl(url, true, schemes) ? url : INVALID_URL));
  const asWritten = marked.replace(PIECE_MARKS, '');
  return checked === decodeEntities(asWritten) ? asWritten : escapeEntities(checked);
}
