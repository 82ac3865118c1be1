import type { EscaperName } from '../escape/escapers';
import { UNSURE } from './foreign';
import type { Refusal } from './refusals';
import { beforeScriptValue, endOperand, startScript, type ScriptState } from './script-lexer';
import { DYNAMIC_TYPE, IN_TEXT, isGuarded, isUrl, isWhole, type State } from './state';
import type { StyleState } from './style-lexer';
import { advance, readsScriptType, withReferenceRead } from './tokenizer';
import { afterUrlValue, isActiveUrl, type UrlState } from './url-lexer';

/**
 * The states that the tokenizer may be in at one point of a template. There are several where the branches of a
 * block left different traces, as `<input {{#on?}}checked{{/on?}}` does.
 */
export type Place = readonly Readonly<State>[];

export type Verdict = { readonly escaper: EscaperName } | { readonly refusal: Refusal };

export const TEXT_PLACE: Place = [IN_TEXT];

/** A JSON document is read as a script element that no end tag closes. */
export const JSON_PLACE: Place = [{ ...IN_TEXT, mode: 'rawText', element: 'plaintext', inner: startScript('json') }];

/** What stands in for the escapers of a script in a guarded attribute, and after `js:`, where a `#` would end the code. */
const IN_GUARDED: Partial<Record<EscaperName, EscaperName>> = {
  jsonInAttribute: 'jsonPiece',
  scriptString: 'scriptStringPiece',
};
const IN_ACTION: typeof IN_GUARDED = { scriptInAttribute: 'scriptInAction', scriptString: 'scriptStringInAction' };

export const MOST_STATES = 48;

/** Where two states call for different escapers, the one that is right for both. */
const STRICTER: ReadonlyArray<readonly EscaperName[]> = [
  ['text', 'textAfterAmpersand'],
  ['attribute', 'attributeAfterAmpersand'],
  ['script', 'scriptAfterMinus'],
  ['scriptInAttribute', 'scriptAfterMinusInAttribute'],
  ['urlListPiece', 'urlPiece', 'urlQueryPiece'],
  ['urlPath', 'urlQuery'],
  ['urlPath', 'urlPiece', 'urlQueryPiece'],
  ['urlPath', 'urlQuery', 'urlQueryPiece'],
  ['urlPath', 'urlPiece', 'urlQuery', 'urlQueryPiece'],
  ['cssUrl', 'cssUrlPath', 'cssUrlAfterSlash', 'cssUrlQuery'],
  ['cssUrlInAttribute', 'cssUrlPathInAttribute', 'cssUrlAfterSlashInAttribute', 'cssUrlQuery'],
];

export function union(states: Place): Place {
  if (states.length < 2) return states;
  const distinct = [...new Set(states)];
  return distinct.length < 2
    ? distinct
    : withFewHidden([...new Map(distinct.map((state) => [JSON.stringify(state), state])).values()]);
}

/** Markup in a comment that is too hard to follow is no reason to refuse it, so it becomes a comment like any other. */
function withFewHidden(place: Place): Place {
  const isLost =
    place.length > MOST_STATES / 2 || place.some(({ mode, hidden }) => mode === 'comment' && hidden === undefined);
  if (!isLost || place.every(({ hidden }) => hidden === undefined)) return place;
  return union(place.map((state) => ({ ...state, hidden: undefined })));
}

/** Whether the states are near enough to each other for a block to end in any of them. */
export function isCoherent(place: Place): boolean {
  return place.length <= MOST_STATES && place.every((state) => regionOf(state) === regionOf(place[0]));
}

/** Whether markup may start, or end, here. */
export function isText(place: Place): boolean {
  return place.every(({ mode, inner }) => mode === 'data' && !inner);
}

export function isInOpenUrl(place: Place): boolean {
  return place.some(({ inner }) => isGuarded(inner) || (isUrl(inner) && inner.phase === 'open'));
}

function regionOf({ mode, quote, inner, element }: Readonly<State>): string {
  const within = inner && 'mode' in inner ? `${inner.language} ${inner.mode}` : inner?.language;
  if (mode === 'attributeValue' && quote !== '') return `${quote} ${within}`;
  if (mode === 'rawText') return `${element} ${within}`;
  if (mode === 'data' || mode === 'cdata') return `${mode} ${within}`;
  return /^(?:comment|bogusComment|declaration)$/.test(mode) ? mode : 'tag';
}

/** How a value is escaped here, or why none may stand here. */
export function judge(place: Place): Verdict {
  const verdicts = place.map((state) => judgeState(withReferenceRead(state)));
  const refused = verdicts.find((verdict) => 'refusal' in verdict);
  if (refused) return refused;
  const escapers = verdicts.map((verdict) => (verdict as { escaper: EscaperName }).escaper);
  if (escapers.every((escaper) => escaper === escapers[0])) return verdicts[0];
  const ladder = STRICTER.find((names) => escapers.every((escaper) => names.includes(escaper)));
  if (!ladder) return { refusal: 'ambiguous' };
  const escaper = ladder.findLast((name) => escapers.includes(name))!;
  return { escaper: escaper === 'urlQuery' && escapers.includes('urlPiece') ? 'urlQueryPiece' : escaper };
}

function judgeState(state: Readonly<State>): Verdict {
  switch (state.mode) {
    case 'tagOpen':
    case 'endTagOpen':
    case 'tagName':
      return { refusal: 'tagName' };
    case 'attributeName':
    case 'splicedName':
      return { refusal: 'attributeName' };
    case 'afterAttributes':
      return state.pending === '' ? { refusal: 'attributeName' } : { escaper: 'attributes' };
    case 'beforeAttributeName':
    case 'afterAttributeName':
    case 'selfClosing':
      return { escaper: 'attributes' };
    case 'tornNoscript':
      return { refusal: 'noscript' };
    case 'beforeAttributeValue':
      return { refusal: 'unquoted' };
    case 'declaration':
      return { refusal: 'declaration' };
    case 'bogusComment':
    case 'comment':
      return { escaper: 'attribute' };
    case 'cdata':
      return state.inner && state.pending === '' ? judgeInner(state) : { refusal: 'declaration' };
    case 'attributeValue':
      return state.quote === '' ? { refusal: 'unquoted' } : judgeInner(state);
    case 'rawText':
      if (state.open === UNSURE) return { refusal: 'unsure' };
      return couldEndElement(state) ? { refusal: 'endTag' } : judgeInner(state);
    case 'data':
      return state.inner ? judgeInner(state) : { escaper: state.reference ? 'textAfterAmpersand' : 'text' };
  }
}

function couldEndElement({ pending, inner, escapeLevel, element }: Readonly<State>): boolean {
  if (!pending.startsWith('<') || element === 'plaintext') return false;
  // `i<{{count}}` is everyday code, and no escaped value of a script starts with `/` or `!`.
  const isScript = inner?.language === 'script' || inner?.language === 'json';
  return !(isScript && pending === '<' && escapeLevel === 0);
}

function judgeInner(state: Readonly<State>): Verdict {
  const inner = state.inner!;
  if (isWhole(inner) && inner.script) {
    const verdict = judgeInner({ ...state, inner: inner.script });
    if ('refusal' in verdict) return verdict;
    return { escaper: (isUrl(inner) ? IN_ACTION : IN_GUARDED)[verdict.escaper] ?? verdict.escaper };
  }
  if (isGuarded(inner)) return { escaper: 'attributePiece' };
  // Entities are read in attributes, and in the scripts and styles of SVG.
  const readsEntities = state.mode === 'attributeValue' || state.mode === 'data';
  switch (inner.language) {
    case 'plain':
      if (state.escapeLevel > 0) return { refusal: 'endTag' };
      return { escaper: state.reference ? 'attributeAfterAmpersand' : 'attribute' };
    case 'document':
      return { refusal: 'document' };
    case 'unknown':
      return { refusal: 'unknownLanguage' };
    case 'style':
      return state.reference ? { refusal: 'reference' } : judgeStyle(inner, readsEntities);
    case 'script':
    case 'json':
      if (state.reference.length > (inner.mode === 'code' ? 1 : 0)) return { refusal: 'reference' };
      return judgeScript(beforeScriptValue(inner), state.mode === 'attributeValue');
    default:
      return judgeUrl(inner);
  }
}

function judgeUrl(url: UrlState): Verdict {
  if (isActiveUrl(url)) return { refusal: 'activeUrl' };
  if (url.language === 'urlList' && url.start === '') return { escaper: 'urlListPiece' };
  if (url.phase === 'open') return { escaper: url.inQuery ? 'urlQueryPiece' : 'urlPiece' };
  return { escaper: url.inQuery ? 'urlQuery' : 'urlPath' };
}

function judgeScript({ language, mode, pending }: ScriptState, inAttribute: boolean): Verdict {
  if (mode === 'lineComment' || mode === 'blockComment') return { refusal: 'scriptComment' };
  if (mode === 'regex' || mode === 'regexClass') return { refusal: 'regex' };
  if (mode === 'lost') return { refusal: 'lostScript' };
  if (mode !== 'code') return pending === '\\' ? { refusal: 'backslash' } : { escaper: 'scriptString' };
  const escaper = language === 'json' ? 'json' : pending.endsWith('-') ? 'scriptAfterMinus' : 'script';
  return { escaper: inAttribute ? `${escaper}InAttribute` : escaper };
}

function judgeStyle({ mode, pending, urlPart }: StyleState, readsEntities: boolean): Verdict {
  if (mode === 'comment') return { refusal: 'styleComment' };
  if (pending === '\\') return { refusal: 'backslash' };
  if (mode !== 'url') return { escaper: mode === 'string' ? 'cssString' : 'css' };
  if (urlPart === 'query') return { escaper: 'cssUrlQuery' };
  const escaper = ({ start: 'cssUrl', slash: 'cssUrlAfterSlash', path: 'cssUrlPath' } as const)[urlPart];
  return { escaper: readsEntities ? `${escaper}InAttribute` : escaper };
}

/** The place after a value. In most places the value may be empty, which leaves the state as it was. */
export function afterValue(place: Place): Place {
  return union(place.flatMap(statesAfterValue));
}

/** One state stands for all that a value may leave in a conditional comment, since safety does not rest on it. */
function hiddenAfterValue({ hidden }: Readonly<State>): State['hidden'] {
  if (typeof hidden !== 'object') return hidden;
  return hidden.inner ? statesAfterValue(hidden).at(-1) : advance(hidden, 'x');
}

function statesAfterValue(before: Readonly<State>): Array<Readonly<State>> {
  if (before.mode === 'data' && !before.inner && before.reference === '') return [before];
  const state = { ...withReferenceRead(before), reference: '', pending: '' };
  const { mode, inner } = state;
  // A value may end in dashes, so that a static `>` after it could close the comment.
  if (mode === 'comment')
    return [before, state, { ...state, pending: '--' }].map((one) => ({ ...one, hidden: hiddenAfterValue(one) }));
  if (regionOf(state) === 'tag') return [{ ...state, mode: 'afterAttributes', attribute: '' }];
  if (readsScriptType(state)) return [{ ...state, pending: DYNAMIC_TYPE }];
  if (isWhole(inner) && inner.script) {
    return statesAfterValue({ ...state, inner: inner.script }).map((after) => ({
      ...after,
      inner: { ...inner, script: after.inner as ScriptState },
    }));
  }
  if (isUrl(inner)) return [{ ...state, inner: afterUrlValue(inner) }];
  if (inner?.language === 'style') {
    const urlPart = inner.mode === 'url' && inner.urlPart === 'start' ? 'path' : inner.urlPart;
    return [{ ...state, inner: { ...inner, pending: '', urlPart } }, ...(inner.pending ? [before] : [])];
  }
  if (inner?.language === 'script' || inner?.language === 'json') {
    const script = { ...inner, pending: '' };
    if (inner.mode !== 'code') return [before, { ...state, inner: script }];
    endOperand(script);
    return [{ ...state, inner: script }];
  }
  return [before, state];
}
