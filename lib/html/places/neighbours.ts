import type { EscaperName } from '../escape/escapers';
import type { Place } from './place';
import { BOOLEAN_ATTRIBUTES } from './policy';
import { judgeForReader, placeForReader } from './readers';
import type { State } from './state';
import { advance } from './tokenizer';

/** Static text, with the places at both of its ends. */
export interface Stretch {
  readonly text: string;
  readonly start: Place;
  readonly end: Place;
}

/** What the static text on both sides means for a lone value. */
export interface Setting {
  /** The escaper of its place, and the one to take instead. */
  readonly swap?: readonly [from: EscaperName, to: EscaperName];
  /** An escaper that gets the value together with this many characters before and after it. */
  readonly group?: { readonly escaper: EscaperName; readonly before: number; readonly after: number };
}

export const BETWEEN_SLASHES: Partial<Record<EscaperName, EscaperName>> = {
  urlPath: 'urlSegment',
  urlPiece: 'urlSegmentPiece',
  cssUrlPath: 'cssUrlSegment',
  cssUrlAfterSlash: 'cssUrlSegment',
  cssUrlPathInAttribute: 'cssUrlSegmentInAttribute',
  cssUrlAfterSlashInAttribute: 'cssUrlSegmentInAttribute',
};

const GLOBAL_BOOLEAN = /^(?:autofocus|hidden|inert|itemscope)$/;
/** A natural template prints the value of these, so they are not in its list. */
const RARE_BOOLEAN =
  /^(?:alpha|credentialless|disable(?:pictureinpicture|remoteplayback)|shadowroot(?:clonable|delegatesfocus|serializable)|webkitdirectory)$/;

/** Whether HTML asks only if the attribute is there. A custom element reads its own attributes as it likes. */
export function isBooleanAttribute(element: string, name: string): boolean {
  return (
    GLOBAL_BOOLEAN.test(name) || (!element.includes('-') && (BOOLEAN_ATTRIBUTES.has(name) || RARE_BOOLEAN.test(name)))
  );
}

/** Whether the code of an attribute is run for its effect, so that a string alone does nothing there. */
export function isHandler(name: string): boolean {
  return /^(?:on|@|[xv]-on:|x-(?:init|effect|intersect)(?:[.:]|$)|(?:data-)?hx-on(?:[-:]|$))/.test(name);
}

export function settingOf(before: Stretch, after: string): Setting | undefined {
  if (!/^(?:[\s;]*["'<]|\/|n\b)/.test(after) || before.end.every(({ mode, inner }) => mode === 'data' && !inner))
    return undefined;
  const verdict = judgeForReader(before.end);
  if ('refusal' in verdict) return undefined;
  const { escaper } = verdict;
  if (escaper === 'attribute') return asBooleanAttribute(before, after);
  if (after[0] === '/' && before.text.endsWith('/')) {
    const segment = BETWEEN_SLASHES[escaper];
    return segment && { swap: [escaper, segment] };
  }
  if (after[0] === 'n' && /^script(?!String)/.test(escaper))
    return { group: { escaper: 'bigintLiteral', before: before.text.endsWith('-') ? 1 : 0, after: 0 } };
  if (escaper === 'script' && /^[\s;]*<\/script/i.test(after) && elementOpenedBy(before, true) === 'script')
    return { swap: [escaper, 'scriptAlone'] };
  if (escaper === 'scriptInAttribute' && isWholeHandler(before, after))
    return { swap: [escaper, 'scriptAloneInAttribute'] };
  return undefined;
}

/** Whether a browser drops a line break that comes right after this text. */
export function dropsLineBreak(before: Stretch): boolean {
  const isCandidate = /<(?:pre|listing|textarea)/i.test(before.text) || before.start[0].element !== '';
  const element = isCandidate ? elementOpenedBy(before, false) : undefined;
  // The `textarea` of SVG is an element like any other.
  return element === 'pre' || element === 'listing' || (element === 'textarea' && before.end[0].mode === 'rawText');
}

function asBooleanAttribute({ text, end }: Stretch, after: string): Setting | undefined {
  const place = placeForReader(end);
  const [{ attribute, quote }] = place;
  const isBoolean = (state: Readonly<State>): boolean =>
    state.attribute === attribute && isBooleanAttribute(state.element, attribute);
  if (after[0] !== quote || !text.endsWith(quote) || !place.every(isBoolean)) return undefined;
  const equals = text.slice(0, -1).trimEnd();
  const named = equals.slice(0, -1).trimEnd();
  if (!equals.endsWith('=') || !named.toLowerCase().endsWith(attribute)) return undefined;
  const head = named.slice(0, -attribute.length);
  // The space before the name goes too, unless what follows would then run on into what precedes.
  const staysApart = /^.[\s>]/.test(after) || (after[1] === '/' && /^.["']$/s.test(head.trimEnd().slice(-2)));
  const kept = staysApart ? head.trimEnd() : head;
  return {
    swap: ['attribute', 'booleanValue'],
    group: { escaper: 'booleanAttribute', before: text.length - kept.length, after: 1 },
  };
}

function isWholeHandler(before: Stretch, after: string): boolean {
  const [{ attribute, quote }] = before.end;
  return isHandler(attribute) && before.text.trimEnd().endsWith(quote) && after.replace(/^[\s;]+/, '')[0] === quote;
}

/** The element whose start tag ends the text. */
function elementOpenedBy({ text: given, start }: Stretch, skipsSpace: boolean): string | undefined {
  const text = skipsSpace ? given.trimEnd() : given;
  if (!text.endsWith('>')) return undefined;
  const { mode, quote, element, isEndTag } = advance(start[0], text.slice(0, -1));
  return mode === 'rawText' || quote !== '' || isEndTag ? undefined : element;
}
