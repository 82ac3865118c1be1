import { ESCAPERS, type EscaperName } from '../../html/escape/escapers';
import { sketchesOf } from '../sketch';
import type { Branch, Deferred, Print, Step, WholeUrl } from '../steps';
import { allSteps } from '../traverse';
import { emitAttributes } from './attributes';
import { emitBranch, emitCollection, emitContext } from './blocks';
import { emitChosen } from './chosen';
import { BODY_ARGUMENTS, defineBody, metered, pieceOfSteps, siteCode, siteOf, type Emission } from './emission';
import { emitInclude, emitInlined, emitYielded } from './includes';
import { Program, indented, literal } from './program';
import { emitSection } from './sections';
import { valueCode } from './values';
import { watchingProps } from './watching';
import { markupCode, stringCode } from './writes';

export type EmitOptions = Pick<Emission, 'view' | 'source' | 'isMetered' | 'isHot' | 'compileText'> & {
  /** The steps are a whole view, and not text to render inside one. */
  readonly isRoot: boolean;
};

const MOST_STEPS_IN_FUNCTION = 60;
const NEVER_DOUBTED: readonly EscaperName[] = ['text', 'attribute', 'xml', 'none'];

/** The `Body` that a program of `emit` starts from. */
export const MAIN_BODY = 'render';

/** Turns checked steps into JavaScript. Nothing is looked up or decided at render time that can be here. */
export function emit(steps: readonly Step[], { isRoot, ...options }: EmitOptions): Program {
  const program = new Program();
  const isMustache = options.view.syntax === 'mustache';
  const around = { shape: isMustache ? undefined : options.view.shape, itemNames: [] };
  const { isWatched } = options.view.library.settings;
  const emission: Emission = { ...options, program, around, isWatched, tested: [], isInLoop: false, emitSteps };
  const prologue = isRoot && isMustache ? [`item = ${program.use('rootFrame')}(scope, p, item);`] : [];
  defineBody(emission, MAIN_BODY, [
    ...(isRoot ? watchingProps(emission) : []),
    ...prologue,
    ...emitInPieces(emission, steps),
  ]);
  return program;
}

/** V8 does not optimise a very long function. */
function emitInPieces(emission: Emission, steps: readonly Step[]): string[] {
  if (steps.length <= MOST_STEPS_IN_FUNCTION * 2) return emitSteps(emission, steps);
  return Array.from({ length: Math.ceil(steps.length / MOST_STEPS_IN_FUNCTION) }, (_, index) => {
    const own = steps.slice(index * MOST_STEPS_IN_FUNCTION, (index + 1) * MOST_STEPS_IN_FUNCTION);
    return `${defineBody(emission, emission.program.newName('piece'), emitSteps(emission, own))}(${BODY_ARGUMENTS});`;
  });
}

function emitSteps(emission: Emission, steps: readonly Step[]): string[] {
  return steps.flatMap((step) => emitStep(emission, step));
}

function emitStep(emission: Emission, step: Step): string | string[] {
  const { program } = emission;
  switch (step.kind) {
    case 'text':
      return [...metered(emission, `spend(${Buffer.byteLength(step.text)})`), markupCode(emission, step.text)];
    case 'indent': {
      const indent = `item.indent.${step.isFirstLine ? 'first' : 'rest'}`;
      return [...metered(emission, `spend(${indent}.length)`), `out.write(${indent});`];
    }
    case 'print':
      return emitPrintOrData(emission, step);
    case 'branch':
      return [...watchingYieldKey(emission, step), ...[emitBranch(emission, step)].flat()];
    case 'collection':
      return emitCollection(emission, step);
    case 'context':
      return emitContext(emission, step);
    case 'include':
      return emitInclude(emission, step);
    case 'chosen':
      return emitChosen(emission, step);
    case 'inlined':
      return emitInlined(emission, step);
    case 'yielded':
      return emitYielded(emission, step);
    case 'section':
      return emitSection(emission, step);
    case 'attributes':
      return emitAttributes(emission, step);
    case 'fragment':
      return emitSteps(emission, step.body);
    case 'deferred':
      return emitDeferred(emission, step);
    case 'fill':
      return `${program.use('fillSlot')}(out, scope, ${literal(step.name)}, ${step.forComponent}, ${pieceOfSteps(emission, 'fill', step.body)});`;
    case 'excerpt':
      return `${program.use('printExcerpt')}(out, scope, ${pieceOfSteps(emission, 'whole', step.body)});`;
    case 'onDemand':
      return `${program.use('onDemand')}(out, ${program.constant(step.slots, 'slots')}, ${pieceOfSteps(emission, 'dormant', step.body)});`;
    case 'wholeUrl':
      return emitWholeUrl(emission, step);
  }
}

function emitDeferred(emission: Emission, { hasPlaceholder, body, written = body, otherwise, span }: Deferred): string {
  const { program } = emission;
  const site = siteCode(emission, siteOf(emission, span));
  const sketches = hasPlaceholder ? sketchesOf(written) : undefined;
  const placeholder = sketches
    ? `, { sketches: ${program.constant(sketches, 'sketches')}, body: ${pieceOfSteps(emission, 'placeholder', otherwise)} }`
    : '';
  return `at = ${site}; ${program.use('deferFragment')}(out, scope, at, ${pieceOfSteps(emission, 'deferred', body)}${placeholder});`;
}

function emitWholeUrl(emission: Emission, { escaper, body, span }: WholeUrl): string {
  const { program } = emission;
  const steps = allSteps(body);
  const first = steps.find((step) => step.kind === 'print');
  const tag =
    first ??
    steps.find(({ kind }) => kind === 'include' || kind === 'chosen') ??
    steps.find(({ kind }) => kind !== 'text');
  const site = siteCode(emission, siteOf(emission, tag?.span ?? span, first?.value));
  return `${program.use('printWholeUrl')}(out, scope, ${program.escaper(escaper)}, ${pieceOfSteps(emission, 'url', body)}, ${site});`;
}

/** In Mustache, `yield` may be a key of the data. */
function emitPrintOrData(emission: Emission, step: Print): string[] {
  const { value, span } = step;
  if (value.kind !== 'yield' || !value.asData) return emitPrint(emission, step);
  return [
    `if (${emission.program.use('yieldsData')}(scope, item, ${siteCode(emission, siteOf(emission, span))})) {`,
    ...indented(emitPrint(emission, { ...step, ...value.asData })),
    '} else {',
    ...indented(emitPrint(emission, step)),
    '}',
  ];
}

function watchingYieldKey(emission: Emission, { value, span }: Branch): string[] {
  if (!emission.isWatched || value.kind !== 'yield' || !value.asData) return [];
  return [`${emission.program.use('warnOfYieldKey')}(scope, item, ${siteCode(emission, siteOf(emission, span))});`];
}

function emitPrint(emission: Emission, { value, escaper: name, isUnescaped, span }: Print): string[] {
  const { program, isMetered } = emission;
  const at = `at = ${siteCode(emission, siteOf(emission, span, value))};`;
  const escaper = program.escaper(name);
  if (value.kind === 'yield' && !value.isPredicate)
    return [
      `${at} ${program.use('printYield')}(out, scope, ${literal(value.name)}, ${escaper}, at${value.isOnce ? ', true' : ''});`,
    ];
  const given = valueCode(emission, value);
  const code = isUnescaped ? `${program.use('unescaped')}(scope, ${given})` : given;
  const print = (what: string): string => `${program.use('print')}(out, scope, ${what}, ${escaper}, at);`;
  const mayDoubt = emission.isWatched && !NEVER_DOUBTED.includes(name);
  if (isMetered || mayDoubt || !ESCAPERS[name].takesStrings) return [`${at} ${print(code)}`];
  return [`${at} found = ${code};`, `${stringCode(emission, name)} else ${print('found')}`];
}
