import { quote, type Report } from '../../errors/diagnostic';
import type { Span } from '../../errors/source';
import { ESCAPERS, type EscaperName } from '../../html/escape/escapers';
import {
  JSON_PLACE,
  MOST_STATES,
  TEXT_PLACE,
  afterValue,
  isCoherent,
  isText,
  judge,
  union,
  type Place,
} from '../../html/places/place';
import { judgeForReader } from '../../html/places/readers';
import { refusalIn, type Refusal } from '../../html/places/refusals';
import { Run } from '../../html/places/run';
import { advance } from '../../html/places/tokenizer';
import type { Format } from '../../runtime/library';
import type { Block, Chosen, DataAttributes, Include, LinkedView, Print, Section, Step } from '../steps';
import { mapBodies } from '../traverse';
import { afterDataAttributes, withDataAttributes } from './mustache/attributes';
import { cannotRepeat } from './mustache/pairs';
import { unescapedIn } from './mustache/unescaped';
import { NO_SPAN, STEPS, toStep } from './run-items';

export interface Placed {
  readonly steps: readonly Step[];
  readonly end: Place;
}

export function startOf(format: Format): Place {
  return format === 'json' ? JSON_PLACE : TEXT_PLACE;
}

/** Gives every value one escaper, for formats that have no places. */
export function escapeAll(steps: readonly Step[], escaper: EscaperName): Step[] {
  return steps.map((step) => ({
    ...mapBodies(step, (body) => escapeAll(body, escaper)),
    ...('escaper' in step && step.escaper ? { escaper } : {}),
  }));
}

/** Follows a template through the HTML, and gives each value the escaper of its place. */
export class Placer {
  /** The places from which each loop's body has been followed. Nested loops would otherwise cost exponential time. */
  readonly #loops = new Map<readonly Step[], Placed & { readonly start: Place }>();
  /** After one refusal the place is a guess, so further faults that it may have caused are not reported. */
  #isLost = false;
  readonly #takenIn = new Set<Step>();
  #bytesTakenIn = 0;

  constructor(
    private readonly report: Report,
    private readonly view: LinkedView,
  ) {}

  get isLost(): boolean {
    return this.#isLost;
  }

  /** `within` is the block whose body this is. */
  follow(steps: readonly Step[], start: Place, within?: Span): Placed {
    const run = new Run<Step>(start, STEPS);
    let previous = within ?? NO_SPAN;
    for (const step of this.view.syntax === 'mustache' ? withDataAttributes(steps, () => run.place) : steps) {
      const text = step.kind === 'text' ? step.text : this.#inlined(step, run.place);
      if (text === undefined) {
        run.addItem(...this.#step(step, run.place));
        previous = step.span;
      } else run.addText(text);
      if (run.place.some(({ mode }) => mode === 'splicedName')) {
        this.#refuse(previous, 'attributeName');
        [run.place, this.#isLost] = [TEXT_PLACE, true];
      } else if (run.place.length > MOST_STATES) run.place = this.#join(previous, run.place);
    }
    if (run.isTorn || (run.leavesUrlOpen && (within || previous !== NO_SPAN)))
      this.#lose(within ?? previous, within ? 'branches' : 'unfinished');
    return { steps: run.finish().map(toStep), end: run.place };
  }

  #step(step: Step, place: Place): [Step, Place] {
    switch (step.kind) {
      case 'print':
        return [this.#print(step, place), this.#afterValue(place)];
      case 'branch': {
        const body = this.follow(step.body, place, step.span);
        const otherwise = this.follow(step.otherwise, place, step.span);
        return [
          { ...step, body: body.steps, otherwise: otherwise.steps },
          this.#join(step.span, [...otherwise.end, ...body.end]),
        ];
      }
      case 'collection':
      case 'context':
        return this.#block(step, place);
      case 'section':
        return this.#section(step, place);
      case 'attributes':
        return this.#attributes(step, place);
      case 'include':
        return this.#include(step, place);
      case 'chosen':
        return [{ ...step, escaper: this.#escaperOfPartial(step, place) }, this.#afterValue(place)];
      case 'fill':
        return [
          { ...step, body: this.#enclosed(step.body, isText(place) ? place : startOf(this.view.format), step.span) },
          place,
        ];
      case 'fragment':
        this.#requireText(place, step.span, 'A fragment');
        return [{ ...step, body: this.#enclosed(step.body, place, step.span) }, place];
      case 'deferred':
        return [mapBodies(step, (body) => this.#enclosed(body, place, step.span)), place];
      default:
        return [step, place];
    }
  }

  #print(step: Print, place: Place): Print {
    const escaper = this.#escaper(place, step.span);
    if (step.isUnescaped && ESCAPERS[escaper].takesData) {
      const hint = 'Write {{name}} and give the data itself, not its JSON: here a value is printed as JSON.';
      this.report.add(step.span, 'unsafe-place', 'An unescaped tag cannot stand in the code of a script.', hint);
    }
    return { ...step, escaper: step.isUnescaped ? unescapedIn(place, escaper, this.view.library.settings) : escaper };
  }

  /** Its body is written as the text of a plain attribute, which is read back once the name is known. */
  #attributes(step: DataAttributes, place: Place): [Step, Place] {
    const plain = [advance(TEXT_PLACE[0], `<a title=${step.quote ?? '"'}`)];
    return [{ ...step, body: this.#enclosed(step.body, plain, step.span) }, union(afterDataAttributes(place, step))];
  }

  #block(step: Block, place: Place): [Step, Place] {
    const escaper = step.escaper && this.#escaper(place, step.span);
    // Where a method joins several results at the start of a URL, they are checked again as one.
    const repeats =
      step.kind === 'collection' ||
      (escaper !== undefined && escaper !== 'attributes' && !ESCAPERS[escaper].checksScheme);
    const body = repeats ? this.#loop(step.body, place, step.span) : this.follow(step.body, place, step.span);
    // A method that takes a block may print anything, or nothing, in its place.
    const otherwise = escaper
      ? { steps: [], end: this.#afterValue(place) }
      : this.follow(step.otherwise, place, step.span);
    return [
      { ...step, escaper, body: body.steps, otherwise: otherwise.steps },
      this.#join(step.span, [...otherwise.end, ...body.end]),
    ];
  }

  #section(step: Section, place: Place): [Step, Place] {
    const verdict = judgeForReader(place);
    const body = this.#loop(step.body, place, step.span, step.isPaired);
    const otherwise = this.follow(step.otherwise, place, step.span);
    const isSingle = cannotRepeat(place, body.end);
    const escaper = 'escaper' in verdict && verdict.escaper !== 'attributes' && !isSingle ? verdict.escaper : undefined;
    // A section function may print nothing.
    const ends = [...(escaper ? place : []), ...otherwise.end, ...body.end];
    return [
      { ...step, escaper, place, isSingle, body: body.steps, otherwise: otherwise.steps },
      this.#join(step.span, ends),
    ];
  }

  /** Follows a body from its start, and from wherever it ends, until that brings no new place. */
  #loop(steps: readonly Step[], entry: Place, span: Span, mayBeSingle = false): Placed {
    let known = this.#loops.get(steps);
    let start = union([...(known?.start ?? []), ...entry]);
    while (!known || JSON.stringify(start) !== JSON.stringify(known.start)) {
      known = { ...this.follow(steps, start, span), start };
      start = union([...start, ...known.end]);
      if (mayBeSingle && cannotRepeat(entry, known.end) && !this.#isLost) {
        this.#loops.set(steps, known);
        break;
      }
      if (!isCoherent(start)) this.#lose(span, 'branches');
      if (this.#isLost) return { steps: known.steps, end: entry };
      this.#loops.set(steps, known);
    }
    return known;
  }

  #include(step: Include, place: Place): [Step, Place] {
    if (step.body) this.#requireText(place, step.span, 'A component');
    const body = step.body && this.#enclosed(step.body, place, step.span);
    return [{ ...step, body, escaper: this.#escaperOfPartial(step, place) }, this.#afterValue(place)];
  }

  #escaperOfPartial(step: Include | Chosen, place: Place): EscaperName {
    const escaper = this.#escaper(place, step.span);
    const fitsAsData = step.view.format === 'json' && ESCAPERS[escaper].takesData;
    if (!fitsAsData && /^(?:script|json|css|attributes)/.test(escaper)) {
      const hint =
        step.kind === 'chosen'
          ? 'Move the whole element into each view that the name can choose.'
          : `Move the whole element into ${quote(step.view.name)}. A partial with no tags and no presenter can stand anywhere.`;
      this.report.add(
        step.span,
        'unsafe-place',
        'A partial is escaped for text, so it cannot stand in a script, a style or a tag.',
        hint,
      );
    }
    return escaper;
  }

  /** A partial that is nothing but text can be followed like the caller's own, wherever it stands. */
  #inlined(step: Step, place: Place): string | undefined {
    if (step.kind !== 'include' || step.body || isText(place)) return undefined;
    const { staticText, library } = step.view;
    if (staticText === undefined) return undefined;
    const { sourceBytes } = library.settings.limits;
    if (this.#bytesTakenIn <= sourceBytes && !this.#takenIn.has(step)) {
      this.#takenIn.add(step);
      this.#bytesTakenIn += Buffer.byteLength(staticText);
    }
    if (this.#bytesTakenIn <= sourceBytes) return staticText;
    if (!this.#isLost) {
      const message = `The partials that are copied into tags, scripts and styles here come to more than ${sourceBytes} bytes.`;
      this.report.add(
        step.span,
        'limit-source-bytes',
        message,
        'Include them less often, or raise limits.sourceBytes.',
      );
    }
    this.#isLost = true;
    return '';
  }

  /** A body that is printed elsewhere, or alone, and so must end as it began. */
  #enclosed(steps: readonly Step[], start: Place, span: Span): readonly Step[] {
    const placed = this.follow(steps, start, span);
    if (!isCoherent([...start, ...placed.end])) this.#lose(span, 'unfinished');
    return placed.steps;
  }

  #requireText(place: Place, span: Span, what: string): void {
    if (isText(place) || this.view.format === 'json' || this.#isLost) return;
    this.report.add(
      span,
      'unsafe-place',
      `${what} can only stand where elements can.`,
      'Move it out of the tag, script, style or comment.',
    );
  }

  #escaper(place: Place, span: Span): EscaperName {
    const verdict = judgeForReader(place);
    if ('escaper' in verdict) return verdict.escaper;
    this.#refuse(span, verdict.refusal);
    this.#isLost ||= verdict.refusal === 'ambiguous';
    return 'text';
  }

  #afterValue(place: Place): Place {
    return 'escaper' in judge(place) ? afterValue(place) : place;
  }

  #join(span: Span, states: Place): Place {
    const joined = union(states);
    if (isCoherent(joined)) return joined;
    this.#lose(span, 'branches');
    return joined.slice(0, 1);
  }

  #lose(span: Span, refusal: Refusal): void {
    this.#refuse(span, refusal);
    this.#isLost = true;
  }

  #refuse(span: Span, refusal: Refusal): void {
    if (!this.#isLost) this.report.addFault(span, { code: 'unsafe-place', ...refusalIn(this.view.syntax, refusal) });
  }
}
