import { propFor } from '../../compiler/check/link';
import type { Block, Include, LinkedView, Section, Step, Value } from '../../compiler/steps';
import { allSteps, valuesOf } from '../../compiler/traverse';
import { diagnosePresenter, escapePattern } from '../../engine/check/presenter-place';
import { diagnose, quote } from '../../errors/diagnostic';
import type { Spanned } from '../../errors/source';
import { NO_NAMES } from '../../presenter/names';
import type { Member, Shape } from '../../presenter/reflection/shape';
import { ITEM } from '../../presenter/reserved';
import type { Claim, Term } from './claim';
import { NEEDS, describeGiven, needOf, type Need } from './needs';
import { namesGivenBy, takersOf } from './takers';
import { handedTerm, idOf, literal, propCode, termOf, through, type Surroundings } from './terms';

type Statement = Omit<Claim, 'tag' | 'place'>;

/** All that the tags of each view need of their values. */
export function claimsOf(views: readonly LinkedView[]): Map<LinkedView, Claim[]> {
  const called = views.flatMap(({ analysis }) => allSteps(analysis.steps).flatMap(valuesOf));
  const stated = new Set(called.flatMap((value) => (value.kind === 'call' ? [value.member] : [])));
  return new Map(views.map((view) => [view, [...new TagClaims(view).claims, ...idleDelegates(view, stated)]]));
}

/** A name in `delegates` that no tag calls is claimed once, at its place in the presenter. */
function idleDelegates({ analysis }: LinkedView, stated: Set<Member>): Claim[] {
  return analysis.shapes.flatMap((shape) =>
    [...shape.members.values()].flatMap((member): Claim[] => {
      if (member.kind !== 'delegate' || stated.has(member)) return [];
      stated.add(member);
      const pattern = new RegExp(`(?<=\\bdelegates\\b[^;]*)['"]${escapePattern(member.name)}['"]`);
      const statement = delegation(shape, member.prop, member.name);
      return [{ ...statement, tag: member, place: (fault) => diagnosePresenter(member.owner, pattern, fault) }];
    }),
  );
}

function delegation(shape: Shape, prop: string, name: string): Statement {
  return {
    code: `has(${propCode(shape.Class, prop)}, ${literal(name)})`,
    subject: shape.name,
    classes: [shape.Class],
    fault: ({ bad }) => ({
      message: `${shape.name} delegates ${quote(name)} to ${quote(prop)}, but ${quote(bad)} has no such member.`,
      hint: 'Mend the name in `static delegates` and in the template, or the type of the prop.',
    }),
  };
}

class TagClaims {
  readonly claims: Claim[] = [];

  constructor(private readonly view: LinkedView) {
    const { steps, shape } = view.analysis;
    this.#steps(steps, { frames: shape ? [{ shape }] : [], truthy: [], isTested: false });
  }

  #steps(steps: readonly Step[], around: Surroundings): void {
    for (const step of steps) this.#step(step, around);
  }

  #step(step: Step, around: Surroundings): void {
    switch (step.kind) {
      case 'print':
        return this.#need(step, needOf(step.escaper), this.#term(step, step.value, around));
      case 'branch': {
        const term = this.#term(step, step.value, around);
        this.#need(step, 'test', term);
        this.#steps(step.body, { ...around, isTested: true, truthy: [...around.truthy, term?.code ?? ''] });
        return this.#steps(step.otherwise, { ...around, isTested: true });
      }
      case 'collection':
      case 'context':
        return this.#block(step, around);
      case 'section':
        return this.#section(step, around);
      case 'include':
        return this.#include(step, around);
      default:
        if ('body' in step) this.#steps(step.body, around);
        if ('otherwise' in step) this.#steps(step.otherwise, around);
    }
  }

  #block(step: Block, around: Surroundings): void {
    const term = this.#term(step, step.value, around);
    let item: Term | undefined;
    if (step.kind === 'collection') {
      this.#need(step, 'list', term);
      item = term && through('itemOf', term, `An item of ${term.subject}`);
    } else if (step.escaper !== undefined && step.value.kind === 'call') {
      this.#need(step, needOf(step.escaper), term);
      item = handedTerm(step.value);
    } else item = term && through(step.names === NO_NAMES ? 'present' : 'opened', term);
    this.#giveItem(step, item, around);
    this.#steps(step.body, { ...around, item });
    this.#steps(step.otherwise, { ...around, isTested: true });
  }

  #section(step: Section, around: Surroundings): void {
    const term = this.#term(step, step.value, around);
    if (!term) return;
    const item = through('framed', term, `An item of ${term.subject}`);
    this.#giveItem(step, through('wrapped', item), around);
    const frames = [step.wrapper ?? { item }, ...around.frames];
    this.#steps(step.body, { ...around, frames, item: step.wrapper ? undefined : item, isTested: true });
  }

  #include(step: Include, around: Surroundings): void {
    for (const attribute of step.attributes) {
      const term = typeof attribute.value === 'string' ? undefined : this.#term(attribute, attribute.value, around);
      if (term) this.#give(step, attribute, propFor(step.view, attribute.name), through('awaited', term), around);
    }
    this.#steps(step.body ?? [], around);
  }

  #term(tag: Spanned, value: Value, around: Surroundings): Term | undefined {
    if (value.kind === 'call' && value.member.kind === 'delegate')
      this.#add(tag, delegation(value.shape, value.member.prop, value.member.name));
    return termOf(value, around);
  }

  #need(tag: Spanned, need: Need, term: Term | undefined): void {
    if (!term) return;
    const { what, hint } = NEEDS[need];
    this.#add(tag, {
      ...through(need, term),
      takesPrinters: need === 'text' || need === 'query',
      fault: (mismatch) => ({ message: `${describeGiven(term.subject, mismatch)}, but the tag needs ${what}.`, hint }),
    });
  }

  #giveItem(step: Block | Section, item: Term | undefined, around: Surroundings): void {
    const names = namesGivenBy(step);
    const count: Term = { code: 'claim<number>()', subject: 'The collection', classes: [] };
    // The presenter of a list of `shows` has its types from the very method that gives the item.
    if (item) for (const prop of names.item) if (prop !== ITEM) this.#give(step, step, prop, item, around);
    for (const prop of [...names.counter, ...names.total]) this.#give(step, step, prop, count, around);
  }

  #give(giver: Step, tag: Spanned, prop: string, term: Term, around: Surroundings): void {
    for (const [shape, isTested] of takersOf(giver, prop)) {
      const mayBeNarrowed = isTested || (around.isTested && giver.kind !== 'collection');
      this.#add(tag, {
        ...through(`fits<C${idOf(shape.Class)}, ${literal(prop)}, ${mayBeNarrowed}>()`, term),
        classes: [...term.classes, shape.Class],
        fault: ({ given, wanted }) => ({
          message: `${term.subject} gives ${quote(given)}, but the prop ${quote(prop)} of ${shape.name} needs ${quote(wanted)}.`,
          hint: 'Give a value that fits, or widen the type of the prop.',
        }),
      });
    }
  }

  #add({ span }: Spanned, statement: Statement): void {
    this.claims.push({ ...statement, tag: span, place: (fault) => diagnose(this.view.source, span, fault) });
  }
}
