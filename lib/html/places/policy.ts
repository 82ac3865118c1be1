import { FRAMEWORK_RULES } from './frameworks';
import type { AttributeKind, Rule } from './kinds';

/** Stands for the element in `attributes()`, which cannot know where it will be printed. */
export const ANY_ELEMENT = '*';

/** Words that only look like handlers. Any other name that starts with `on` may be one, now or in a later browser. */
const WORDS_WITH_ON =
  /^on(?:ce|e|ly|line|board(?:ed|ing)?|going|set|site|wards?|ion|tology|call|demand|duty|hold|sale)(?:[-_]|$)/;

/** The first rule that matches decides. Names are in lower case. */
const ATTRIBUTE_RULES: readonly Rule[] = [
  ...FRAMEWORK_RULES,
  { kind: 'document', names: /^srcdoc$/ },
  { kind: 'style', names: /^style$/ },
  { kind: 'srcset', names: /^(?:data-)?(?:image)?srcset$/ },
  { kind: 'imageUrl', names: /^(?:src|href|xlink:href)$/, elements: /^(?:img|image|feimage)$/ },
  { kind: 'imageUrl', names: /^src$/, elements: /^(?:input|source|\*)$/ },
  { kind: 'imageUrl', names: /^href$/, elements: /^link$/ },
  { kind: 'imageUrl', names: /^(?:poster|background)$/ },
  { kind: 'url', names: /^data$/, elements: /^(?:object|\*)$/ },
  {
    kind: 'url',
    names: /^(?:href|src|action|formaction|cite|longdesc|manifest|usemap|codebase|xml:base|.+:href)$/,
  },
  { kind: 'urlList', names: /^ping$/ },
  { kind: 'animationValue', names: /^(?:to|from|by)$/, elements: /^(?:animate|set)$/ },
  { kind: 'animationList', names: /^values$/, elements: /^(?:animate|set)$/ },
  { kind: 'possibleAnimation', names: /^(?:to|from|by|values)$/, elements: /^\*$/ },
  { kind: 'metaContent', names: /^content$/, elements: /^(?:meta|\*)$/ },
  { kind: 'plain', names: WORDS_WITH_ON },
  { kind: 'script', names: /^on[a-z]/ },
];

/** The `name` of the `<meta>` from which htmx reads its settings. */
export const HTMX_SETTINGS = 'htmx-config';

/** `metaName` is the `name` of a `<meta>`, if that is known. */
export function attributeKind(element: string, name: string, metaName?: unknown): AttributeKind {
  if (name === 'content' && metaName === HTMX_SETTINGS) return 'htmxModifiers';
  const rule = ATTRIBUTE_RULES.find(({ names, elements }) => names.test(name) && (!elements || elements.test(element)));
  return rule?.kind ?? 'plain';
}

/** What a script element holds, given its `type`. */
export function scriptLanguage(type: string): 'script' | 'json' | 'plain' {
  const essence = type.split(';')[0].trim().toLowerCase();
  if (
    /^(?:|module|text\/(?:jscript|livescript|babel|jsx)|(?:text|application)\/(?:x-)?(?:java|ecma|type)script[\d.]*)$/.test(
      essence,
    )
  ) {
    return 'script';
  }
  return /^(?:importmap|speculationrules|.*[/+]json)$/.test(essence) ? 'json' : 'plain';
}

const words = (list: string): ReadonlySet<string> => new Set(list.split(' '));

/** Elements whose content is text up to their end tag. */
export const RAW_TEXT_ELEMENTS = words('script style title textarea xmp iframe noembed noframes plaintext');

export const VOID_ELEMENTS = words('area base br col embed hr img input link meta source track wbr');

export const BOOLEAN_ATTRIBUTES = words(
  'allowfullscreen async autofocus autoplay checked controls default defer disabled formnovalidate inert ismap ' +
    'itemscope loop multiple muted nomodule novalidate open playsinline readonly required reversed selected',
);

/** Attributes for which `true` and `false` are words to write, and not a matter of presence. */
export function spellsBooleans(name: string): boolean {
  return /^(?:aria-|(?:draggable|spellcheck|contenteditable)$|(?:data-)?hx-(?:boost|push-url|replace-url|history|validate|swap-oob)(?::|$))/.test(
    name,
  );
}

/** Elements of SVG and MathML whose children are HTML again. */
export const INTEGRATION_POINTS = words(
  'svg:foreignobject svg:desc svg:title math:mi math:mo math:mn math:ms math:mtext',
);

/** HTML elements whose start tag closes any open SVG or MathML. */
export const BREAKOUT_ELEMENTS = words(
  'b big blockquote body br center code dd div dl dt em embed h1 h2 h3 h4 h5 h6 head hr i img li listing menu meta ' +
    'nobr ol p pre ruby s small span strong strike sub sup table tt u ul var',
);
