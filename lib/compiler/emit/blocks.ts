import { NO_NAMES } from '../../presenter/names';
import type { Identity, Unit } from '../../runtime/unit';
import { identityOfBlock } from '../identity';
import { callsOutward, insideOf, needsScope } from '../optimise/outward';
import type { Block, Branch } from '../steps';
import { endsTestedIn } from '../traverse';
import {
  BODY_ARGUMENTS,
  bodyOnDemand,
  deferCode,
  defineBody,
  metered,
  pieceCode,
  siteCode,
  siteOf,
  within,
  type Emission,
} from './emission';
import { construction, startOfShape } from './presenters';
import { indented, literal, objectLiteral } from './program';
import { isThenableCode, valueCode } from './values';
import { afterTest, watchedTest, watchingProps } from './watching';
import { markupCode } from './writes';

export function emitBranch(emission: Emission, step: Branch): string[] {
  const choice = (own: Emission, value: string, resumed: string): string[] => [
    `test = ${own.program.use('truthOf')}(out, scope, ${watchedTest(own, value)});`,
    'if (test === true) {',
    ...indented(own.emitSteps(afterTest(own, step.value), step.body)),
    '} else if (test === false) {',
    ...indented(own.emitSteps(own, step.otherwise)),
    `} else ${deferCode(own, 'test', resumed)};`,
  ];
  // As a function it can be run again, so conditionals inside a copy need no copies of their own.
  const callOfChoice = (own: Emission, value: string): string[] => {
    const name = own.program.newName('branch');
    return [`${defineBody(own, name, choice(own, 'value', name), siteCode(own, site))}(${BODY_ARGUMENTS}, ${value});`];
  };
  const site = siteOf(emission, step.span, step.value);
  const value = valueCode(emission, step.value.kind === 'yield' ? { ...step.value, isPredicate: true } : step.value);
  const at = `at = ${siteCode(emission, site)};`;
  if (emission.isOnDemand) return [at, ...callOfChoice(emission, value)];
  const resumed = bodyOnDemand(emission, (later) => callOfChoice(later, 'value'));
  return [at, ...choice(emission, value, resumed)];
}

/** A block is a function of its value, so that it can be run again when that turns out to be a promise. */
export function emitCollection(outer: Emission, step: Block): string {
  const emission = { ...outer, isInLoop: true };
  const { program } = emission;
  const { first = '', between = '', last = '' } = step.seams ?? {};
  const site = siteCode(emission, siteOf(emission, step.span, step.value));
  const name = program.newName('collection');
  const { lookups, render } = entering(emission, step);
  const items = `${program.use('itemsOf')}(scope, value, at)`;
  const lines = [
    `if (!Array.isArray(value)) return ${program.use('whenKnown')}(out, scope, ${items}, at, ${pieceCode(emission, name)});`,
    'const total = value.length;',
    'for (let index = 0; index < total; index++) {',
    `  if (${isThenableCode('value[index]')}) return ${deferCode(emission, 'scope.render.all(value)', name)};`,
    '}',
    'if (total === 0) {',
    ...indented([...emission.emitSteps(emission, step.otherwise), 'return;']),
    '}',
    ...lookups,
    ...(first ? [markupCode(emission, first)] : []),
    'for (let index = 0; index < total; index++) {',
    ...indented([
      `at = ${site};`,
      ...metered(emission, 'step()'),
      ...(between ? [`if (index > 0) ${markupCode(emission, between)}`] : []),
      'const item = value[index];',
      ...render,
    ]),
    '}',
    ...(last ? [markupCode(emission, last)] : []),
  ];
  return `at = ${site}; ${defineBody(emission, name, lines, site)}(${BODY_ARGUMENTS}, ${valueCode(emission, step.value)});`;
}

export function emitContext(emission: Emission, step: Block): string {
  const { program } = emission;
  const site = siteCode(emission, siteOf(emission, step.span, step.value));
  const name = program.newName('context');
  const { lookups, render } = entering(emission, step);
  if (step.escaper === undefined) {
    const lines = [
      `if (${isThenableCode('value')}) return ${deferCode(emission, 'value', name)};`,
      step.names === NO_NAMES
        ? `if (${program.use('isLive')}(value)) return ${program.use('printLiveAttribute')}(out, value, ${pieceCode(emission, name)});`
        : `if (${program.use('isLive')}(value)) value = ${program.use('openLive')}(out, scope, value);`,
      'if (value === null || value === undefined || value === false) {',
      ...indented([...emission.emitSteps(emission, step.otherwise), 'return;']),
      '}',
      ...lookups,
      'item = value;',
      ...render,
    ];
    return `at = ${site}; ${defineBody(emission, name, lines, site)}(${BODY_ARGUMENTS}, ${valueCode(emission, step.value)});`;
  }
  // `block()` with no value still gives the presenter its prop, as null.
  defineBody(emission, name, [...lookups, 'item = value ?? null;', ...render], site);
  const escaper = program.escaper(step.escaper);
  const block = `${program.use('blockFor')}(out, scope, ${pieceCode(emission, name)}, ${escaper}, at)`;
  return step.isBare
    ? `at = ${site}; ${program.use('printBlocksOnly')}(out, scope, ${block}, at, (block) => ${valueCode(emission, step.value, 'block')});`
    : `at = ${site}; ${program.use('printOutput')}(out, scope, ${valueCode(emission, step.value, block)}, ${escaper}, at);`;
}

/** The statements that render a block's body for `item`, and those that must run once before them. */
function entering(emission: Emission, step: Block): { lookups: readonly string[]; render: string[] } {
  const { program, view } = emission;
  const { shape, names } = step;
  const around = insideOf(step);
  const body = emission.emitSteps({ ...emission, around, tested: [] }, step.body);
  const given = new Map([
    ...names.item.map((name) => [name, 'item'] as const),
    ...names.counter.map((name) => [name, 'index + 1'] as const),
    ...names.total.map((name) => [name, 'total'] as const),
  ]);
  const ends = endsTestedIn(step.body);
  const hasPosition = step.kind === 'collection' && ends.length > 0;
  const inner = `const inner = scope.forBlock(${objectLiteral([...given])}, item, at)${hasPosition ? '.atIndex(index, total)' : ''};`;
  if (shape && !shape.isPlain) {
    let identity: Identity | undefined;
    const unit: Omit<Unit, 'body'> = {
      shape,
      start: startOfShape(shape),
      isCacheable: shape.isCacheable && !callsOutward(step.body),
      identity: () => (identity ??= identityOfBlock(view, step.written ?? step.body, shape)),
    };
    const name = program.constant(unit, 'unit');
    program.declare(
      `${name}.body = ${defineBody(emission, program.newName('body'), [...watchingProps(emission), ...body])};`,
    );
    const answers = ends.map((end) => `inner.isAt(${literal(end)})`).join(', ');
    const spelling = unit.isCacheable && answers ? [`inner.spelledByTag = String([${answers}]);`] : [];
    return { lookups: [], render: [inner, ...spelling, `${program.use('enterThroughCache')}(out, inner, ${name});`] };
  }
  const { lookups, build } = construction(emission, shape, view.name, given);
  if (!hasPosition && !needsScope(step.body, around)) return { lookups, render: within({ p: build('scope') }, body) };
  return {
    lookups,
    render: [inner, ...within({ scope: 'inner', p: `scope.presenter = ${build('scope')}` }, body)],
  };
}
