import { BREAKOUT_ELEMENTS, INTEGRATION_POINTS, VOID_ELEMENTS } from './policy';

/**
 * The elements that are open from the outermost `<svg>` or `<math>` inwards, each as `namespace:name`. Inside those,
 * `<script>`, `<style>` and `<title>` hold markup and not raw text, so the tokenizer has to know.
 */
export type OpenElements = readonly string[];

export const NONE_OPEN: OpenElements = [];

/** Markup was met that browsers repair in ways which are not followed here. It lasts until `</svg>` or `</math>`. */
export const UNSURE: OpenElements = ['html:?'];

const DEEPEST = 64;

/** Whether a start tag here makes an element of SVG or MathML. */
export function isForeign(open: OpenElements): boolean {
  const current = open.at(-1);
  return current !== undefined && !current.startsWith('html:') && !INTEGRATION_POINTS.has(current);
}

export function afterStartTag(open: OpenElements, name: string, selfClosing: boolean): OpenElements {
  if (open === UNSURE || open.length >= DEEPEST || (isForeign(open) && /^(?:font|annotation-xml)$/.test(name)))
    return UNSURE;
  if (isForeign(open) && !BREAKOUT_ELEMENTS.has(name)) {
    return selfClosing ? open : [...open, `${open.at(-1)!.split(':')[0]}:${name}`];
  }
  const inHtml = leaveForeign(open);
  if (name === 'svg' || name === 'math') return selfClosing ? inHtml : [...inHtml, `${name}:${name}`];
  if (inHtml.length > 0 && (name === 'mglyph' || name === 'malignmark')) return UNSURE;
  return inHtml.length === 0 || VOID_ELEMENTS.has(name) ? inHtml : [...inHtml, `html:${name}`];
}

export function afterEndTag(open: OpenElements, name: string): OpenElements {
  if (open.length === 0) return open;
  if (open === UNSURE) return name === 'svg' || name === 'math' ? NONE_OPEN : UNSURE;
  const index = open.findLastIndex((element) => element.slice(element.indexOf(':') + 1) === name);
  const skipsHtml = open.slice(index + 1).some((element) => element.startsWith('html:'));
  return index < 0 || skipsHtml ? UNSURE : open.slice(0, index);
}

function leaveForeign(open: OpenElements): OpenElements {
  while (isForeign(open)) open = open.slice(0, -1);
  return open;
}
