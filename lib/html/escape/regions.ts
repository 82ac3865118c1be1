import { disarmMarkup, dropXmlForbidden } from './entities';

/** Ends one CDATA section and starts the next, which a reader does not notice. */
export const CDATA_SEAM = ']]><![CDATA[';

export function escapeCdata(text: string): string {
  // What precedes the value may end in brackets.
  return dropXmlForbidden(text).replace(/(?<=\]\]|^\]?)>/g, `${CDATA_SEAM}>`);
}

/** XML reads a tab or a line break in an attribute as a space. */
export function keepWhiteSpace(escaped: string): string {
  return escaped.replace(/[\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Two dashes in a comment are a fatal error of XML. */
export function partDashes(escaped: string): string {
  return escaped.replace(/-(?=-|$)/g, '&#45;');
}

/** Markup in a conditional comment, which keeps its power unless it could end the comment. */
export function markupInComment(markup: string): string {
  return /--!?>|^[-!]*>/.test(markup) ? disarmMarkup(markup) : markup;
}

/** A browser drops the first line break of `pre`, `listing` and `textarea`, so it is given one to drop. */
export function keepFirstLine(escaped: string): string {
  return escaped[0] === '\n' || escaped[0] === '\r' ? `\n${escaped}` : escaped;
}

/** Stands for a value that leaves its boolean attribute out. No escaped value holds it. */
export const SWITCHED_OFF = '<';

export function isOff(value: unknown): boolean {
  return value === false || value === 0 || value === 0n || value === null || value === undefined;
}

/** A whole attribute with its quotes, or nothing. */
export function unlessSwitchedOff(attribute: string): string {
  return attribute.at(-2) === SWITCHED_OFF ? '' : attribute;
}
