/** Where JavaScript or JSON stands after some static text: just enough to tell code from strings and comments. */
export interface ScriptState {
  readonly language: 'script' | 'json';
  mode: 'code' | '"' | "'" | '`' | 'regex' | 'regexClass' | 'lineComment' | 'blockComment' | 'lost';
  /** The last characters, while they may still grow into something else: a word, `/`, `\`, `$`, `*`, `<!-` or `-`. */
  pending: string;
  /** What came before: after an `operand` a slash divides, and after `control` a bracket holds a condition. */
  after: 'operator' | 'operand' | 'control' | 'dot';
  /** Open brackets: `(`, `c` for that of a condition, `{`, and `$` for a template's substitution. */
  open: string;
}

const CONTROL_WORDS = ['if', 'while', 'for', 'with'];
const OPERATOR_WORDS = 'return typeof instanceof in of new delete void throw case do else yield await default'.split(
  ' ',
);
const KEYWORDS = [...CONTROL_WORDS, ...OPERATOR_WORDS];
const WORD_CHARACTER = /[\w$#\u0080-\uFFFF]/;
const LINE_END = /[\n\r\u2028\u2029]/;
const DEEPEST = 256;

export function startScript(language: 'script' | 'json'): ScriptState {
  return { language, mode: 'code', pending: '', after: 'operator', open: '' };
}

export function lexScript(state: ScriptState, character: string): void {
  const { mode, pending } = state;
  if (mode === 'code') return lexCode(state, character);
  state.pending = '';
  if (mode === 'lineComment') {
    if (LINE_END.test(character)) state.mode = 'code';
  } else if (mode === 'blockComment') {
    if (pending === '*' && character === '/') state.mode = 'code';
    else if (character === '*') state.pending = '*';
  } else if (mode === 'lost' || pending === '\\') {
    return;
  } else if (character === '\\') {
    state.pending = '\\';
  } else if (mode === 'regex' || mode === 'regexClass') {
    // A regex cannot span lines, so the slash that opened it was misjudged.
    if (LINE_END.test(character)) state.mode = 'lost';
    else if (character === '[') state.mode = 'regexClass';
    else if (mode === 'regexClass') state.mode = character === ']' ? 'regex' : mode;
    else if (character === '/') endOperand(state);
  } else if (character === mode) {
    endOperand(state);
  } else if (mode === '`' && character === '$') {
    state.pending = '$';
  } else if (pending === '$' && character === '{') {
    Object.assign(state, { mode: 'code', after: 'operator' });
    push(state, '$');
  }
}

/** Settles a slash that is followed by a value, and so opens no comment. */
export function beforeScriptValue(state: ScriptState): ScriptState {
  const opensRegex = state.mode === 'code' && state.pending === '/' && state.after !== 'operand';
  return opensRegex ? { ...state, mode: 'regex', pending: '' } : state;
}

export function endOperand(state: ScriptState): void {
  Object.assign(state, { mode: 'code', pending: '', after: 'operand' });
}

function lexCode(state: ScriptState, character: string): void {
  if (continuesPending(state, character)) return;
  if (/\s/.test(character)) return;
  if (WORD_CHARACTER.test(character)) state.pending = state.after === 'dot' ? '_' : shortened(character);
  else if ('/<-+'.includes(character)) state.pending = character;
  else if (character === '"' || character === "'" || character === '`')
    Object.assign(state, { mode: character, after: 'operand' });
  else if (character === '(' || character === '{') {
    push(state, character === '(' && state.after === 'control' ? 'c' : character);
    state.after = 'operator';
  } else if (character === ')' || character === '}') {
    const opener = state.open.at(-1);
    state.open = state.open.slice(0, -1);
    state.after = character === ')' && opener !== 'c' ? 'operand' : 'operator';
    if (opener === '$') Object.assign(state, { mode: '`', after: 'operand' });
  } else state.after = character === ']' ? 'operand' : character === '.' ? 'dot' : 'operator';
}

/** Takes the character as part of the pending token, or else ends that token. */
function continuesPending(state: ScriptState, character: string): boolean {
  const { pending } = state;
  if (pending === '') return false;
  const joined = pending + character;
  state.pending = '';
  if (WORD_CHARACTER.test(pending[0])) {
    if (WORD_CHARACTER.test(character) && !/\s/.test(character)) {
      state.pending = shortened(joined);
      return true;
    }
    state.after = CONTROL_WORDS.includes(pending)
      ? 'control'
      : OPERATOR_WORDS.includes(pending)
        ? 'operator'
        : 'operand';
    return false;
  }
  if (joined === '//' || joined === '<!--') state.mode = 'lineComment';
  else if (joined === '/*') state.mode = 'blockComment';
  else if (joined === '<!' || joined === '<!-' || joined === '--') state.pending = joined;
  // After an operand this is `a-- > b`. Elsewhere it can only be the old HTML-style comment.
  else if (joined === '-->' && state.after !== 'operand') state.mode = 'lineComment';
  else if (pending === '/' && state.after !== 'operand') {
    state.mode = 'regex';
    lexScript(state, character);
  } else if (joined !== '++') {
    if (pending !== '--') state.after = 'operator';
    return false;
  }
  return true;
}

/** Words that can no longer become keywords are all alike, which lets the branches of a conditional agree. */
function shortened(word: string): string {
  return KEYWORDS.some((keyword) => keyword.startsWith(word)) ? word : '_';
}

function push(state: ScriptState, bracket: string): void {
  if (state.open.length < DEEPEST) state.open += bracket;
  else state.mode = 'lost';
}
