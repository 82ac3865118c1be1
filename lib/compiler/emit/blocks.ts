import type { Body, Continuation, Identity, Unit } from '../../runtime/contracts';
import { HotLoop } from '../../runtime/hot-loop';
import { identityOfBlock } from '../identity';
import { isBuiltInLine } from '../optimise/join-text';
import { callsOutward, insideOf, needsScope } from '../optimise/outward';
import type { Block, Branch, Step } from '../steps';
import { putTextCode, tailCode } from './emit-bytes';
import { construction, makerOf } from './presenters';
import { Module, literal, objectLiteral } from './program';
import { STATE, isThenableCode, siteOf, valueCode, type Emission } from './values';

/** Gives the statements that render some steps. */
export type EmitSteps = (emission: Emission, steps: readonly Step[]) => string[];

export const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** A block is a function of its value, so that it can be run again when that value turns out to be a promise. */
export function resumeCode(emission: Emission, name: string, site: number, value = 'v'): string {
  return `${emission.module.use('resume')}(${tailCode(emission)}, o, c, p, it, ${value}, ${name}, sites[${site}])`;
}

/** The name of a function of `v` that is generated on its first call. Most code that waits for a promise never runs. */
export function onDemand(emission: Emission, linesOf: (own: Emission) => string[]): string {
  return emission.module.constant(generatedLater({ ...emission, writesBytes: false }, linesOf));
}

function generatedLater(emission: Emission, linesOf: (own: Emission) => string[]): Continuation {
  let compiled: Continuation | undefined;
  const generate = (module = new Module()): Continuation =>
    module
      .finish<Continuation>(module.define('resumed', `${STATE}, v`, linesOf({ ...emission, module })))
      .instantiate();
  return (...args) => (compiled ??= generate())(...args);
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
  const site = siteOf(emission, step.span, step.value);
  return callWithValue(emission, step, defineCollection(emission, step, emitSteps, site), site);
}

type Define = (emission: Emission, step: Block, emitSteps: EmitSteps, site: number) => string;

/** The lines of a function of `v` that only calls another form of a block. */
function calling(define: Define, step: Block, emitSteps: EmitSteps): (own: Emission) => string[] {
  return (own) => [`s = ${define(own, step, emitSteps, siteOf(own, step.span, step.value))}(${STATE}, v);`];
}

function defineCollection(emission: Emission, step: Block, emitSteps: EmitSteps, site: number): string {
  const { module, isMetered, writesBytes } = emission;
  const { first = '', between = '', last = '' } = step.seams ?? {};
  const name = module.newName('collection');
  // The buffer is long gone when a promise settles.
  const again = writesBytes ? onDemand(emission, calling(defineCollection, step, emitSteps)) : name;
  const { lookups, render } = entering(emission, step, site, emitSteps, 'item');
  const seam = writesBytes
    ? `if (i === 0) ${putTextCode(emission, first)} else ${putTextCode(emission, between)}`
    : `s += i === 0 ? ${literal(first)} : ${literal(between)};`;
  const lines = [
    `if (!Array.isArray(v)) return ${resumeCode(emission, again, site, `${module.use('itemsOf')}(c, v, sites[${site}])`)};`,
    'const total = v.length;',
    ...(isMetered || writesBytes || !isBuiltInLine(step) ? [] : [byBytesWhenHot(emission, step, emitSteps)]),
    'for (let i = 0; i < total; i++) {',
    '  const item = v[i];',
    `  if ${isThenableCode('item')} return ${resumeCode(emission, again, site, 'Promise.all(v)')};`,
    '}',
    'if (total === 0) {',
    ...indented([...emitSteps(emission, step.otherwise), 'return s;']),
    '}',
    ...lookups,
    'for (let i = 0; i < total; i++) {',
    `  at = ${site};${isMetered ? ' c.stage.meter.step();' : ''}`,
    ...indented([...(first || between ? [seam] : []), 'const item = v[i];', ...render]),
    '}',
    ...(last ? [writesBytes ? putTextCode(emission, last) : `s += ${literal(last)};`] : []),
  ];
  return module.define(name, `${STATE}, v`, lines, site);
}

function byBytesWhenHot(emission: Emission, step: Block, emitSteps: EmitSteps): string {
  const byBytes = generatedLater({ ...emission, writesBytes: true }, calling(defineCollection, step, emitSteps));
  const loop = emission.module.constant(new HotLoop(byBytes));
  return `if (${loop}.prefersBytes(total)) return ${loop}.run(${STATE}, v);`;
}

/** A context whose method returns its value. */
function defineContext(emission: Emission, step: Block, emitSteps: EmitSteps, site: number): string {
  const { module, writesBytes } = emission;
  const name = module.newName('context');
  const again = writesBytes ? onDemand(emission, calling(defineContext, step, emitSteps)) : name;
  const { lookups, render } = entering(emission, step, site, emitSteps, 'v');
  const lines = [
    `if ${isThenableCode('v')} return ${resumeCode(emission, again, site)};`,
    'if (v === null || v === undefined || v === false) {',
    ...indented([...emitSteps(emission, step.otherwise), 'return s;']),
    '}',
    ...lookups,
    ...render,
  ];
  return module.define(name, `${STATE}, v`, lines, site);
}

export function emitContext(emission: Emission, step: Block, emitSteps: EmitSteps): string {
  const { module } = emission;
  const site = siteOf(emission, step.span, step.value);
  if (step.escaper === undefined)
    return callWithValue(emission, step, defineContext(emission, step, emitSteps, site), site);
  const name = module.newName('context');
  const { lookups, render } = entering(emission, step, site, emitSteps, 'v');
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
