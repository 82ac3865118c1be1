/* The attributes of htmx that are code, or turn into it by how they start. */
import { jsonToExpression, unicodeEscape } from '../escape/script';
import { Code } from './code';
import { CODE_PREFIX, withoutBraces } from './hcon';
import { GAP, type MarkedAttribute } from './marked';

export function guardConfirm(attribute: MarkedAttribute): string {
  const [prefix] = CODE_PREFIX.exec(attribute.outline) ?? [];
  if (prefix) return new Code(attribute, prefix.length).print();
  // htmx looks for the prefix at the very start, so after a space it is a question like any other.
  return (CODE_PREFIX.test(withoutBraces(attribute.read())) ? ' ' : '') + attribute.print();
}

/** `hx-on="event -> code; event -> code"`. htmx 4 splits it with no regard for strings, and an event may have a filter. */
export function guardHandlers(attribute: MarkedAttribute): string {
  const { outline, values } = attribute;
  return attribute.print(
    values.map(({ form, text, at }) => {
      const inert = (inside: string): string =>
        /^[^;]*->/.test(outline.slice(at)) ? inside.replace(/[;,[\]()]/g, unicodeEscape) : inside;
      if (form === 'string') return inert(text);
      const code = jsonToExpression(text.replace(/"(?:[^"\\]|\\.)*"/g, inert));
      return outline[at - 1] === '-' ? code.replace(/^-/, ' -') : code;
    }),
  );
}

/** An attribute of an extension that we do not know. It is taken for code, in which a name or a path can do nothing. */
export function guardUnknown(attribute: MarkedAttribute): string {
  const { outline, given } = attribute;
  // After a capitalised word and a space, more words cannot be code that runs, unless one is `new` or `delete`.
  const isProse = /^\p{Lu}\p{Ll}+ [^:]*$/u.test(outline) && !/\b(?:new|delete)\b/.test(attribute.read());
  const harmless =
    outline === GAP ? /^[\p{L}\p{N}_.#/-]*$/u : isProse ? /^[\p{L}\p{N}_.# -]*$/u : /^[\p{L}\p{N}_.#-]*$/u;
  const isText = !looksLikeCode(outline) && given.every((text) => harmless.test(text));
  return isText ? attribute.print() : new Code(attribute, 0).print();
}

export function looksLikeCode(outline: string): boolean {
  return /[(=`\\]/.test(outline) || CODE_PREFIX.test(outline.trimStart());
}
