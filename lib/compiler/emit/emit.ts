import type { Source } from '../../errors/source';
import { escapeEntities } from '../../html/escape/escape-text';
import { ESCAPERS, type EscaperName } from '../../html/escape/escapers';
import { inlinePartials } from '../optimise/inline-partials';
import { joinText } from '../optimise/join-text';
import type { Print, Step } from '../steps';
import type { View } from '../view';
import { emitBranch, emitCollection, emitContext } from './blocks';
import { canWriteBytes, putTextCode, putValueCode, tailCode } from './emit-bytes';
import { emitInclude, emitInlined, emitSection } from './includes';
import { Module, literal, type Program } from './program';
import { STATE, siteOf, valueCode, type Emission } from './values';

const TAKES_NUMBERS_AS_THEY_ARE: readonly EscaperName[] = ['text', 'attribute', 'urlPath', 'xml', 'none'];

export interface EmitOptions {
  readonly source: Source;
  readonly isMetered: boolean;
  /** The steps are a whole view, and not text to render inside one. */
  readonly isRoot: boolean;
}

/** Turns checked steps into JavaScript. Nothing is looked up or decided at render time that can be here. */
export function emit(view: View, steps: readonly Step[], { source, isMetered, isRoot }: EmitOptions): Program {
  const module = new Module();
  const isMustache = view.syntax === 'mustache';
  const emission: Emission = {
    module,
    view,
    source,
    isMetered,
    writesBytes: false,
    around: { shape: isMustache ? undefined : view.shape, itemNames: [] },
  };
  const prologue = isRoot && isMustache ? [`it = ${module.use('rootFrame')}(c, p, it);`] : [];
  return module.finish(module.define('render', STATE, [...prologue, ...emitSteps(emission, steps)]));
}

function emitSteps(emission: Emission, steps: readonly Step[]): string[] {
  // Code that counts its steps and bytes stays as the template has it.
  const tuned = emission.isMetered ? steps : joinText(inlinePartials(steps, emission.view));
  return tuned.flatMap((step) => emitStep(emission, step));
}

function emitStep(emission: Emission, step: Step): string | string[] {
  const { module, view, isMetered, writesBytes } = emission;
  if (writesBytes && !canWriteBytes(step))
    return [`s = ${tailCode(emission)};`, emitStep({ ...emission, writesBytes: false }, step)].flat();
  switch (step.kind) {
    case 'text':
      if (writesBytes) return putTextCode(emission, step.text);
      return `${isMetered ? `c.stage.meter.spend(${Buffer.byteLength(step.text)}); ` : ''}s += ${literal(step.text)};`;
    case 'indent':
      return `x = it.indent.${step.isFirstLine ? 'first' : 'rest'}; ${isMetered ? 'c.stage.meter.spend(x.length); ' : ''}s += x;`;
    case 'print':
      return emitPrint(emission, step);
    case 'branch':
      return emitBranch(emission, step, emitSteps);
    case 'collection':
      return emitCollection(emission, step, emitSteps);
    case 'context':
      return emitContext(emission, step, emitSteps);
    case 'include':
      return emitInclude(emission, step, emitSteps);
    case 'inlined':
      return emitInlined(emission, step, emitSteps);
    case 'section':
      return emitSection(emission, step, emitSteps, (steps, source) =>
        emit(view, steps, { source, isMetered, isRoot: false }).instantiate(),
      );
    case 'fragment':
      return emitSteps(emission, step.body);
    case 'fill': {
      const body = module.define(module.newName('fill'), STATE, emitSteps(emission, step.body));
      return `${module.use('fill')}(o, c, p, it, ${body}, ${literal(step.name)}, ${step.forComponent});`;
    }
    case 'excerpt':
      return `s = ${module.use('excerpt')}(${STATE}, ${module.define(module.newName('whole'), STATE, emitSteps(emission, step.body))});`;
    case 'wholeUrl': {
      const body = module.define(module.newName('url'), `${STATE}, v`, emitSteps(emission, step.body));
      const holds = step.body.some((piece) => piece.kind === 'print' && piece.value.kind === 'held');
      return `s = ${module.use('wholeUrl')}(${STATE}, ${body}, ${literal(step.escaper)}, ${holds ? 'v' : 'undefined'});`;
    }
  }
}

function emitPrint(emission: Emission, { value, escaper, isUnescaped, span }: Print): string | string[] {
  const { module, isMetered } = emission;
  const site = siteOf(emission, span, value);
  const rest = `${literal(escaper)}, sites[${site}]`;
  if (value.kind === 'yield' && !value.isPredicate)
    return `at = ${site}; s = ${module.use('printYield')}(s, o, c, ${literal(value.name)}, ${rest});`;
  const code = isUnescaped
    ? `${module.use('unescaped')}(c, ${valueCode(emission, value)})`
    : valueCode(emission, value);
  const { text, takesData, checksScheme } = ESCAPERS[escaper];
  if (isMetered || takesData || escaper === 'attributes')
    return `at = ${site}; s = ${module.use('print')}(s, o, c, ${code}, ${rest});`;
  const escape = text === escapeEntities ? module.use('escapeEntities') : module.constant(text);
  const escaped = `${escape}(x${checksScheme ? ', c.stage.render.schemes' : ''})`;
  const general = `${module.use('print')}(${tailCode(emission)}, o, c, x, ${rest})`;
  const takesNumbers = TAKES_NUMBERS_AS_THEY_ARE.includes(escaper);
  if (!emission.writesBytes) {
    const number = takesNumbers ? ' : typeof x === "number" ? s + x' : '';
    return [`at = ${site}; x = ${code};`, `s = typeof x === "string" ? s + ${escaped}${number} : ${general};`];
  }
  return [
    `at = ${site}; x = ${code};`,
    `if (typeof x === "string") ${putValueCode(emission, escaper, escaped)}`,
    ...(takesNumbers ? [`else if (typeof x === "number") ${module.use('putNumber')}(x);`] : []),
    `else if (x !== null && x !== undefined) s = ${general};`,
  ];
}
