import type { Source } from '../errors/source';
import type { View } from './view';
import { emitBranch, emitCollection, emitContext } from './emit-blocks';
import { STATE, siteOf, valueCode, type Emission } from './emit-values';
import { emitInclude, emitSection } from './emit-views';
import { Module, literal, type Program } from './module';
import type { Print, Step } from './steps';

export type { Program };

export interface EmitOptions {
  readonly source: Source;
  readonly isMetered: boolean;
  /** The steps are a whole view, and not text to render inside one. */
  readonly isRoot: boolean;
}

/** Turns checked steps into JavaScript. Nothing is looked up or decided at render time that can be here. */
export function emit(view: View, steps: readonly Step[], { source, isMetered, isRoot }: EmitOptions): Program {
  const module = new Module();
  const emission: Emission = { module, view, source, isMetered };
  const prologue = isRoot && view.syntax === 'mustache' ? [`it = ${module.use('rootFrame')}(c, p, it);`] : [];
  return module.finish(module.define('render', STATE, [...prologue, ...emitSteps(emission, steps)]));
}

function emitSteps(emission: Emission, steps: readonly Step[]): string[] {
  return steps.flatMap((step) => emitStep(emission, step));
}

function emitStep(emission: Emission, step: Step): string | string[] {
  const { module, view, isMetered } = emission;
  const inner = (steps: readonly Step[]): string[] => emitSteps(emission, steps);
  switch (step.kind) {
    case 'text':
      return `${isMetered ? `c.stage.meter.spend(${Buffer.byteLength(step.text)}); ` : ''}s += ${literal(step.text)};`;
    case 'indent':
      return `x = it.indent.${step.isFirstLine ? 'first' : 'rest'}; ${isMetered ? 'c.stage.meter.spend(x.length); ' : ''}s += x;`;
    case 'print':
      return emitPrint(emission, step);
    case 'branch':
      return emitBranch(emission, step, inner);
    case 'collection':
      return emitCollection(emission, step, inner);
    case 'context':
      return emitContext(emission, step, inner);
    case 'include':
      return emitInclude(emission, step, inner);
    case 'section':
      return emitSection(emission, step, inner, (steps, source) =>
        emit(view, steps, { source, isMetered, isRoot: false }).instantiate(),
      );
    case 'fragment':
      return inner(step.body);
    case 'fill': {
      const body = module.define(module.newName('fill'), STATE, inner(step.body));
      return `${module.use('fill')}(o, c, p, it, ${body}, ${literal(step.name)}, ${step.forComponent});`;
    }
    case 'wholeUrl': {
      const body = module.define(module.newName('url'), `${STATE}, v`, inner(step.body));
      const holds = step.body.some((piece) => piece.kind === 'print' && piece.value.kind === 'held');
      return `s = ${module.use('wholeUrl')}(${STATE}, ${body}, ${literal(step.escaper)}, ${holds ? 'v' : 'undefined'});`;
    }
  }
}

function emitPrint(emission: Emission, { value, escaper, isUnescaped, span }: Print): string {
  const { module, isMetered } = emission;
  const site = siteOf(emission, span, value);
  const rest = `${literal(escaper)}, sites[${site}]`;
  if (value.kind === 'yield' && !value.isPredicate)
    return `at = ${site}; s = ${module.use('printYield')}(s, o, c, ${literal(value.name)}, ${rest});`;
  const code = isUnescaped
    ? `${module.use('unescaped')}(c, ${valueCode(emission, value)})`
    : valueCode(emission, value);
  if (isMetered || (escaper !== 'text' && escaper !== 'attribute'))
    return `at = ${site}; s = ${module.use('print')}(s, o, c, ${code}, ${rest});`;
  return `at = ${site}; x = ${code}; s = typeof x === "string" ? s + ${module.use('escapeEntities')}(x) : ${module.use('print')}(s, o, c, x, ${rest});`;
}
