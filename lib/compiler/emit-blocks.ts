import type { Body, Continuation, Identity, Unit } from '../runtime/contracts';
import { construction, makerOf } from './emit-presenters';
import { STATE, isThenableCode, siteOf, valueCode, type Emission } from './emit-values';
import { identityOfBlock } from './identity';
import { Module, literal, objectLiteral } from './module';
import { callsOutward, insideOf, needsScope } from './scopes';
import type { Block, Branch, Step } from './steps';

/** Gives the statements that render some steps. */
export type EmitSteps = (emission: Emission, steps: readonly Step[]) => string[];

export const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** A block is a function of its value, so that it can be run again when that value turns out to be a promise. */
export function resumeCode({ module }: Emission, name: string, site: number, value = 'v'): string {
  return `${module.use('resume')}(${STATE}, ${value}, ${name}, sites[${site}])`;
}

/** The name of a function of `v` that is generated on its first call. Most code that waits for a promise never runs. */
export function onDemand(emission: Emission, linesOf: (own: Emission) => string[]): string {
  let compiled: Continuation | undefined;
  const generate = (module = new Module()): Continuation =>
    module
      .finish<Continuation>(module.define('resumed', `${STATE}, v`, linesOf({ ...emission, module })))
      .instantiate();
  return emission.module.constant((...args: Parameters<Continuation>) => (compiled ??= generate())(...args));
}

/** Statements that run with other values for some of the state. */
export function within(state: Readonly<Record<string, string>>, lines: readonly string[]): string[] {
  return [
    '{',
    ...indented([
      `const ${Object.entries(state)
        .map(([name, code]) => `${name} = ${code}`)
        .join(', ')};`,
      ...lines,
    ]),
    '}',
  ];
}

export function emitBranch(emission: Emission, step: Branch, emitSteps: EmitSteps): string[] {
  const choice = (own: Emission): string[] => {
    const isPresent = step.test === 'present';
    const test = isPresent
      ? 'x !== null && x !== undefined && x !== false'
      : `x === true || (x !== false && ${own.module.use('isTruthy')}(c, x))`;
    const body = [...(isPresent ? ['const v = x;'] : []), ...emitSteps(own, step.body)];
    return [`if (${test}) {`, ...indented(body), '} else {', ...indented(emitSteps(own, step.otherwise)), '}'];
  };
  const site = siteOf(emission, step.span, step.value);
  const value = step.value.kind === 'yield' ? { ...step.value, isPredicate: true } : step.value;
  const later = onDemand(emission, (own) => ['x = v;', ...choice(own)]);
  return [
    `at = ${site}; x = ${valueCode(emission, value)};`,
    `if ${isThenableCode('x')} s = ${resumeCode(emission, later, site, 'x')}; else`,
    ...choice(emission),
  ];
}

export function emitCollection(emission: Emission, step: Block, emitSteps: EmitSteps): string {
  const { module, isMetered } = emission;
  const { seams } = step;
  const site = siteOf(emission, step.span, step.value);
  const name = module.newName('collection');
  const { lookups, render } = entering(emission, step, site, emitSteps, 'item');
  const lines = [
    `if (!Array.isArray(v)) return ${resumeCode(emission, name, site, `${module.use('itemsOf')}(c, v, sites[${site}])`)};`,
    'const total = v.length;',
    'for (let i = 0; i < total; i++) {',
    '  const item = v[i];',
    `  if ${isThenableCode('item')} return ${resumeCode(emission, name, site, 'Promise.all(v)')};`,
    '}',
    'if (total === 0) {',
    ...indented([...emitSteps(emission, step.otherwise), 'return s;']),
    '}',
    ...lookups,
    'for (let i = 0; i < total; i++) {',
    `  at = ${site};${isMetered ? ' c.stage.meter.step();' : ''}`,
    ...(seams?.first || seams?.between
      ? [`  s += i === 0 ? ${literal(seams.first)} : ${literal(seams.between)};`]
      : []),
    ...indented(['const item = v[i];', ...render]),
    '}',
    ...(seams?.last ? [`s += ${literal(seams.last)};`] : []),
  ];
  return callWithValue(emission, step, module.define(name, `${STATE}, v`, lines, site), site);
}

export function emitContext(emission: Emission, step: Block, emitSteps: EmitSteps): string {
  const { module } = emission;
  const site = siteOf(emission, step.span, step.value);
  const name = module.newName('context');
  const { lookups, render } = entering(emission, step, site, emitSteps, 'v');
  if (step.escaper === undefined) {
    const lines = [
      `if ${isThenableCode('v')} return ${resumeCode(emission, name, site)};`,
      'if (v === null || v === undefined || v === false) {',
      ...indented([...emitSteps(emission, step.otherwise), 'return s;']),
      '}',
      ...lookups,
      ...render,
    ];
    return callWithValue(emission, step, module.define(name, `${STATE}, v`, lines, site), site);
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

function callWithValue(emission: Emission, { value }: Block, name: string, site: number): string {
  return `at = ${site}; s = ${name}(${STATE}, ${valueCode(emission, value)});`;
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
  const around = insideOf(step);
  const body = emitSteps({ ...emission, around }, step.body);
  const given = new Map([
    ...names.item.map((name) => [name, item] as const),
    ...names.counter.map((name) => [name, 'i + 1'] as const),
    ...names.total.map((name) => [name, 'total'] as const),
  ]);
  const scope = `c.forBlock(${objectLiteral([...given])})`;
  if (shape && !shape.isPlain) {
    let identity: Identity | undefined;
    const unit: Omit<Unit, 'body'> & { body?: Body } = {
      shape,
      make: makerOf(shape),
      callsOutward: callsOutward(step.body),
      body: undefined,
      identity: () => (identity ??= identityOfBlock(view, step.body, shape)),
    };
    module.declare(`${module.constant(unit)}.body = ${module.define(module.newName('body'), STATE, body)};`);
    return {
      lookups: [],
      render: [`s = ${module.use('enter')}(s, o, ${scope}, ${module.constant(unit)}, ${item}, sites[${site}]);`],
    };
  }
  const { lookups, build } = shape
    ? construction(emission, shape, view.name, given)
    : { lookups: [], build: () => 'undefined' };
  if (!needsScope(step.body, around)) return { lookups, render: within({ p: build('c'), it: item }, body) };
  return {
    lookups,
    render: [`const inner = ${scope};`, ...within({ c: 'inner', p: `(c.presenter = ${build('c')})`, it: item }, body)],
  };
}
