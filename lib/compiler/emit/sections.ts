import type { CompiledSection } from '../../runtime/mustache/section';
import type { Body, Identity } from '../../runtime/unit';
import { identityOfBlock } from '../identity';
import type { Section } from '../steps';
import { defineBody, siteCode, siteOf, type Emission } from './emission';
import { startOfShape } from './presenters';
import { valueCode } from './values';

/** A Mustache section, whose value decides at run time what kind of block it is. */
export function emitSection(emission: Emission, step: Section): string[] {
  const { program, view } = emission;
  const site = siteOf(emission, step.span, step.value);
  const body = defineBody(
    emission,
    program.newName('body'),
    emission.emitSteps({ ...emission, isInLoop: true }, step.body),
  );
  let identity: Identity | undefined;
  let last: { readonly text: string; readonly body: Body } | undefined;
  const section: Omit<CompiledSection, 'body' | 'otherwise'> = {
    site,
    isSingle: step.isSingle ?? false,
    wrapper: step.wrapper && { ...step.wrapper, start: startOfShape(step.wrapper.shape) },
    text: step.text,
    escaper: step.escaper,
    identity: () => (identity ??= identityOfBlock(view, step.written ?? step.body, undefined)),
    compile: (text) => (last?.text === text ? last : (last = { text, body: emission.compileText(text, step) })).body,
  };
  const name = program.constant(section, 'section');
  program.declare(`${name}.body = ${body};`);
  const otherwise =
    step.isPaired && defineBody(emission, program.newName('otherwise'), emission.emitSteps(emission, step.otherwise));
  if (otherwise) program.declare(`${name}.otherwise = ${otherwise};`);
  return [
    `at = ${siteCode(emission, site)}; test = ${valueCode(emission, step.value)};`,
    `if (test === true) ${body}(out, scope, undefined, item);`,
    `else if (test !== false) ${program.use('renderSection')}(out, scope, item, test, ${name});`,
    ...(otherwise ? [`else ${otherwise}(out, scope, p, item);`] : []),
  ];
}
