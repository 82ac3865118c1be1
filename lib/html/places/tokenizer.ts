import { decodeEntities } from '../escape/entities';
import { guardsData, isGuardName } from '../guards/guards';
import { afterEndTag, afterStartTag, isForeign } from './foreign';
import { HTMX_SETTINGS, RAW_TEXT_ELEMENTS, attributeKind, scriptLanguage } from './policy';
import { lexScript, startScript } from './script-lexer';
import { DYNAMIC_TYPE, IN_TEXT, isUrl, isWhole, type Inner, type State, type WholeLanguage } from './state';
import { lexStyle, startStyle } from './style-lexer';
import { lexUrl, startUrl } from './url-lexer';

/** Told when the value of a URL attribute, or of a guarded one, starts or ends at an offset of the text. */
export type UrlListener = (offset: number, opened: WholeLanguage | undefined) => void;

const PLAIN: Inner = { language: 'plain' };
const LONGEST_NAME = 128;

/** The state after `text`. The one given is left as it is. */
export function advance(from: Readonly<State>, text: string, onUrl?: UrlListener): State {
  const state = { ...from, inner: copyOf(from.inner) };
  for (let index = 0; index < text.length; index++) {
    if (state.mode === 'data' && !state.inner) {
      const next = text.indexOf('<', index);
      if (next < 0) {
        const end = state.reference + text.slice(Math.max(index, text.length - 40));
        state.reference = /&[#a-z0-9]*$/i.test(end) ? '&' : '';
        break;
      }
      index = next;
    }
    const wasInUrl = isWhole(state.inner);
    if (state.isInNoscript && state.mode !== 'data' && mayEndNoscript(text, index))
      Object.assign(state, IN_TEXT, { mode: 'tornNoscript' });
    step(state, text[index]);
    if (onUrl && wasInUrl !== isWhole(state.inner)) {
      onUrl(wasInUrl ? index : index + 1, isWhole(state.inner) ? state.inner.language : undefined);
    }
  }
  return state;
}

function copyOf(inner: Inner | undefined): Inner | undefined {
  return isWhole(inner) && inner.script ? { ...inner, script: { ...inner.script } } : inner && { ...inner };
}

/** Where the text stops short, a value could spell the rest. */
function mayEndNoscript(text: string, index: number): boolean {
  return text[index] === '<' && '</noscript'.startsWith(text.slice(index, index + 10).toLowerCase());
}

const isSpace = (character: string): boolean => ' \t\n\f\r'.includes(character);
const isLetter = (character: string): boolean => /[a-z]/i.test(character);
/** The standard folds ASCII only: the Kelvin sign is no `k`. */
const lower = (character: string): string => (character <= 'Z' ? character.toLowerCase() : character);
const extend = (name: string, character: string): string =>
  name.length < LONGEST_NAME ? name + lower(character) : name;

function step(state: State, character: string): void {
  switch (state.mode) {
    case 'data':
      if (character === '<') Object.assign(state, { mode: 'tagOpen', reference: '' });
      else feedWithReferences(state, character);
      return;
    case 'tagOpen':
      if (isLetter(character)) Object.assign(state, { mode: 'tagName', element: lower(character), inner: undefined });
      else if (character === '/') state.mode = 'endTagOpen';
      else if (character === '!') state.mode = 'declaration';
      else if (character === '?') state.mode = 'bogusComment';
      else {
        state.mode = 'data';
        feed(state, '<');
        step(state, character);
      }
      return;
    case 'endTagOpen':
      if (!isLetter(character)) state.mode = character === '>' ? 'data' : 'bogusComment';
      else Object.assign(state, { mode: 'tagName', element: lower(character), isEndTag: true, inner: undefined });
      return;
    case 'declaration':
      return stepDeclaration(state, character);
    case 'bogusComment':
      if (character === '>') state.mode = 'data';
      return;
    case 'comment':
      return stepComment(state, character);
    case 'cdata':
      if (state.pending === ']]' && character === '>') Object.assign(state, { mode: 'data', pending: '' });
      else if (character === ']') state.pending = state.pending === '' ? ']' : ']]';
      else state.pending = '';
      if (state.mode === 'cdata') feed(state, character);
      return;
    case 'rawText':
      return stepRawText(state, character);
    case 'attributeValue':
      return stepAttributeValue(state, character);
    case 'splicedName':
    case 'tornNoscript':
      return;
    default:
      return stepTag(state, character);
  }
}

function stepTag(state: State, character: string): void {
  const { mode } = state;
  if (character === '>') return finishTag(state);
  if (mode === 'beforeAttributeValue') {
    if (isSpace(character)) return;
    const quote = character === '"' || character === "'" ? character : '';
    Object.assign(state, { mode: 'attributeValue', quote, inner: quote ? innerOfAttribute(state) : PLAIN });
    if (!quote) step(state, character);
  } else if (mode === 'afterAttributes' && character !== '/' && (!isSpace(character) || state.pending)) {
    if (isSpace(character)) return;
    const isApart = state.pending !== '' && character !== '=';
    Object.assign(state, { mode: isApart ? 'attributeName' : 'splicedName', attribute: lower(character), pending: '' });
  } else if (isSpace(character)) {
    if (mode === 'afterAttributes') state.pending = ' ';
    else
      state.mode =
        mode === 'attributeName' || mode === 'afterAttributeName' ? 'afterAttributeName' : 'beforeAttributeName';
  } else if (mode === 'tagName' && character !== '/') {
    state.element = extend(state.element, character);
  } else if (character === '=' && (mode === 'attributeName' || mode === 'afterAttributeName')) {
    state.mode = 'beforeAttributeValue';
  } else if (mode === 'attributeName' && character !== '/') {
    state.attribute = extend(state.attribute, character);
  } else {
    finishAttribute(state);
    if (character === '/') state.mode = 'selfClosing';
    else Object.assign(state, { mode: 'attributeName', attribute: lower(character) });
  }
}

/** Browsers keep the first of two attributes of one name. */
export function readsScriptType(state: Readonly<State>): boolean {
  return state.element === 'script' && state.attribute === 'type' && state.type === undefined;
}

function readsMetaName({ element, attribute }: Readonly<State>): boolean {
  return element === 'meta' && attribute === 'name';
}

function finishAttribute(state: State): void {
  if (readsMetaName(state) && state.pending === HTMX_SETTINGS) state.type = HTMX_SETTINGS;
  if (readsScriptType(state))
    state.type = state.pending.includes(DYNAMIC_TYPE) ? 'unknown' : scriptLanguage(decodeEntities(state.pending));
  Object.assign(state, {
    mode: 'beforeAttributeName',
    attribute: '',
    quote: '',
    inner: undefined,
    pending: '',
    reference: '',
  });
}

function stepAttributeValue(state: State, character: string): void {
  if (state.quote === '' && character === '>') return finishTag(state);
  if (state.quote === '' ? isSpace(character) : character === state.quote) return finishAttribute(state);
  if (readsScriptType(state)) state.pending = extend(state.pending, character);
  else if (readsMetaName(state))
    state.pending = HTMX_SETTINGS.startsWith(state.pending + character) ? state.pending + character : '';
  feedWithReferences(state, character);
}

function innerOfAttribute({ element, attribute, type }: State): Inner {
  const kind = attributeKind(element, attribute, type);
  if (isGuardName(kind)) return { language: kind, script: guardsData(kind) ? startScript('json') : undefined };
  if (kind === 'script' || kind === 'json') return startScript(kind);
  if (kind === 'url' || kind === 'imageUrl' || kind === 'srcset' || kind === 'urlList') return startUrl(kind);
  return kind === 'style' ? startStyle() : { language: kind };
}

function finishTag(state: State): void {
  const selfClosing = state.mode === 'selfClosing';
  finishAttribute(state);
  const { element, isEndTag, type = 'script' } = state;
  const open = isEndTag ? afterEndTag(state.open, element) : afterStartTag(state.open, element, selfClosing);
  const wasForeign = isForeign(state.open);
  Object.assign(state, IN_TEXT, { open, isInNoscript: element === 'noscript' ? !isEndTag : state.isInNoscript });
  if (!isEndTag && !wasForeign && RAW_TEXT_ELEMENTS.has(element)) Object.assign(state, { mode: 'rawText', element });
  else if (isEndTag || (wasForeign && selfClosing) || (element !== 'script' && element !== 'style')) {
    // Text after a child element still belongs to an SVG script or style, at a point that was not followed.
    if (/^svg:(?:script|style)$/.test(open.at(-1) ?? '')) state.inner = { language: 'unknown' };
    return;
  }
  if (element === 'style') state.inner = startStyle();
  else if (element !== 'script' || type === 'plain') state.inner = PLAIN;
  else state.inner = type === 'script' || type === 'json' ? startScript(type) : { language: 'unknown' };
}

function stepDeclaration(state: State, character: string): void {
  const seen = state.pending + character;
  const allowsCdata = !(state.open.at(-1) ?? 'html:').startsWith('html:');
  state.pending = '';
  // `<!-->` and `<!--->` are whole comments, which is what having just seen `^` stands for.
  if (seen === '--') Object.assign(state, { mode: 'comment', pending: '^', hidden: '' });
  else if (allowsCdata && seen === '[CDATA[') state.mode = 'cdata';
  else if (seen === '-' || (allowsCdata && '[CDATA['.startsWith(seen))) state.pending = seen;
  else state.mode = character === '>' ? 'data' : 'bogusComment';
}

function stepComment(state: State, character: string): void {
  const { pending } = state;
  state.hidden = hiddenAfter(state.hidden, character);
  if (character === '>' && pending !== '' && pending !== '-')
    Object.assign(state, { mode: 'data', pending: '', hidden: undefined });
  else if (character === '-') state.pending = pending === '^' ? '^-' : pending.endsWith('-') ? '--' : '-';
  else state.pending = character === '!' && pending === '--' ? '--!' : '';
}

/** Outlook reads what follows `<!--[if mso]>` as markup. */
function hiddenAfter(hidden: State['hidden'], character: string): State['hidden'] {
  if (typeof hidden !== 'string') return hidden && advance(hidden, character);
  if (hidden === '[if') return character === '>' ? IN_TEXT : hidden;
  const seen = (hidden + lower(character)).trim();
  return '[if'.startsWith(seen) ? seen : undefined;
}

function stepRawText(state: State, character: string): void {
  const { element, pending, escapeLevel } = state;
  const endsName = isSpace(character) || character === '/' || character === '>';
  if (endsName && pending === `</${element}` && element !== 'plaintext' && escapeLevel < 2) {
    const { open, isInNoscript } = state;
    Object.assign(state, IN_TEXT, { mode: 'tagName', element, isEndTag: true, open, isInNoscript });
    return step(state, character);
  }
  const seen = pending + lower(character);
  const watched = element !== 'script' ? [] : [['<!--'], ['<script', '-->'], ['-->']][escapeLevel];
  if (element === 'script' && escapeLevel === 0 && seen === '<!--') state.escapeLevel = 1;
  else if (escapeLevel > 0 && seen === '-->') state.escapeLevel = 0;
  else if (escapeLevel === 1 && endsName && pending === '<script') state.escapeLevel = 2;
  else if (escapeLevel === 2 && endsName && pending === '</script') state.escapeLevel = 1;
  if (state.escapeLevel !== escapeLevel) state.pending = seen === '<!--' ? '--' : '';
  else state.pending = longestStart(seen, [`</${element}`, ...watched]);
  if (element === 'title' || element === 'textarea') feedWithReferences(state, character);
  else feed(state, character);
}

/** The longest end of `seen` with which one of `marks` starts. */
function longestStart(seen: string, marks: readonly string[]): string {
  while (seen !== '' && !marks.some((mark) => mark.startsWith(seen))) seen = seen.slice(1);
  return seen;
}

/** The inner language reads text after its character references are resolved: `&quot;` opens a string in `onclick`. */
function feedWithReferences(state: State, character: string): void {
  const { reference } = state;
  if (reference !== '' && /[#a-z0-9]/i.test(character)) {
    // Only the leading zeros of a number can make a reference longer than any name.
    if (state.inner?.language === 'plain') return;
    state.reference = reference.length < 40 ? (reference + character).replace(/^(&#x?0)0$/i, '$1') : reference;
    return;
  }
  state.reference = character === '&' ? '&' : '';
  const text = reference === '' ? character : decodeEntities(reference + character);
  for (const decoded of character === '&' ? text.slice(0, -1) : text) feed(state, decoded);
}

/** The state as a value finds it: an unfinished reference such as `&` or `&page` is taken as the text that it spells. */
export function withReferenceRead(from: Readonly<State>): Readonly<State> {
  if (from.reference === '') return from;
  const state = { ...from, inner: copyOf(from.inner) };
  for (const character of from.reference) feed(state, character);
  return state;
}

function feed({ inner }: State, character: string): void {
  if (!inner) return;
  if (inner.language === 'script' || inner.language === 'json') lexScript(inner, character);
  else if (inner.language === 'style') lexStyle(inner, character);
  else if (isWhole(inner) && inner.script) lexScript(inner.script, character);
  else if (isUrl(inner)) lexUrl(inner, character);
}
