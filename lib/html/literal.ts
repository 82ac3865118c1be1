import { CurlyError } from '../errors/curly-error';
import { kindOf } from '../errors/diagnostic';
import { abandon } from '../values/promises';
import type { EscaperName } from './escape/escapers';
import { Html, append, toHtml, write, writeText } from './html';
import { Escaped, type Part } from './parts';
import { TEXT_PLACE, afterValue, isText, judge } from './places/place';
import { REFUSALS, type Refusal } from './places/refusals';
import { Run, WholeUrl } from './places/run';

interface Gap {
  readonly index: number;
  readonly escaper: EscaperName;
  readonly subject: string;
}

type Plan = ReadonlyArray<string | Gap | WholeUrl<Gap>>;

/** A call site passes the same array of strings each time, so each is analysed once. */
const plans = new WeakMap<readonly string[], Plan>();

/** Builds markup. Each value is escaped for the place where it stands, as in a template. */
export function html(strings: TemplateStringsArray, ...values: unknown[]): Html {
  try {
    return follow(plans.get(strings) ?? planFor(strings), values);
  } catch (error) {
    abandon(values);
    throw error;
  }
}

function planFor(strings: TemplateStringsArray): Plan {
  if (!Array.isArray(strings) || !Array.isArray(strings.raw)) {
    throw new CurlyError('invalid-value', `html was called with ${kindOf(strings)}, and not as a template tag.`, {
      hint: 'Write html`<b>${name}</b>` without brackets. For markup that is trusted, use raw(text).',
    });
  }
  const plan = analyse(strings.map((text, index) => text ?? strings.raw[index]));
  plans.set(strings, plan);
  return plan;
}

/** Builds markup from static pieces that the caller has made safe, with the values between them. */
export function interpolate(strings: readonly string[], values: readonly unknown[]): Html {
  return follow(analyse(strings), values);
}

/** Marks markup as trusted. It is printed as it is in text, and kept from breaking out anywhere else. */
export function raw(markup: string | Html | null | undefined): Html {
  return markup instanceof Html ? markup : new Html(trustedText(markup, 'raw'));
}

/** Marks text to be printed untouched wherever it stands, in a script or a URL too. */
export function verbatim(text: string | Html | null | undefined): Html {
  return new Html(text instanceof Html ? text.content : trustedText(text, 'verbatim'), 'anywhere');
}

function trustedText(text: unknown, marker: string): string {
  if (text === null || text === undefined) return '';
  if (typeof text === 'string' || typeof text === 'number') return String(text);
  throw new CurlyError('invalid-value', `${marker}() was given ${kindOf(text)}.`, {
    hint: 'Give it a string. If the string comes from a promise, await it first.',
  });
}

function analyse(strings: readonly string[]): Plan {
  const run = new Run<Gap>(TEXT_PLACE, (gap, escaper) => ({ ...gap, escaper }));
  for (const [index, text] of strings.entries()) {
    run.addText(text);
    if (run.place.some(({ mode }) => mode === 'splicedName')) throw refuse('attributeName', strings[index - 1]);
    if (index === strings.length - 1) break;
    const verdict = judge(run.place);
    if ('refusal' in verdict) throw refuse(verdict.refusal, text);
    run.addItem({ index, escaper: verdict.escaper, subject: `Value ${index + 1} of html\`…\`` }, afterValue(run.place));
  }
  if (run.isTorn || !isText(run.place)) throw refuse('unfinished', strings[strings.length - 1]);
  return run.items;
}

function refuse(refusal: Refusal, before: string): CurlyError {
  const { message, hint } = REFUSALS[refusal];
  return new CurlyError('unsafe-place', `In html\`…\`, after ${JSON.stringify(before.slice(-40))}: ${message}`, {
    hint: hint.replace(/\{\{(\w+)\}\}/g, '$${$1}'),
  });
}

function follow(plan: Plan, values: readonly unknown[]): Html {
  const parts: Part[] = [];
  return toHtml(parts, writePlan(parts, plan, values));
}

function writePlan(parts: Part[], plan: Plan, values: readonly unknown[]): string {
  let tail = '';
  for (const step of plan) {
    if (typeof step === 'string') tail += step;
    else if (step instanceof WholeUrl) {
      const pieces: Part[] = [];
      const last = writePlan(pieces, step.pieces, values);
      tail = writeWholeUrl(tail, parts, pieces, last, step.escaper);
    } else tail = write(tail, parts, values[step.index], step.escaper, step.subject);
  }
  return tail;
}

/** Appends a URL whose pieces are `pieces` followed by `last`, checked as a whole once they are all known. */
export function writeWholeUrl(
  tail: string,
  parts: Part[],
  pieces: Part[],
  last: string,
  escaper: EscaperName,
  schemes?: readonly string[],
): string {
  if (pieces.length === 0) return writeText(tail, parts, last, escaper, false, schemes);
  return append(tail, parts, new Escaped(escaper, [...pieces, last], false));
}
