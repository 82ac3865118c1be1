import type { Site } from '../../errors/locate';
import type { Doubt } from '../../html/escape/doubts';
import { Escaped, Hole, Pending, type OnDoubt, type Part } from '../../html/parts';
import type { Scope } from '../scope';
import { isWatched, warn } from '../warn';

const FAULTS: Readonly<Record<Doubt, { readonly problem: string; readonly hint: string }>> = {
  'altered-value': {
    problem: 'gave a value that htmx 4 reads as another, since it reads `key:value` with no escapes.',
    hint: `Write JSON that starts with its brace, and that nothing appends to: hx-vals='{"name": {{value}} }'.`,
  },
  'altered-if-appended': {
    problem: 'gave a value that htmx 4 reads as another under an `:append` attribute, and this page has one.',
    hint: 'Give the element that appends all its values as JSON, without `:append`, or put this value in a hidden input.',
  },
  'taken-for-code': {
    problem:
      'gave a string to an unknown attribute of htmx or Alpine, which may be code, so it was printed as a string literal.',
    hint: 'If the attribute is code, write the string in the template: x-name="(\'{{value}}\')". If it is text, check the value and mark it with verbatim().',
  },
  'replaced-value': {
    problem: 'gave a value that is not safe in this place, so `invalid` or `about:invalid` was printed for it.',
    hint: 'For a URL of another scheme, add that to the option `urlSchemes`. Check what visitors give before you return it, and mark text of your own with verbatim().',
  },
  'quoted-code': {
    problem: 'gave a string as the whole of a handler or a script, so it was printed in quotes and does nothing.',
    hint: 'Write the code in the template and give only its data: onclick="save({{id}})". Mark code of your own with verbatim(). If the attribute is no handler, name it so that it does not start with `on`.',
  },
  'tested-function': {
    problem: 'gave a function to a test, and a function is true whatever it would return.',
    hint: 'Call it, or write Boolean(…) to ask whether there is one.',
  },
};

const ifAppended = new WeakMap<Scope['render'], Array<() => void>>();

export function doubtAt(scope: Scope, site: Site, doubt: Doubt): void {
  const { problem, hint } = FAULTS[doubt];
  const code = doubt === 'taken-for-code' ? 'quoted-code' : doubt === 'altered-if-appended' ? 'altered-value' : doubt;
  const tell = (): void => warn(scope, site, { code, message: `${site.subject} ${problem}`, hint });
  if (doubt !== 'altered-if-appended') return tell();
  if (!ifAppended.has(scope.render)) ifAppended.set(scope.render, []);
  ifAppended.get(scope.render)!.push(tell);
}

/** Only the finished text shows whether anything appends to an inherited attribute. */
export function tellIfAppended({ render }: Scope, text: string): void {
  const waiting = ifAppended.get(render);
  if (!waiting || !/hx-(?:vals|headers|config)(?::inherited)?:append\s*=/i.test(text)) return;
  ifAppended.delete(render);
  for (const tell of waiting) tell();
}

/** Warns at a site, once for each doubt, however often the output is read. */
export function listenerFor(scope: Scope, site: Site): OnDoubt {
  const told = new Set<Doubt>();
  return (doubt) => {
    if (told.has(doubt)) return;
    told.add(doubt);
    doubtAt(scope, site, doubt);
  };
}

/** The same output, in which all that has yet to be escaped knows the tag that printed it. */
export function tracedTo(scope: Scope, site: Site, output: string | readonly Part[]): string | readonly Part[] {
  if (typeof output === 'string' || !isWatched(scope)) return output;
  const onDoubt = listenerFor(scope, site);
  const trace = (part: Part): Part | Part[] => {
    if (part instanceof Escaped && !part.onDoubt) return new Escaped(part.escaper, part.parts, part.isMarkup, onDoubt);
    if (part instanceof Hole && !part.onDoubt) return new Hole(part.value, part.escaper, onDoubt);
    return part instanceof Pending && part.parts ? part.parts.flatMap(trace) : part;
  };
  return output.flatMap(trace);
}
