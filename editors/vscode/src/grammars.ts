import { COMMENT, CURLY_TAGS, MUSTACHE_TAGS, STATIC, TAG, staticPassage, type Rule } from './tags';

/** The document is HTML, and tags are injected into it, ahead of whichever rule of HTML, CSS or JavaScript is open. */
interface Grammar {
  readonly scopeName: string;
  readonly patterns: Rule[];
  readonly injections: Record<string, Rule>;
}

/** Scope selectors, and the rules that hold there. Of two rules that match at one place, the earlier wins. */
type Injection = readonly [selectors: string[], ...rules: Rule[]];

const { raw } = String;

const HTML: Rule = { include: 'text.html.basic' };
const ATTRIBUTE_NAME = 'entity.other.attribute-name.html';
const DOUBLE_QUOTED: Rule = { begin: '"', end: '"', name: 'string.quoted.double.html' };
const SINGLE_QUOTED: Rule = { begin: "'", end: "'", name: 'string.quoted.single.html' };

/** HTML's rule for a script needs the first character of its body to itself, or JavaScript never starts. */
const ANYWHERE = ['text.html - meta.embedded.block', 'meta.embedded.block (source | meta.tag | text.html.basic)'];
const IN_TEXT = ['text.html - (meta.tag | meta.embedded | comment)'];
const BETWEEN_ATTRIBUTES = ['meta.tag - (string | meta.embedded.line)'];

/** Words of HTML and CSS that run into a tag, and whose own rules would swallow its braces. */
const ADJOINING: Injection[] = [
  [
    IN_TEXT,
    {
      name: 'meta.tag.other.start.html',
      begin: raw`(<)(?!(?i:script)\b)([a-zA-Z][\w:-]*)(?=\{\{)`,
      beginCaptures: { 1: { name: 'punctuation.definition.tag.begin.html' }, 2: { name: 'entity.name.tag.html' } },
      end: '/?>',
      endCaptures: { 0: { name: 'punctuation.definition.tag.end.html' } },
      patterns: [{ include: 'text.html.basic#attribute' }],
    },
  ],
  [
    BETWEEN_ATTRIBUTES,
    { match: raw`(?<==)[^\s"'<>={]+(?=\{\{)`, name: 'string.unquoted.html' },
    { match: raw`[^\s"'<>/={]+(?=\{\{)`, name: ATTRIBUTE_NAME },
    { begin: raw`(?<=\}\})=(?=")`, end: raw`(?<=")`, patterns: [DOUBLE_QUOTED] },
    { begin: raw`(?<=\}\})=(?=')`, end: raw`(?<=')`, patterns: [SINGLE_QUOTED] },
  ],
  [['meta.function.url.css - string'], { match: raw`[^\s"'(){]+(?=\{\{)`, name: 'variable.parameter.url.css' }],
];

const STATIC_PASSAGES: Injection[] = [
  [IN_TEXT, staticPassage(undefined, [HTML])],
  [
    BETWEEN_ATTRIBUTES,
    staticPassage('/?>', [DOUBLE_QUOTED, SINGLE_QUOTED, { match: raw`[^\s"'<>/={}]+`, name: ATTRIBUTE_NAME }]),
  ],
  [['string.quoted.double.html'], staticPassage('"')],
  [['string.quoted.single.html'], staticPassage("'")],
  [ANYWHERE, staticPassage('</(?i:script|style)|-->')],
];

function grammar(scopeName: string, injections: Injection[]): Grammar {
  const patterns = new Map<string, Rule[]>();
  for (const [selectors, ...rules] of injections) {
    const key = selectors.map((selector) => `L:(${selector}) - (${TAG} | ${COMMENT} | ${STATIC})`).join(', ');
    patterns.set(key, [...(patterns.get(key) ?? []), ...rules]);
  }
  return {
    scopeName,
    patterns: [HTML],
    injections: Object.fromEntries([...patterns].map(([key, rules]) => [key, { patterns: rules }])),
  };
}

/** Three braces, `{{=` and `else` mean different things in the two syntaxes, so one grammar cannot serve both. */
export const GRAMMARS: Grammar[] = [
  grammar('text.html.curly', [...ADJOINING, ...STATIC_PASSAGES, [ANYWHERE, ...CURLY_TAGS]]),
  grammar('text.html.curly-mustache', [...ADJOINING, [ANYWHERE, ...MUSTACHE_TAGS]]),
];
