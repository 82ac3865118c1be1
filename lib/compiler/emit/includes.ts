import { PLACE_OF_FORMAT } from '../../runtime/library';
import { propFor } from '../check/link';
import { needsOwnScope } from '../optimise/outward';
import type { Include, Inlined, Yielded } from '../steps';
import {
  BODY_ARGUMENTS,
  bodyOnDemand,
  deferCode,
  defineBody,
  metered,
  pieceOfSteps,
  siteCode,
  siteOf,
  within,
  type Emission,
} from './emission';
import { construction } from './presenters';
import { indented, literal, objectLiteral } from './program';
import { isThenableCode, valueCode } from './values';

/** The props that a tag passes: an expression for all, one for each once that is in `value`, and a test for promises. */
function attributesOf(
  emission: Emission,
  { view, attributes }: Include,
): { object: string; given: Map<string, string>; isPending: string } {
  const byProp = [...new Map(attributes.map(({ name, value }) => [propFor(view, name), value]))];
  const given = new Map(byProp.map(([prop]) => [prop, `value[${literal(prop)}]`]));
  const tests = byProp
    .filter(([, value]) => typeof value !== 'string')
    .map(([prop]) => isThenableCode(given.get(prop)!));
  const values = byProp.map(([prop, value]): [string, string] => {
    if (typeof value === 'string') return [prop, literal(value)];
    const code = valueCode(emission, value);
    return [prop, tests.length > 1 ? `${emission.program.use('watched')}(${code})` : code];
  });
  return { object: objectLiteral(values), given, isPending: tests.join(' || ') };
}

function deferForAttributes(emission: Emission, body: string): string {
  return deferCode(emission, `${emission.program.use('settleValues')}(scope, value)`, body);
}

export function emitInclude(emission: Emission, step: Include): string {
  const { program } = emission;
  const site = siteCode(emission, siteOf(emission, step.span));
  const name = program.newName('include');
  const { object, given, isPending } = attributesOf(emission, step);
  const lines = [
    ...(isPending ? [`if (${isPending}) return ${deferForAttributes(emission, name)};`] : []),
    ...metered(emission, 'step()'),
    `const inner = scope.forView(${program.constant(step.view, 'view')}, value, ${framesCode(emission, step)}, at);`,
    ...spellingForKey(step),
    ...(step.body
      ? [
          `${program.use(step.mayWithhold ? 'wrapOnDemand' : 'wrap')}(out, inner, ${pieceOfSteps(emission, 'body', step.body)});`,
        ]
      : []),
    ...enteringView(emission, step, given),
  ];
  return `at = ${site}; ${defineBody(emission, name, lines, site)}(${BODY_ARGUMENTS}, ${object});`;
}

function spellingForKey({ view, attributes, indentation }: Include): string[] {
  if (!view.shape?.isCacheable) return [];
  if (indentation) return ['inner.spelledByTag = JSON.stringify(inner.item?.indent);'];
  const spelled = attributes.filter(({ value }) => typeof value === 'string').map(({ name, value }) => [name, value]);
  const answers = attributes.flatMap(({ name, value }) =>
    typeof value !== 'string' && value.kind === 'position'
      ? ` + ${literal(name)} + scope.isAt(${literal(value.end)})`
      : [],
  );
  const isSpelled = spelled.length + answers.length > 0;
  return isSpelled ? [`inner.spelledByTag = ${literal(JSON.stringify(spelled))}${answers.join('')};`] : [];
}

/** A view with no hooks, limits or other format is called directly. */
function enteringView(emission: Emission, step: Include, given: ReadonlyMap<string, string>): string[] {
  const { program, isMetered } = emission;
  const { view, fragment, indentation, escaper } = step;
  const isIndented = view.syntax === 'mustache' && indentation !== undefined;
  const unit = program.constant(view.unit({ fragment, isMetered, isIndented }), 'unit');
  const isDirect =
    escaper === PLACE_OF_FORMAT[view.format] &&
    !view.boundProps &&
    (!view.hasLimits || view.library === emission.view.library);
  if (!isDirect || view.shape?.isPlain === false)
    return [`${program.use('include')}(out, inner, ${unit}, ${program.escaper(escaper)});`];
  const { lookups, build } = construction(emission, view.shape, view.name, given);
  return [...lookups, `inner.presenter = ${build('inner')};`, `${unit}.body(out, inner, inner.presenter, inner.item);`];
}

export function emitInlined(emission: Emission, step: Inlined): string[] {
  const { include, body } = step;
  const { view } = include;
  const { shape, source } = view;
  const at = `at = ${siteCode(emission, siteOf(emission, include.span))};`;
  const { object, given, isPending } = attributesOf(emission, include);
  const render = (own: Emission): string[] => {
    const { lookups, build } = construction(own, shape, view.name, given);
    const caller = { view: own.view, source: own.source, around: own.around, tested: own.tested, caller: own.caller };
    const lines = own.emitSteps({ ...own, view, source, tested: [], around: { shape, itemNames: [] }, caller }, body);
    if (!include.body) return [...lookups, ...within({ p: build('scope') }, lines)];
    const hasScope = needsOwnScope(step);
    const inner = hasScope
      ? `scope.forView(${own.program.constant(view, 'view')}, ${given.size > 0 ? 'value' : '{}'}, undefined, at)`
      : 'scope';
    const p = `${hasScope ? 'scope.presenter = ' : ''}${build('scope')}`;
    const outer = { caller: '{ scope, p, item }', inner };
    return [
      ...lookups,
      'try',
      ...within(outer, within({ scope: 'inner', item: 'caller', p }, lines)),
      // The stack names this tag too, as it would for a call.
      `catch (error) { const located = ${own.program.use('locate')}(error, at); at = ${siteCode(own, siteOf(own, include.span))}; throw located; }`,
    ];
  };
  if (given.size === 0) return [at, ...render(emission)];
  if (!isPending) return [at, ...within({ value: object }, render(emission))];
  const later = deferForAttributes(emission, bodyOnDemand(emission, render));
  return [
    at,
    ...within({ value: object }, [`if (${isPending}) ${later};`, 'else {', ...indented(render(emission)), '}']),
  ];
}

export function emitYielded(emission: Emission, { body }: Yielded): string[] {
  const lines = emission.emitSteps({ ...emission, ...emission.caller }, body);
  return within({ caller: 'item' }, within({ '{ scope, p, item }': 'caller' }, lines));
}

/** A Mustache partial is handed its caller's frames, which it uses if it has no presenter. */
function framesCode({ program, view: caller }: Emission, { view, indentation }: Include): string {
  if (view.syntax !== 'mustache') return 'undefined';
  if (caller.syntax !== 'mustache')
    return view.takesData ? `${program.use('framesOfCaller')}(scope, p, item)` : 'undefined';
  return `${program.use('framesFor')}(item, ${literal(indentation?.text)}, ${indentation?.skipsFirstLine ?? false})`;
}
