import { unicodeEscape } from '../escape/script';
import { beforeScriptValue, endOperand, lexScript, startScript, type ScriptState } from '../places/script-lexer';
import { GAP, type MarkedAttribute } from './marked';

/** What ends a string, and what htmx or a URL would act on before the code is read. */
const ACTIVE_IN_STRING = /[\p{Cc}\p{Surrogate}\u2028\u2029"'`\\${}[\](),;<>%#]/gu;
const LITERAL = /^(?:-?\d+(?:\.\d+)?(?:e[+-]?\d+)?|true|false|null)$/;

function inertString(text: string): string {
  return text.replace(ACTIVE_IN_STRING, unicodeEscape);
}

/** Code that starts somewhere in an attribute whose values are text. */
export class Code {
  /** The spelling of each value in the code, by its place in the outline. */
  readonly spellings = new Map<number, string>();
  readonly end: number;

  /** It reaches to the end of the attribute or, if `isBracketed`, to the `]` that matches the `[` before `start`. */
  constructor(
    private readonly attribute: MarkedAttribute,
    start: number,
    isBracketed = false,
  ) {
    const { outline } = attribute;
    const texts = new Map(attribute.values.map(({ at, text }) => [at, text]));
    const state = startScript('script');
    let [at, depth] = [start, 1];
    for (; at < outline.length; at++) {
      const character = outline[at];
      if (character === GAP) this.spellings.set(at, this.#spell(texts.get(at)!, state));
      else lexScript(state, character);
      if (isBracketed && state.mode === 'code') depth += character === '[' ? 1 : character === ']' ? -1 : 0;
      if (depth === 0) break;
    }
    this.end = at;
  }

  /** The markup of the attribute, if this is all its code. */
  print(): string {
    return this.attribute.print(this.attribute.values.map(({ at, text }) => this.spellings.get(at) ?? text));
  }

  #spell(text: string, state: ScriptState): string {
    const { mode, pending } = beforeScriptValue(state);
    if (mode === 'code') {
      endOperand(state);
      if (!LITERAL.test(text)) return `'${inertString(text)}'`;
      return pending.endsWith('-') ? text.replace(/^-/, ' -') : text;
    }
    state.pending = '';
    if (pending !== '\\' && '"\'`'.includes(mode)) return inertString(text);
    if (pending !== '\\' && /^\w+$/.test(text)) return text;
    return this.attribute.refuse(
      'follows a backslash, or is in a comment or a regular expression',
      "Put the value in a string of the code: f('{{value}}').",
    );
  }
}
