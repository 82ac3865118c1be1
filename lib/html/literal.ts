import { CurlyError } from '../errors/curly-error';
import { kindOf } from '../errors/diagnostic';
import { abandoningOnFailure } from '../values/promises';
import type { EscaperName } from './escape/escapers';
import { Html, toHtml } from './html';
import { Output } from './output';
import { textFor } from './peer';
import { TEXT_PLACE, afterValue, isText } from './places/place';
import { judgeForReader } from './places/readers';
import { refusalIn, type Refusal } from './places/refusals';
import { Group, Run, type Items } from './places/run';
import { write, writeWholeUrl } from './write';

interface Gap {
  readonly index: number;
  readonly escaper: EscaperName;
  readonly subject: string;
}

type Plan = ReadonlyArray<string | Gap | Group<Gap>>;

const GAPS: Items<Gap> = {
  asWholeUrl: (gap, escaper) => ({ ...gap, escaper }),
  swapped: (gap, _from, escaper) => ({ ...gap, escaper }),
  mayStartWithOwnLine: () => false,
};

/** A call site passes the same array of strings each time, so each is analysed once. */
const plans = new WeakMap<readonly string[], Plan>();

/** Builds markup. Each value is escaped for the place where it stands, as in a template. */
export function html(strings: TemplateStringsArray, ...values: unknown[]): Html {
  return abandoningOnFailure(values, () => follow(plans.get(strings) ?? planFor(strings), values));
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
  return new Html(text instanceof Html ? text.output : trustedText(text, 'verbatim'), 'anywhere');
}

function trustedText(text: unknown, marker: string): string {
  return textFor(marker, typeof text === 'number' ? String(text) : text);
}

function analyse(strings: readonly string[]): Plan {
  const run = new Run<Gap>(TEXT_PLACE, GAPS);
  for (const [index, text] of strings.entries()) {
    run.addText(text);
    if (run.place.some(({ mode }) => mode === 'splicedName')) throw refuse('attributeName', strings[index - 1]);
    if (index === strings.length - 1) break;
    const verdict = judgeForReader(run.place);
    if ('refusal' in verdict) throw refuse(verdict.refusal, text);
    run.addItem({ index, escaper: verdict.escaper, subject: `Value ${index + 1} of html\`…\`` }, afterValue(run.place));
  }
  if (run.isTorn || !isText(run.place)) throw refuse('unfinished', strings[strings.length - 1]);
  return run.finish();
}

function refuse(refusal: Refusal, before: string): CurlyError {
  const { message, hint } = refusalIn('literal', refusal);
  return new CurlyError('unsafe-place', `In html\`…\`, after ${JSON.stringify(before.slice(-40))}: ${message}`, {
    hint: hint.replace(/\{\{(\w+)\}\}/g, '$${$1}'),
  });
}

function follow(plan: Plan, values: readonly unknown[]): Html {
  return toHtml(writePlan(new Output(), plan, values));
}

function writePlan(out: Output, plan: Plan, values: readonly unknown[]): Output {
  for (const step of plan) {
    if (typeof step === 'string') out.write(step);
    else if (step instanceof Group) writeWholeUrl(out, writePlan(out.fork(), step.pieces, values), step.escaper);
    else write(out, values[step.index], step.escaper, step.subject);
  }
  return out;
}
