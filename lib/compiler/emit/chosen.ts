import { ESCAPERS } from '../../html/escape/escapers';
import type { ChoosingTag } from '../../runtime/page/chosen';
import { chooseView } from '../inherit/choose';
import type { Chosen } from '../steps';
import { siteCode, siteOf, type Emission } from './emission';
import { literal } from './program';
import { valueCode } from './values';

/** A Mustache partial or parent with a dynamic name. */
export function emitChosen(emission: Emission, step: Chosen): string {
  const { program } = emission;
  const { indentation, value } = step;
  const site = siteOf(emission, step.span, value);
  const tag: ChoosingTag = {
    site,
    escaper: ESCAPERS[step.escaper],
    author: step.view,
    choose: (name) => chooseView(step, name),
  };
  const frames = `${program.use('framesFor')}(item, ${literal(indentation?.text)}, ${indentation?.skipsFirstLine ?? false})`;
  return `at = ${siteCode(emission, site)}; ${program.use('includeChosen')}(out, scope, ${frames}, ${valueCode(emission, value)}, ${program.constant(tag, 'tag')});`;
}
