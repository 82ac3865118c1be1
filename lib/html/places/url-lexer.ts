import { RASTER_DATA_URL, schemeOf } from '../escape/url';
import { startScript, type ScriptState } from './script-lexer';

/** Where the URL in an attribute stands after some static text. */
export interface UrlState {
  readonly language: 'url' | 'imageUrl' | 'srcset' | 'urlList';
  /**
   * `open`: a value could still decide the scheme or the host, so the URL must be checked as a whole.
   * `settled`: static text has decided them. `active`: the author's scheme runs code or holds a document.
   */
  phase: 'open' | 'settled' | 'active';
  /** The static text so far, while the phase is open. A value is noted as U+FFFD. */
  start: string;
  inQuery: boolean;
  hasValue: boolean;
  /** What follows the author's scheme: a path, an address as in `tel:`, a parameter of that, or the content of `data:`. */
  body: 'path' | 'address' | 'parameter' | 'data';
  /** The code after `js:`, which htmx 4 runs in place of a request. */
  script?: ScriptState;
}

const LONGEST_START = 64;

export function startUrl(language: UrlState['language']): UrlState {
  return { language, phase: 'open', start: '', inQuery: false, hasValue: false, body: 'path' };
}

export function lexUrl(state: UrlState, character: string): void {
  // In `{{url}}&page={{page}}` the question mark came with the value.
  if (character === '?' || character === '#' || (character === '&' && state.hasValue)) state.inQuery = true;
  if (isList(state)) {
    if (state.language === 'urlList') state.start = /\s/.test(character) ? '' : '\uFFFD';
    if (/\s/.test(character)) Object.assign(state, { inQuery: false, hasValue: false });
    return;
  }
  if (state.body === 'address') state.body = character === '/' ? 'path' : character === '=' ? 'parameter' : 'address';
  if (state.phase !== 'open' || /[\t\n\r]/.test(character) || (state.start === '' && character <= ' ')) return;
  const start = state.start.length < LONGEST_START ? state.start + character : state.start.slice(0, -1) + character;
  if (schemeOf(start) === 'js') state.script = startScript('script');
  const phase = phaseOf(start, state.language === 'imageUrl');
  Object.assign(state, { phase, start: phase === 'open' ? start : '' });
  const scheme = phase === 'settled' ? schemeOf(start) : undefined;
  if (scheme && !/^https?$/.test(scheme)) state.body = scheme === 'data' ? 'data' : 'address';
}

function isList({ language }: UrlState): boolean {
  return language === 'srcset' || language === 'urlList';
}

export function afterUrlValue(state: UrlState): UrlState {
  const isFirst = state.phase === 'open' && state.language !== 'srcset' && !state.start.startsWith('data:');
  return { ...state, hasValue: true, start: isFirst ? '\uFFFD' : state.start };
}

/** Whether a value may not stand here at all. In a `data:` URL, the author must have named a raster image first. */
export function isActiveUrl({ phase, start }: UrlState): boolean {
  return phase === 'active' || schemeOf(start) === 'data';
}

function phaseOf(start: string, isImage: boolean): UrlState['phase'] {
  const scheme = schemeOf(start);
  // The value before the author's scheme may be empty.
  if (/^\uFFFD\s*(?:js|javascript|vbscript):/i.test(start)) return 'active';
  if (scheme === 'javascript' || scheme === 'vbscript') return 'active';
  if (scheme === 'data') {
    if (RASTER_DATA_URL.test(start)) return isImage ? 'settled' : 'active';
    if (/^data:text\/(?:plain|csv|calendar)[;,]/i.test(start)) return 'settled';
    return /[;,]/.test(start) ? 'active' : 'open';
  }
  if (scheme !== undefined) return 'settled';
  // A value may be empty, so it counts for nothing towards leaving the start behind.
  const known = start.replace('\uFFFD', '');
  return /[?#]|[/\\][^/\\]|[^/\\][/\\]/.test(known) || /^[/\\]{2}/.test(start) ? 'settled' : 'open';
}
