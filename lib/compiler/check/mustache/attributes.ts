/* Finds the attributes of a Mustache template whose names are known only when it is rendered. */
import { NAME_END, type DataTag } from '../../../html/data-attributes';
import type { Place } from '../../../html/places/place';
import { ANY_ELEMENT, HTMX_SETTINGS } from '../../../html/places/policy';
import type { State } from '../../../html/places/state';
import { advance } from '../../../html/places/tokenizer';
import type { Text } from '../../../syntax/tree';
import type { DataAttributes, Print, Step } from '../../steps';

const NAME_START = /^[^\s"'<>/=]*/;
const OPENS_VALUE = /^\s*=\s*(["'])/;

/** The steps, with those of each such attribute made one. `here` gives the place after all that has been yielded. */
export function* withDataAttributes(given: readonly Step[], here: () => Place): Generator<Step> {
  const steps = [...given];
  let last: Step | undefined;
  for (let index = 0; index < steps.length; index++) {
    let step = steps[index];
    if (step.kind === 'text' && isValue(steps[index + 1])) {
      const start = startOfName(step.text, here());
      if (start > 0 && start < step.text.length) {
        yield (last = cut(step, 0, start));
        steps[index] = step = cut(step, start);
      }
    }
    const startsName = step.kind === 'text' && isValue(steps[index + 1]) && nameIn(step.text) === step.text;
    const found = (startsName || isValue(step)) && isBetweenAttributes(here(), step) ? read(steps, index) : undefined;
    if (found) {
      const { end, rest, ...own } = found;
      const { span } = own.body.find(isValue)!;
      step = { kind: 'attributes', ...own, tag: tagAt(here(), last), span };
      if (rest) steps[end] = rest;
      index = rest ? end - 1 : end;
    }
    yield (last = step);
  }
}

interface Found extends Pick<DataAttributes, 'form' | 'body' | 'quote'> {
  /** The index of its last step, and what is left of that. */
  readonly end: number;
  readonly rest?: Text;
}

function read(steps: readonly Step[], start: number): Found | undefined {
  const [first, second] = [steps[start], steps.at(start + 1)];
  const isNamed = second?.kind === 'text' && OPENS_VALUE.test(second.text);
  const list: Found = { form: 'list', body: [first], end: start };
  if (isValue(first) && first.isUnescaped && !isNamed) {
    // A stray quote is a name of its own to a browser, and a space keeps it so.
    const isStray = second?.kind === 'text' && /^["']/.test(second.text);
    return isStray ? { ...list, end: start + 1, rest: { ...second, text: ` ${second.text}` } } : list;
  }
  let end = start;
  while (isValue(steps[end]) || isPartOfName(steps[end])) end++;
  const next = steps.at(end);
  const length = next?.kind === 'text' ? nameIn(next.text).length : 0;
  const name = [...steps.slice(start, end), ...(length > 0 ? [cut(next as Text, 0, length)] : [])];
  const rest = next?.kind === 'text' ? cut(next, length) : undefined;
  const [opening, quote] = OPENS_VALUE.exec(rest?.text ?? '') ?? [];
  if (!rest || !opening)
    return name.length === 1 ? list : { form: 'name', body: name, end: rest ? end : end - 1, rest };
  const body = [...name, { ...rest, text: NAME_END }];
  for (let step: Step | undefined = cut(rest, opening.length); step; step = steps.at(++end)) {
    const close = step.kind === 'text' ? step.text.indexOf(quote) : -1;
    if (step.kind !== 'text' || close < 0) {
      if (step.kind !== 'text' || step.text !== '') body.push(step);
      continue;
    }
    if (close > 0) body.push(cut(step, 0, close));
    const isLone = body.length === name.length + 2 && isValue(body.at(-1));
    return { form: isLone ? 'value' : 'text', body, quote, end, rest: cut(step, close + 1) };
  }
  return undefined;
}

function isValue(step: Step | undefined): step is Print {
  return step?.kind === 'print' && step.value.kind !== 'yield';
}

function isPartOfName(step: Step | undefined): boolean {
  return step?.kind === 'text' && nameIn(step.text) === step.text;
}

function nameIn(text: string): string {
  return NAME_START.exec(text)![0];
}

/** Where the name of an attribute starts, if the text ends inside one. */
function startOfName(text: string, [state]: Place): number {
  let start = text.length;
  while (start > 0 && nameIn(text[start - 1]) !== '') start--;
  return start < text.length && advance(state, text).mode === 'attributeName' ? start : text.length;
}

function cut(step: Text, start: number, end?: number): Text {
  return { ...step, text: step.text.slice(start, end) };
}

const isApart = ({ mode }: Readonly<State>): boolean =>
  /^(?:beforeAttributeName|afterAttributeName|afterAttributes|selfClosing)$/.test(mode);

/** Three braces may follow a name that only some branches print, as in `{{#on}}checked{{/on}}{{{more}}}`. */
function isBetweenAttributes(place: Place, step: Step): boolean {
  const mayFollowName = isValue(step) && step.isUnescaped && place.some(isApart);
  return place.every((state) => isApart(state) || (mayFollowName && state.mode === 'attributeName'));
}

function tagAt(place: Place, before: Step | undefined): DataTag {
  const [{ element }] = place;
  const touches = ({ mode, pending }: Readonly<State>): boolean =>
    mode === 'afterAttributes' ? pending === '' : mode === 'attributeName' || mode === 'selfClosing';
  return {
    element: place.every((state) => state.element === element) ? element : ANY_ELEMENT,
    gap: place.some(touches) || (before?.kind === 'text' && /["']$/.test(before.text)) ? ' ' : '',
    fixed: [
      ...(place.some((state) => state.element === 'script') ? ['type'] : []),
      ...(place.some((state) => state.type === HTMX_SETTINGS) ? ['content'] : []),
    ],
  };
}

/** Such an attribute may be left out, so no `=` may follow it. Another name may, once it has ended in a quote. */
export function afterDataAttributes(place: Place, { quote }: DataAttributes): Place {
  return place.map((state) => ({ ...state, mode: 'afterAttributes', attribute: '', pending: quote ? ' ' : '' }));
}
