/* The attributes in which htmx reads modifiers or settings, and whose values come as plain text. */
import { Code } from './code';
import { CODE_PREFIX, parseJson, settingsIn, spotsIn, withoutBraces } from './hcon';
import { CHECK_OR_TRUST, GAP, type MarkedAttribute } from './marked';

/** An event's name, or `every` and its interval, and then the bracket after which code follows. htmx 4 may keep a comma in the interval. */
const FILTER_START = /(?:^|,)\s*(?:every\s+[^\s[]*\s*|[^\s,[]*)\[/;
/** Reading HCON takes time that grows with the square of its length. No real modifier comes near this. */
const LONGEST_VALUE = 2000;
/** What a value may set in `hx-boost` and `hx-status`, where htmx takes any member of a request's context. */
const SWAP_KEY = /^(?:true|false|swap|target|select|selectOOB|push|replace|transition)$/;
const QUOTE_IT = "For a selector with spaces, write from:({{value}}) in htmx 2, and from:'{{value}}' in htmx 4.";
const BEFORE_SELECTOR = String.raw`\b(?:from|target|root):(?:\w+ )?`;
const IN_BRACKETS = new RegExp(`${BEFORE_SELECTOR}[({][^)}]*$`);
const AT_SELECTOR = new RegExp(`${BEFORE_SELECTOR}$`);
/** htmx 4 knows no brackets, so it takes each later word for a modifier, and what follows a comma for an event. */
const ACTIVE_IN_HTMX_4 =
  /[\s,]["']?(?:from|target|root|rootMargin|threshold|delay|throttle|timeout|once|changed|consume|prevent|stop|halt|capture|passive)(?![\w-])|^\{.*,\s*[^\s#.]/s;

/** `hx-swap`, and the settings of the page. */
export function guardModifiers(attribute: MarkedAttribute): string {
  return attribute.print(spellSettings(attribute));
}

/** In `style:selector`, all after the colon is the selector. */
export function guardOutOfBand(attribute: MarkedAttribute): string {
  return /^\S+:/.test(attribute.outline) ? attribute.print() : guardModifiers(attribute);
}

/** `hx-boost` and `hx-status`. */
export function guardContext(attribute: MarkedAttribute): string {
  const spellings = spellSettings(attribute);
  const own = settingsIn(sampleOf(attribute)).map(([path]) => path);
  const isChosen = ([path, value]: [string, string]): boolean =>
    !own.includes(path) && !SWAP_KEY.test(path) && (value !== 'true' || !/^\w+$/.test(path));
  if (settingsIn(attribute.read(spellings)).some(isChosen)) attribute.refuse('would add a key', CHECK_OR_TRUST);
  refuseCodeSettings(attribute, spellings);
  return attribute.print(spellings);
}

/** `hx-trigger` and its like. */
export function guardTrigger(attribute: MarkedAttribute): string {
  const { outline, values } = attribute;
  const inFilters = new Map<number, string>();
  // The outline with its filters blanked, so that any filter that is then found is a value's doing.
  let rest = outline;
  for (let found; (found = FILTER_START.exec(rest));) {
    const start = found.index + found[0].length;
    const { spellings, end } = new Code(attribute, start, true);
    for (const [at, spelling] of spellings) inFilters.set(at, spelling);
    rest = rest.slice(0, start - 1).padEnd(end + 1, '_') + rest.slice(end + 1);
  }
  const outside = values.filter(({ at }) => !inFilters.has(at)).map(({ text }) => text);
  refuseAddedKeys(attribute, rest, outside);
  if (FILTER_START.test(withoutBraces(filled(rest, outside))))
    attribute.refuse(
      'would add a filter, which htmx runs as code',
      `Write the filter in the template. ${CHECK_OR_TRUST}`,
    );
  return attribute.print(
    values.map(({ at, text }) => {
      const spelling = inFilters.get(at) ?? text;
      if (spelling === text || !inFilters.has(at)) return text;
      if (spelling.startsWith("'") && /^(?:ctrl|shift|alt|meta)Key$/.test(text)) return text;
      const isWholeFilter = outline.slice(at - 1, at + 2) === `[${GAP}]` && rest[at - 2] !== '_';
      return isWholeFilter ? attribute.refuse('would be run as code', CHECK_OR_TRUST) : spelling;
    }),
  );
}

/** Some settings are code after `js:`, and `text` is swapped in as markup. */
export function refuseCodeSettings(attribute: MarkedAttribute, spellings: readonly string[]): void {
  const activeIn = (text: string): string[] =>
    [...settingsIn(text), ...settingsIn(withoutBraces(text))]
      .filter(([path, value]) =>
        path === 'text' ? value.includes('<') : /(?:^|\.)(?:action|confirm)$/.test(path) && CODE_PREFIX.test(value),
      )
      .map(([, value]) => value);
  const found = activeIn(attribute.read(spellings));
  if (found.length === 0) return;
  const own = activeIn(sampleOf(attribute));
  const isInert = found.length === own.length && spellings.every((spelling) => /^[\w-]*$/.test(spelling));
  if (!isInert && found.some((value) => !own.includes(value)))
    attribute.refuse('would be run as code', `Give the setting in an attribute of its own. ${CHECK_OR_TRUST}`);
}

/** The author's text with harmless values, which is JSON if that was meant. */
function sampleOf(attribute: MarkedAttribute): string {
  return attribute.outline.replaceAll(GAP, '0');
}

function spellSettings(attribute: MarkedAttribute): string[] {
  const { outline, values, given } = attribute;
  if (outline === GAP && given[0].startsWith('{') && parseJson(given[0])) return given;
  if (!outline.trimStart().startsWith('{')) {
    refuseAddedKeys(attribute, outline, given);
    return given;
  }
  return values.map(({ at, text }) => {
    const isInString = outline.slice(0, at).replace(/\\./g, '').split('"').length % 2 === 0;
    if (isInString) return JSON.stringify(text).slice(1, -1);
    return parseJson(text) === undefined ? JSON.stringify(text) : text;
  });
}

function filled(outline: string, texts: readonly string[]): string {
  return outline
    .split(GAP)
    .map((text, index) => text + (texts[index] ?? ''))
    .join('');
}

/** A value that stands by itself is there to give modifiers. One that is a part of a modifier must stay within it. */
function refuseAddedKeys(attribute: MarkedAttribute, outline: string, texts: readonly string[]): void {
  const spots = spotsIn(outline);
  const authors = outline.split(GAP);
  const quotesMatter = attribute.values.length > 1 || /["',]/.test(outline);
  for (const [index, text] of texts.entries()) {
    const { isKey, isAlone, closer } = spots[index];
    if (closer ? text.includes(closer) : quotesMatter && /["']/.test(text.replace(/"[^"]*"|'[^']*'/g, '')))
      attribute.refuse('would end or open a quotation', CHECK_OR_TRUST);
    if (closer) continue;
    if (text.length > LONGEST_VALUE) attribute.refuse('is too long for a modifier', CHECK_OR_TRUST);
    const givesModifiers = isKey && isAlone && !/\bevery\s+$/.test(authors[index]);
    const goesOn = isKey && /^[\s,]/.test(text) && /[a-z]$/i.test(authors[index]);
    const isOneWord = !/[\s,]/.test(text.trim()) || (isAlone && /^(?:"[^"]*"|'[^']*'|<[^/]+\/>)$/.test(text));
    if (!givesModifiers && !goesOn && !isOneWord && !isSelectorOfHtmx2(authors[index], text))
      attribute.refuse('would add a modifier', `${QUOTE_IT} ${CHECK_OR_TRUST}`);
  }
}

/** There a selector may have spaces after a word such as `closest`, or between brackets. */
function isSelectorOfHtmx2(before: string, text: string): boolean {
  if (IN_BRACKETS.test(before)) return !/[)}]/.test(text);
  if (ACTIVE_IN_HTMX_4.test(text)) return false;
  if (AT_SELECTOR.test(before) && /^(?:(?:closest|find|next|previous) )?(?:\([^(){}]*\)|\{[^(){}]*\})$/.test(text))
    return text.startsWith('{') || text.startsWith('(') || (before.endsWith('from:') && !/\{.*,/s.test(text));
  return before.endsWith('from:') && /^(?:closest|find|next|previous) [^\s,:]+$/.test(text);
}
