import { ENTITIES } from './escape-text';

/** Markup for a place where tags have no meaning: its entities stay, and its brackets and quotes lose their power. */
export function disarmMarkup(markup: string): string {
  return markup.replace(/[<>"']/g, (character) => ENTITIES[character]);
}

/** The text that a browser reads from an attribute value. */
export function decodeEntities(markup: string): string {
  if (!markup.includes('&')) return markup;
  const { decodeHTMLAttribute } = require('entities/decode') as typeof import('entities/decode');
  return decodeHTMLAttribute(markup);
}

/** Reads only the references that end in a semicolon, so that `&reg_id=3` stays a parameter. */
export function decodeClosedEntities(markup: string): string {
  if (!markup.includes(';')) return markup;
  const { decodeHTMLStrict } = require('entities/decode') as typeof import('entities/decode');
  return decodeHTMLStrict(markup);
}

/** After a static `&`, a value such as `lt;` would finish a character reference unless its first letter is one itself. */
export function detachFromAmpersand(escaped: string): string {
  return /^[a-z0-9#;]/i.test(escaped) ? `&#${escaped.charCodeAt(0)};${escaped.slice(1)}` : escaped;
}

const FORBIDDEN_IN_XML = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

export function dropXmlForbidden(text: string): string {
  return text.replace(FORBIDDEN_IN_XML, '');
}
