import type { Identity, Unit } from '../runtime/contracts';
import { construction } from './emit-presenters';
import { STATE, isThenableCode, siteOf, valueCode, type Emission } from './emit-values';
import { identityOfBlock } from './identity';
import { literal, objectLiteral } from './module';
import { allSteps, valuesOf, type Block, type Branch, type Step } from './steps';

/** Gives the statements that render some steps. */
export type EmitSteps = (steps: readonly Step[]) => string[];

export const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** Each block is a function of its value, so that it can be run again when that value turns out to be a promise. */
export function resumeLine({ module }: Emission, name: string, site: number, value = 'v'): string {
  return `return ${module.use('resume')}(${STATE}, ${value}, ${name}, sites[${site}]);`;
}

export function emitBranch(emission: Emission, step: Branch, emitSteps: EmitSteps): string {
  const { module } = emission;
  const site = siteOf(emission, step.span, step.value);
  const name = module.newName('branch');
  const test =
    step.test === 'present'
      ? 'v !== null && v !== undefined && v !== false'
      : `v === true || (v !== false && ${module.use('isTruthy')}(v))`;
  const lines = [
    `if ${isThenableCode('v')} ${resumeLine(emission, name, site)}`,
    `if (${test}) {`,
    ...indented(emitSteps(step.body)),
    '} else {',
    ...indented(emitSteps(step.otherwise)),
    '}',
  ];
  const value = step.value.kind === 'yield' ? { ...step.value, isPredicate: true } : step.value;
  return `at = ${site}; s = ${module.define(name, `${STATE}, v`, lines, site)}(${STATE}, ${valueCode(emission, value)});`;
}

export function emitCollection(emission: Emission, step: Block, emitSteps: EmitSteps): string {
  const { module, isMetered } = emission;
  const site = siteOf(emission, step.span, step.value);
  const name = module.newName('collection');
  const { lookups, render } = entering(emission, step, site, emitSteps, 'item');
  const lines = [
    `if (!Array.isArray(v)) ${resumeLine(emission, name, site, `${module.use('itemsOf')}(c, v, sites[${site}])`)}`,
    'const total = v.length;',
    'for (let i = 0; i < total; i++) {',
    '  const item = v[i];',
    `  if ${isThenableCode('item')} ${resumeLine(emission, name, site, 'Promise.all(v)')}`,
    '}',
    'if (total === 0) {',
    ...indented([...emitSteps(step.otherwise), 'return s;']),
    '}',
    ...lookups,
    'for (let i = 0; i < total; i++) {',
    ...indented([...(isMetered ? ['c.stage.meter.step();'] : []), 'const item = v[i];', ...render]),
    '}',
  ];
  return `at = ${site}; s = ${module.define(name, `${STATE}, v`, lines, site)}(${STATE}, ${valueCode(emission, step.value)});`;
}

export function emitContext(emission: Emission, step: Block, emitSteps: EmitSteps): string {
  const { module } = emission;
  const site = siteOf(emission, step.span, step.value);
  const name = module.newName('context');
  const { lookups, render } = entering(emission, step, site, emitSteps, 'v');
  if (step.escaper === undefined) {
    const lines = [
      `if ${isThenableCode('v')} ${resumeLine(emission, name, site)}`,
      'if (v === null || v === undefined || v === false) {',
      ...indented([...emitSteps(step.otherwise), 'return s;']),
      '}',
      ...lookups,
      ...render,
    ];
    return `at = ${site}; s = ${module.define(name, `${STATE}, v`, lines, site)}(${STATE}, ${valueCode(emission, step.value)});`;
  }
  // `block()` with no value still gives the presenter its prop, as null.
  module.define(name, `${STATE}, v`, ['v ??= null;', ...lookups, ...render], site);
  const escaper = literal(step.escaper);
  const block = `${module.use('blockFor')}(c, p, it, ${name}, ${escaper}, sites[${site}])`;
  if (step.isBare) {
    return `at = ${site}; s = ${module.use('printBlocksOnly')}(s, o, c, ${block}, sites[${site}], (block) => ${valueCode(emission, step.value, 'block')});`;
  }
  return `at = ${site}; s = ${module.use('printOutput')}(s, o, c, ${valueCode(emission, step.value, block)}, ${escaper}, sites[${site}]);`;
}

/** The statements that render a block's body for one value, and those that must run once before them. */
function entering(
  emission: Emission,
  step: Block,
  site: number,
  emitSteps: EmitSteps,
  item: string,
): { lookups: readonly string[]; render: string[] } {
  const { module, view } = emission;
  const { shape, names } = step;
  const body = module.define(module.newName('body'), STATE, emitSteps(step.body));
  const given = new Map([
    ...names.item.map((name) => [name, item] as const),
    ...names.counter.map((name) => [name, 'i + 1'] as const),
    ...names.total.map((name) => [name, 'total'] as const),
  ]);
  const scope = `c.forBlock(${objectLiteral([...given])})`;
  const sharesScope = !needsScope(step.body);
  if (!shape) return { lookups: [], render: [`s = ${body}(s, o, ${sharesScope ? 'c' : scope}, undefined, ${item});`] };
  if (!shape.isPlain) {
    let identity: Identity | undefined;
    const unit: Omit<Unit, 'body'> = { shape, identity: () => (identity ??= identityOfBlock(view, step.body, shape)) };
    module.declare(`${module.constant(unit)}.body = ${body};`);
    return {
      lookups: [],
      render: [`s = ${module.use('enter')}(s, o, ${scope}, ${module.constant(unit)}, ${item}, sites[${site}]);`],
    };
  }
  const { lookups, build } = construction(emission, shape, given);
  if (sharesScope) return { lookups, render: [`s = ${body}(s, o, c, ${build('c')}, ${item});`] };
  return {
    lookups,
    render: [`const inner = ${scope};`, `s = ${body}(s, o, inner, inner.presenter = ${build('inner')}, ${item});`],
  };
}

/** A body that hands no props down and reaches for no outer presenter can do without a scope of its own. */
function needsScope(body: readonly Step[]): boolean {
  return allSteps(body).some(
    (step) =>
      step.kind === 'include' ||
      step.kind === 'collection' ||
      step.kind === 'context' ||
      valuesOf(step).some((value) => value.kind === 'call' && value.hops > 0),
  );
}
