import { quote, type Fault } from '../../errors/diagnostic';
import type { Span } from '../../errors/source';
import { IN_TEXT, type State } from '../../html/places/state';
import { advance } from '../../html/places/tokenizer';
import type { Expanded, Step } from '../steps';

/** An attribute as far as it has been read. */
interface Opened {
  readonly attribute: string;
  readonly span: Span;
  value: string;
}

/** The end of a tag, or the start of the next attribute. */
const RUNS_ON = />|\s[^\s=]{1,80}=$/;

/**
 * The first attribute whose closing quote seems to be missing. What goes wrong then shows only further on, so this
 * explains a refusal, or is a warning. It is a guess, and never refuses a template by itself.
 */
export function openQuoteIn(
  steps: ReadonlyArray<Step | Expanded>,
): { readonly span: Span; readonly fault: Fault } | undefined {
  const opened = firstLeftOpen(steps, IN_TEXT);
  if (!opened) return undefined;
  const message = `The quote that opens the value of ${quote(opened.attribute)} is not closed, so the value takes in the markup after it.`;
  return { span: opened.span, fault: { code: 'unsafe-place', message, hint: 'Close it where the value ends.' } };
}

function firstLeftOpen(steps: ReadonlyArray<Step | Expanded>, start: Readonly<State>): Opened | undefined {
  let state = start;
  let opened: Opened | undefined;
  /** One that has run on until a quote. That was its own only if the attribute ends there. */
  let suspect: Opened | undefined;
  for (const step of steps) {
    if (step.kind !== 'text') {
      if (suspect && step.kind === 'print') return suspect;
      suspect = undefined;
      const bodies = ['body' in step ? step.body : [], 'otherwise' in step ? step.otherwise : []];
      const inner = opened ? undefined : bodies.map((body) => firstLeftOpen(body ?? [], state)).find(Boolean);
      if (inner) return inner;
      continue;
    }
    for (const { 0: piece, index } of step.text.matchAll(/["']|[^"']+/g)) {
      if (suspect && !/^(?:\s|\/?>)/.test(piece)) return suspect;
      const wasQuoted = isQuoted(state);
      state = advance(state, piece);
      suspect = opened && !isQuoted(state) && RUNS_ON.test(opened.value) ? opened : undefined;
      const offset = step.span.start + index;
      if (!isQuoted(state)) opened = undefined;
      else if (!wasQuoted)
        opened = { attribute: state.attribute, span: { ...step.span, start: offset, end: offset + 1 }, value: '' };
      else if (opened) opened.value += piece;
    }
  }
  return opened?.value.includes('>') ? opened : undefined;
}

function isQuoted({ mode, quote: mark }: Readonly<State>): boolean {
  return mode === 'attributeValue' && mark !== '';
}
