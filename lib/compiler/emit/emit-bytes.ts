import { FULL_AT, tableFor, words, wordsOf, written } from '../../html/bytes';
import { escapeEntities } from '../../html/escape/escape-text';
import { ESCAPERS, type EscaperName } from '../../html/escape/escapers';
import { isBuiltInLine } from '../optimise/join-text';
import type { Step } from '../steps';
import { literal } from './program';
import type { Emission } from './values';

const ANY_CHARACTER = /./s;
const MOST_WORDS_IN_LINE = 12;

/** Whether a step has a form that writes bytes. Before any other, the bytes so far are added to `s`. */
export function canWriteBytes(step: Step): boolean {
  if (step.kind === 'print')
    return step.value.kind !== 'yield' && !ESCAPERS[step.escaper].takesData && step.escaper !== 'attributes';
  if (step.kind === 'collection' || step.kind === 'context') return isBuiltInLine(step);
  return step.kind === 'text' || step.kind === 'branch' || step.kind === 'inlined';
}

/** An expression for all the running text, to hand to code that knows nothing of bytes. */
export function tailCode({ module, writesBytes }: Emission): string {
  return writesBytes ? `s + ${module.use('takeBytes')}()` : 's';
}

export function putTextCode({ module }: Emission, text: string): string {
  const own = wordsOf(text);
  if (!own) return `${module.use('putString')}(${literal(text)});`;
  if (own.length > MOST_WORDS_IN_LINE) return `${module.use('putWords')}(${module.constant(own)}, ${text.length});`;
  const [state, view] = [module.constant(written), module.constant(words)];
  const stores = [...own].map((word, index) => `${view}.setFloat64(n + ${index * 8}, ${module.constant(word)}, true);`);
  return `{ if (${state}.end > ${FULL_AT}) ${module.use('spill')}(""); const n = ${state}.end; ${stores.join(' ')} ${state}.end = n + ${text.length}; }`;
}

/** A statement that writes the string `x`. `escaped` is an expression for it as its place needs it. */
export function putValueCode({ module }: Emission, escaper: EscaperName, escaped: string): string {
  const { text, usual } = ESCAPERS[escaper];
  const general = `${module.use('putString')}(${escaped});`;
  if (!usual && text !== escapeEntities) return general;
  const table = tableFor(usual?.character ?? ANY_CHARACTER);
  const starts = usual?.starts?.map((start) => `x.startsWith(${literal(start)})`).join(' || ');
  return `{ if (!(${starts ? `(${starts}) && ` : ''}${module.use('putEntities')}(x, ${table}))) ${general} }`;
}
