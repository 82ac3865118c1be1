/* Attributes that are no URL, but may hold one. */
import { escapeEntities } from '../escape/escape-text';
import { INVALID_URL, encodeComponent, isAllowedUrl, schemeOf } from '../escape/url';
import { Code } from './code';
import { GAP, type MarkedAttribute } from './marked';

const REFRESH_START = /^\s*[\d.\uFDD5]+(?=[\s;,])\s*([;,]?)\s*(url\s*=\s*)?(["']?)/i;

function isActive(url: string): boolean {
  return /^(?:javascript|vbscript|data)$/.test(schemeOf(url) ?? '');
}

/** A scheme that the author has written needs no leave, unless a value after it would run. */
function isAllowed(url: string, outline: string, schemes: readonly string[]): boolean {
  return isAllowedUrl(url, false, schemes) || (!isActive(url) && schemeOf(url) === schemeOf(outline));
}

/** An SVG animation can assign what it is given to a link's `href`. `values` is a list. */
export function guardAnimation(attribute: MarkedAttribute, schemes: readonly string[], isList: boolean): string {
  const { outline } = attribute;
  if (schemeOf(outline) === 'javascript' && !isList) {
    // The browser undoes percent-encoding before it runs the code.
    if (/%[\da-f\uFDD5]/i.test(outline))
      attribute.refuse('is in percent-encoded code', 'Write onclick="run({{value}})" on the link.');
    return new Code(attribute, outline.indexOf(':') + 1).print();
  }
  const entriesOf = (text: string): string[] => (isList ? text.split(';') : [text]).map((entry) => entry.trim());
  const own = entriesOf(outline);
  const passes = (url: string): boolean => own.some((entry) => entry === url || isAllowed(url, entry, schemes));
  return entriesOf(attribute.read()).every(passes) ? attribute.print() : INVALID_URL;
}

/** `to` and its like on an unknown element, where `Re: hello` is as likely as a URL. */
export function guardPossibleAnimation(attribute: MarkedAttribute): string {
  return attribute
    .read()
    .split(';')
    .some((entry) => isActive(entry.trim()))
    ? INVALID_URL
    : attribute.print();
}

/** The `content` of a `<meta>`. Its `http-equiv` may come later or from a value, so a refresh is known by its form. */
export function guardRefresh(attribute: MarkedAttribute, schemes: readonly string[]): string {
  const { outline, values } = attribute;
  const [ownStart = '', ownSeparator, ownLabel, ownQuote] = REFRESH_START.exec(outline) ?? [];
  const isAuthors = Boolean(ownLabel) || (ownSeparator === ';' && !/\s/.test(outline.slice(ownStart.length)));
  const spellings = values.map(({ at, text }) => {
    if (!isAuthors || at < ownStart.length) return text;
    const before = outline.slice(ownStart.length, at);
    if (/[?#]|\uFDD5.*&/.test(before)) return encodeComponent(text);
    const path = before === '/' ? text.replace(/^[/\\\t\n\r]+/, '') : text;
    return ownQuote ? path.replaceAll(ownQuote, encodeComponent(ownQuote)) : path;
  });
  const content = attribute.read(spellings);
  const [start, separator, label] = REFRESH_START.exec(content) ?? [];
  if (start === undefined) return attribute.print(spellings);
  const [url, ownUrl] = [content.slice(start.length), outline.slice(ownStart.length)];
  const isUnsafe =
    isAuthors || label
      ? !isAllowed(url, ownUrl, schemes)
      : isActive(url) && (separator !== '' || /^[^:]*:\S/.test(url));
  const isAllAuthors = url === ownUrl && !ownUrl.includes(GAP);
  return isUnsafe && !isAllAuthors ? escapeEntities(start) + INVALID_URL : attribute.print(spellings);
}
