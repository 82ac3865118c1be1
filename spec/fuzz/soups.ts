import fc from 'fast-check';

export const soup = (pieces, maxLength = 16) =>
  fc
    .array(
      fc.oneof(
        { weight: 12, arbitrary: fc.constantFrom(...pieces) },
        { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 2 }) },
      ),
      { maxLength, size: 'max' },
    )
    .map((list) => list.join(''));

const MARKUP = [
  ...'<>"\'`=/\\&- \n\0',
  ...[
    '<a href="',
    '<b ',
    ' onclick="',
    ' style="',
    ' srcset="',
    '">',
    '<script>',
    '</script>',
    '<style>',
    '</style>',
    '<svg>',
    '</svg>',
    '<math>',
    '<title>',
    '<!--',
    '-->',
  ],
  ...[
    '<![CDATA[',
    '<table>',
    '<tr>',
    '<td>',
    '<p>',
    '</p>',
    '</b>',
    '<li>',
    '<template>',
    '<select>',
    '<body ',
    '<html ',
    '</body>',
    '<frameset ',
    'url(',
    '/*',
    '${',
    '&#x',
  ],
  ...['hx-vals', 'hx-trigger', 'hx-config', 'hx-get', 'x-data', 'checked', 'ping'].map((name) => ` ${name}="`),
  ...['<meta http-equiv="refresh" content="', '<set to="', '<!--[if mso]>', '<![endif]-->', '<pre>', 'js:', ']]>'],
];
const pairs = (opening, ...names) =>
  names.flatMap((name) => [`{{${opening}${name}}}`, `{{/${name}}}`, `{{${opening}${name}}}{{a}}{{/${name}}}`]);
const TAGS = {
  curly: [
    ...[
      '{{',
      '}}',
      '{{{',
      ...'#^*@/><$%!?.:',
      '{{a}}',
      '{{.}}',
      '{{else}}',
      '{{yield}}',
      '{{yield.f}}',
      '{{t.k n=1}}',
      '{{box:a}}',
      '{{one:box:a}}',
      '{{> p}}',
      '{{> p a=@a}}',
      '{{> p a=@yield}}',
    ],
    ...[
      ...pairs('#', 'a?', 'one:a?', 'yield.f?', '.?'),
      ...pairs('*', 'xs', 'box:xs', '.', 'yield'),
      ...pairs('@', 'box', 'one', '.'),
      ...pairs('<', 'p'),
      ...pairs('$', 'f'),
      ...pairs('%', 'g'),
      ...pairs('#', '@first?', '@last?'),
    ],
    ...['{{%g defer}}', '{{%g defer}}{{one}}{{else}}', '{{else #a?}}', '{{yield.f once}}', '{{> p a=@@last?}}'],
    ...['{{=}}', '{{/=}}', '{{!--', '--}}', '\\{{'],
  ],
  mustache: [
    '{{',
    '}}',
    '{{{',
    '}}}',
    ...'#^/>&!=.\uFEFF',
    '{{a}}',
    '{{{a}}}',
    '{{.}}',
    '{{a.b}}',
    '{{yield}}',
    '{{> p}}',
    '\n  {{> p}}\n',
    '{{=| |=}}',
    '|a|',
    '{{=',
    '=}}',
    ...pairs('#', 'a', 'xs', 'one', '.', 'yield', 'box'),
    ...pairs('^', 'a'),
    ...pairs('<', 'p', '*name'),
    ...pairs('$', 'f'),
    ...['{{>*name}}', '{{>*a}}', ' {{a}}="', ' data-{{a}}', '{{else}}', '{{yield.f once}}'],
  ],
  natural: ['a', 'xs', 'one:a', '> p', '< p', '$ f', '% g', '% g defer', '@first?', '.', ''].flatMap((value) =>
    ['', '-if', '-each', '-with', '-replace', '-href', '-sample', '-checked', '-'].flatMap((kind) => [
      ` data-curly${kind}="${value}"`,
      `<b data-curly${kind}="${value}">`,
    ]),
  ),
};

export const SYNTAXES = Object.keys(TAGS);

/** Templates that are mostly broken, for a presenter with a, xs, one, box, t and name, and a partial p. */
export function sourcesIn(syntax) {
  const tags = TAGS[syntax];
  return fc.oneof(soup([...tags, ...MARKUP]), soup([...tags, ...MARKUP], 5), soup(tags, 6));
}
