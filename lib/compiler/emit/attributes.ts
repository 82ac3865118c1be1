import type { CompiledAttributes } from '../../runtime/mustache/attributes';
import type { Text } from '../../syntax/tree';
import type { DataAttributes, Print } from '../steps';
import { pieceOfSteps, siteCode, siteOf, type Emission } from './emission';
import { literal } from './program';
import { valueCode } from './values';

export function emitAttributes(emission: Emission, { form, body, tag, span }: DataAttributes): string {
  const { program } = emission;
  const first = body.find((step) => step.kind === 'print')!;
  const site = siteOf(emission, span, first.value);
  const compiled: CompiledAttributes = { tag, site, isUnescaped: first.isUnescaped };
  const [at, constant] = [`at = ${siteCode(emission, site)};`, program.constant(compiled, 'attributes')];
  if (form === 'list')
    return `${at} ${program.use('printAttributes')}(out, scope, ${valueCode(emission, first.value)}, ${constant});`;
  const isRaw = body.every((step) => step.kind !== 'print' || step.isUnescaped);
  if (form === 'name' && isRaw && !emission.view.library.settings.untrusted) {
    const pieces = (body as ReadonlyArray<Print | Text>).map((step) =>
      step.kind === 'text' ? literal(step.text) : valueCode(emission, step.value),
    );
    return `${at} ${program.use('printJoinedAttributes')}(out, scope, [${pieces.join(', ')}], ${constant});`;
  }
  const head = pieceOfSteps(emission, 'name', form === 'value' ? body.slice(0, -1) : body);
  const lone = form === 'value' ? `[${printedCode(emission, body.at(-1) as Print)}]` : 'undefined';
  return `${at} ${program.use('printAttribute')}(out, scope, ${head}, ${lone}, ${constant});`;
}

function printedCode(emission: Emission, { value, isUnescaped }: Print): string {
  const code = valueCode(emission, value);
  return isUnescaped ? `${emission.program.use('unescaped')}(scope, ${code})` : code;
}
