/** A rule of a TextMate grammar. Its expressions are Oniguruma's, and see one line at a time. */
export interface Rule {
  readonly name?: string;
  readonly contentName?: string;
  readonly include?: string;
  readonly match?: string;
  readonly begin?: string;
  readonly end?: string;
  readonly applyEndPatternLast?: boolean;
  readonly captures?: Record<number, Rule>;
  readonly beginCaptures?: Record<number, Rule>;
  readonly endCaptures?: Record<number, Rule>;
  readonly patterns?: Rule[];
}

const { raw } = String;

/** Editors treat what is under `meta.embedded` as code, even inside a string. */
export const TAG = 'meta.embedded.line.curly';
export const COMMENT = 'comment.block.curly';
export const STATIC = 'meta.static.curly';

const OPENING: Rule = { name: 'punctuation.section.embedded.begin.curly' };
const CLOSING: Rule = { name: 'punctuation.section.embedded.end.curly' };
const KEYWORD: Rule = { name: 'keyword.control.curly' };
const VIEW: Rule = { name: 'entity.name.type.view.curly' };
const BLOCK: Rule = { name: 'entity.name.type.block.curly' };

const NAME = raw`[\p{L}\p{M}\p{N}_$-]+`;
const BARE = raw`[^\s"'<>{}]+`;
const GOES_ON = raw`\s*\}\}|\s+${NAME}=|(?<![);])\s*$`;
/** An identifier or a value may hold nearly anything, but only a tag that goes on shows that a `)` is its own. */
const WORD = raw`(${BARE}(?=${GOES_ON})|(?:(?!-->)[\p{L}\p{M}\p{N}_$?:.@/*-])*)`;

const REFERENCE: Rule = {
  patterns: [
    { match: raw`(?<![\w.-])yield(?![\w$-])`, ...KEYWORD },
    { match: raw`@(?:first|last)\b\??|(?<![\w?])\.(?!\w)\??`, name: 'variable.language.curly' },
    {
      match: raw`(\.)([^:]+)`,
      captures: { 1: { name: 'punctuation.accessor.curly' }, 2: { name: 'variable.other.property.curly' } },
    },
    { match: ':', name: 'punctuation.accessor.curly' },
    { match: raw`${NAME}\??`, name: 'entity.name.function.curly' },
  ],
};

function attribute(value: string, captures: Record<number, Rule>): Rule {
  return {
    match: `(${NAME})(=)${value}`,
    captures: {
      1: { name: 'entity.other.attribute-name.curly' },
      2: { name: 'punctuation.separator.key-value.curly' },
      ...captures,
    },
  };
}

const TEXT_ATTRIBUTES = [
  attribute(raw`((["'])(?:(?!\}\}|\4).)*\4)`, { 3: { name: 'string.quoted.curly' } }),
  attribute(WORD, { 3: { name: 'string.unquoted.curly' } }),
];
const PROPS = [attribute(`(@)${WORD}`, { 3: KEYWORD, 4: REFERENCE }), ...TEXT_ATTRIBUTES];
const modifier = (word: string): Rule => ({ match: raw`\b${word}\b`, name: 'storage.modifier.curly' });

/** A tag ends before the first thing that cannot stand in it, so a half-typed one takes nothing with it. */
function tag(sigil: string, head: Rule, patterns: Rule[] = []): Rule {
  return {
    name: TAG,
    begin: raw`(\{\{)\s*(${sigil})\s*${WORD}`,
    beginCaptures: { 1: OPENING, 2: KEYWORD, 3: head },
    end: raw`(\}\})|(?=\S)`,
    endCaptures: { 1: CLOSING },
    applyEndPatternLast: true,
    patterns,
  };
}

/** In `<input {{>` and `{{</p>` the bracket is HTML's. */
const INCLUDE = raw`>(?=\s*(?:\}\}|${BARE}(?:${GOES_ON})))|<(?!/)`;
const PLAIN_COMMENT: Rule = { name: COMMENT, begin: raw`\{\{\s*!`, end: raw`\}\}` };

export const CURLY_TAGS: Rule[] = [
  { match: raw`\{\{\{`, name: 'constant.character.escape.curly' },
  {
    // As in the compiler, only a comment that holds a tag needs the dashes at its end, and the next comment stops it.
    name: COMMENT,
    begin: raw`\{\{\s*!(?=--)`,
    end: raw`\}\}|(?=\{\{!)`,
    patterns: [{ begin: raw`\{\{(?!!)`, end: raw`(?=--\}\}|\{\{!)` }],
  },
  PLAIN_COMMENT,
  tag(raw`else(?:\s+[#^]|(?![\w$?.:]))`, REFERENCE, TEXT_ATTRIBUTES),
  tag(INCLUDE, VIEW, PROPS),
  tag('[$%]', BLOCK, [modifier('defer')]),
  tag(raw`/(?=\s*[\w.-]*/)`, VIEW),
  tag('[#^*@/]?', REFERENCE, [...TEXT_ATTRIBUTES, modifier('once')]),
];

export const MUSTACHE_TAGS: Rule[] = [
  PLAIN_COMMENT,
  { name: TAG, match: raw`(\{\{\{)\s*${WORD}\s*(\}\}\})?`, captures: { 1: OPENING, 2: REFERENCE, 3: CLOSING } },
  { name: TAG, match: raw`(\{\{)\s*(=.+?=)\s*(\}\})`, captures: { 1: OPENING, 2: KEYWORD, 3: CLOSING } },
  tag(raw`(?:[>/<])\s*\*`, REFERENCE),
  tag(INCLUDE, VIEW),
  tag(raw`\$`, BLOCK),
  tag(raw`/(?=\s*[\w.-]*/)`, VIEW),
  tag('[#^&/]?', REFERENCE, [modifier('once')]),
];

/** `{{=}}…{{/=}}`, which is left at `boundary` at the latest, so that an unclosed one spares the markup after it. */
export function staticPassage(boundary: string | undefined, patterns: Rule[] = []): Rule {
  const captures = { 1: OPENING, 2: KEYWORD, 3: CLOSING };
  return {
    contentName: STATIC,
    begin: raw`(\{\{)\s*(=)\s*(\}\})`,
    end: raw`(\{\{)\s*(/\s*=)\s*(\}\})` + (boundary ? `|(?=${boundary})` : ''),
    captures,
    patterns,
  };
}
