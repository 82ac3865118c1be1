/** Where CSS stands after some static text. */
export interface StyleState {
  readonly language: 'style';
  mode: 'value' | 'string' | 'comment' | 'url';
  quote: '' | '"' | "'";
  /** The last characters, while they may still grow into `url(`, a comment's mark or an escape. */
  pending: string;
  /** In a URL: nothing yet, a lone slash, the path, or what follows `?` or `#`. */
  urlPart: 'start' | 'slash' | 'path' | 'query';
  /** What comes next: the first thing of all, a declaration, the value of a property, or anything else. */
  part: 'start' | 'declaration' | 'value' | 'other';
}

export function startStyle(): StyleState {
  return { language: 'style', mode: 'value', quote: '', pending: '', urlPart: 'start', part: 'start' };
}

function partAfter(part: StyleState['part'], character: string): StyleState['part'] {
  if (character === ';' || character === '{') return 'declaration';
  if (character === ':') return 'value';
  // A slash may open a comment, which changes nothing.
  return character !== '}' && (part === 'value' || /[\s/*]/.test(character)) ? part : 'other';
}

export function lexStyle(state: StyleState, character: string): void {
  const { mode, pending } = state;
  const joined = pending + character.toLowerCase();
  const isQuote = character === '"' || character === "'";
  state.pending = '';
  if (mode === 'comment') {
    if (joined === '*/') state.mode = 'value';
    else if (character === '*') state.pending = '*';
  } else if (pending === '\\') {
    return;
  } else if (character === '\\') {
    state.pending = '\\';
  } else if (mode === 'value') {
    state.part = partAfter(state.part, character);
    if (isQuote) Object.assign(state, { mode: 'string', quote: character });
    else if (joined === '/*') state.mode = 'comment';
    else if (joined === 'url(') state.mode = 'url';
    else if ('url'.startsWith(joined)) state.pending = joined;
    else if (/[u/]/i.test(character)) state.pending = character.toLowerCase();
  } else if (state.quote === '' ? character === ')' : character === state.quote || /[\n\r\f]/.test(character)) {
    Object.assign(state, startStyle(), { part: state.part });
  } else if (mode === 'url') {
    if (state.urlPart === 'start' && state.quote === '' && isQuote) state.quote = character;
    else if (character === '?' || character === '#') state.urlPart = 'query';
    else if (state.urlPart === 'start' && character === '/') state.urlPart = 'slash';
    else if (state.urlPart !== 'query' && !/\s/.test(character)) state.urlPart = 'path';
  }
}
