import { CurlyError } from '../../errors/curly-error';
import { Source } from '../../errors/source';
import { PLACE_OF_FORMAT, type Body, type Identity } from '../../runtime/contracts';
import { analyseSectionText } from '../check/analyse';
import { propFor } from '../check/link';
import { identityOfBlock } from '../identity';
import {
  allSteps,
  type Include,
  type Inlined,
  type Section,
  type Section as CompiledSection,
  type Step,
} from '../steps';
import { indented, onDemand, resumeCode, within, type EmitSteps } from './blocks';
import { construction, makerOf } from './presenters';
import { literal, objectLiteral } from './program';
import { STATE, isThenableCode, siteOf, valueCode, type Emission } from './values';

/** The props that a tag passes, as expressions. Once evaluated they are in `v`. */
function attributesOf(
  emission: Emission,
  { view, attributes }: Include,
): { object: string; given: Map<string, string>; isPending: string } {
  const byProp = [...new Map(attributes.map(({ name, value }) => [propFor(view, name), value]))];
  const given = new Map(byProp.map(([prop]) => [prop, `v[${literal(prop)}]`]));
  const tests = byProp
    .filter(([, value]) => typeof value !== 'string')
    .map(([prop]) => isThenableCode(given.get(prop)!));
  const values = byProp.map(([prop, value]): [string, string] => {
    if (typeof value === 'string') return [prop, literal(value)];
    const code = valueCode(emission, value);
    return [prop, tests.length > 1 ? `${emission.module.use('watched')}(${code})` : code];
  });
  return { object: objectLiteral(values), given, isPending: tests.join(' || ') };
}

export function emitInclude(emission: Emission, step: Include, emitSteps: EmitSteps): string {
  const { module, isMetered } = emission;
  const { view, fragment, indentation, escaper } = step;
  const site = siteOf(emission, step.span);
  const name = module.newName('include');
  const { object, given, isPending } = attributesOf(emission, step);
  const unit = module.constant(
    view.unit({ fragment, isMetered, isIndented: view.syntax === 'mustache' && indentation !== undefined }),
  );
  const lines = [
    ...(isPending
      ? [`if (${isPending}) return ${resumeCode(emission, name, site, `${module.use('settleValues')}(v)`)};`]
      : []),
    ...(isMetered ? ['c.stage.meter.step();'] : []),
    `const inner = c.forView(${module.constant(view)}, v);`,
  ];
  const spelled = step.attributes
    .filter(({ value }) => typeof value === 'string')
    .map(({ name, value }) => [name, value]);
  const frames = framesCode(emission, step);
  if (view.shape?.isCacheable && indentation) lines.push(`inner.spelledByTag = JSON.stringify(${frames}?.indent);`);
  else if (view.shape?.isCacheable && spelled.length > 0)
    lines.push(`inner.spelledByTag = ${literal(JSON.stringify(spelled))};`);
  if (step.body)
    lines.push(
      `${module.use('wrap')}(o, inner, p, it, ${module.define(module.newName('body'), STATE, emitSteps(emission, step.body))});`,
    );
  const isDirect = escaper === PLACE_OF_FORMAT[view.format] && !view.boundProps && (isMetered || !view.hasLimits);
  if (isDirect && !view.shape) lines.push(`s = ${unit}.body(s, o, inner, undefined, ${frames});`);
  else if (isDirect && view.shape?.isPlain) {
    const { lookups, build } = construction(emission, view.shape, view.name, given);
    lines.push(...lookups, `s = ${unit}.body(s, o, inner, inner.presenter = ${build('inner')}, ${frames});`);
  } else
    lines.push(`s = ${module.use('include')}(s, o, inner, ${unit}, ${frames}, ${literal(escaper)}, sites[${site}]);`);
  return `at = ${site}; s = ${module.define(name, `${STATE}, v`, lines, site)}(${STATE}, ${object});`;
}

export function emitInlined(emission: Emission, { include, body }: Inlined, emitSteps: EmitSteps): string[] {
  const { view } = include;
  const { shape } = view;
  const site = siteOf(emission, include.span);
  const { object, given, isPending } = attributesOf(emission, include);
  const render = (own: Emission): string[] => {
    const lines = emitSteps({ ...own, view, source: view.source, around: { shape, itemNames: [] } }, body);
    if (!shape) return within({ p: 'undefined' }, lines);
    const { lookups, build } = construction(own, shape, view.name, given);
    return [...lookups, ...within({ p: build('c') }, lines)];
  };
  if (given.size === 0) return [`at = ${site};`, ...render(emission)];
  const later =
    isPending && resumeCode(emission, onDemand(emission, render), site, `${emission.module.use('settleValues')}(v)`);
  const lines = later
    ? [`if (${isPending}) s = ${later}; else {`, ...indented(render(emission)), '}']
    : render(emission);
  return [`at = ${site};`, ...within({ v: object }, lines)];
}

/** A Mustache partial is handed its caller's contexts, which it uses if it has no presenter. */
function framesCode({ module, view: caller }: Emission, { view, indentation }: Include): string {
  if (view.syntax !== 'mustache') return 'undefined';
  if (caller.syntax !== 'mustache') return view.takesData ? `${module.use('framesOfCaller')}(c, p, it)` : 'undefined';
  return `${module.use('framesFor')}(it, ${literal(indentation?.text)}, ${indentation?.skipsFirstLine ?? false})`;
}

export function emitSection(
  emission: Emission,
  step: Section,
  emitSteps: EmitSteps,
  compile: (steps: readonly Step[], source: Source) => Body,
): string {
  const { module, view } = emission;
  const site = siteOf(emission, step.span, step.value);
  const body = module.define(module.newName('section'), STATE, emitSteps(emission, step.body));
  let identity: Identity | undefined;
  let last: { readonly text: string; readonly body: Body } | undefined;
  const section: Omit<CompiledSection, 'body' | 'site'> = {
    wrapper: step.wrapper && { ...step.wrapper, make: makerOf(step.wrapper.shape) },
    text: step.text,
    escaper: step.escaper,
    identity: () => (identity ??= identityOfBlock(view, step.body, undefined)),
    compile(text) {
      if (last?.text === text) return last.body;
      const source = new Source(`${view.source.file} (text from a section function)`, text);
      const { steps, diagnostics } = analyseSectionText(view, source, step.place);
      if (diagnostics.length > 0) throw CurlyError.from([...diagnostics]);
      for (const one of allSteps(steps)) if (one.kind === 'include') one.view.ready();
      return (last = { text, body: compile(steps, source) }).body;
    },
  };
  module.declare(`Object.assign(${module.constant(section)}, { body: ${body}, site: sites[${site}] });`);
  const general = `${module.use('renderSection')}(s, o, c, it, x, ${module.constant(section)})`;
  return `at = ${site}; x = ${valueCode(emission, step.value)}; if (x !== false) s = x === true ? ${body}(s, o, c, undefined, it) : ${general};`;
}
