import { readFileSync } from 'node:fs';
import path from 'node:path';
import { OnigScanner, OnigString, loadWASM } from 'vscode-oniguruma';
import { INITIAL, Registry } from 'vscode-textmate';
import { GRAMMARS } from '../../editors/vscode/src/grammars';

const installed = (file) => readFileSync(path.join(__dirname, '../../node_modules', file));
const hosts = ['html', 'javascript', 'css'].map((name) =>
  JSON.parse(String(installed(`tm-grammars/grammars/${name}.json`))),
);
const registry = new Registry({
  onigLib: loadWASM(installed('vscode-oniguruma/release/onig.wasm')).then(() => ({
    createOnigScanner: (sources) => new OnigScanner(sources),
    createOnigString: (text) => new OnigString(text),
  })),
  // Through JSON, as the editor gets them: the library marks each rule object with an id of one grammar.
  loadGrammar: async (scope) =>
    JSON.parse(JSON.stringify([...GRAMMARS, ...hosts].find((one) => one.scopeName === scope) ?? null)),
});

let curly, mustache;
beforeAll(async () => {
  curly = await registry.loadGrammar('text.html.curly');
  mustache = await registry.loadGrammar('text.html.curly-mustache');
});

function tokens(source, grammar = curly) {
  let state = INITIAL;
  return source.split('\n').flatMap((line) => {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    return result.tokens.map(({ startIndex, endIndex, scopes }) => ({
      text: line.slice(startIndex, endIndex),
      scopes,
    }));
  });
}

/** Each piece that has a colour of ours, as its text and its innermost scope. */
const coloured = (source, grammar = curly) =>
  tokens(source, grammar)
    .map(({ text, scopes }) => [text, scopes.at(-1)])
    .filter(([, scope]) => /^(?!text|meta).*\.curly$/.test(scope))
    .map(([text, scope]) => `${text} ${scope.replace(/\.curly$/, '')}`);
const inside = (source, grammar = curly) => coloured(source, grammar).filter((one) => !one.includes(' punctuation.'));
const scopeOf = (text, source, grammar = curly) =>
  tokens(source, grammar)
    .find((one) => one.text === text)
    ?.scopes.at(-1);
const commented = (source) =>
  tokens(source)
    .filter(({ scopes }) => scopes.includes('comment.block.curly'))
    .map(({ text }) => text)
    .join('');

const REST = '<p class="after">{{later}}</p>';
function expectRestUnharmed(source, grammar = curly) {
  const alone = tokens(REST, grammar);
  expect(tokens(`${source}\n${REST}`, grammar).slice(-alone.length)).toEqual(alone);
}

const keyword = (text) => `${text} keyword.control`;
const method = (text) => `${text} entity.name.function`;
const identifier = (text) => `${text} variable.other.property`;
const attribute = (text) => `${text} entity.other.attribute-name`;
const view = (text) => `${text} entity.name.type.view`;
const block = (text) => `${text} entity.name.type.block`;

const TAGS = Object.entries({
  '{{word_count}}': [method('word_count')],
  '{{ größe }}': [method('größe')],
  '{{t.home.header}}': [method('t'), identifier('home.header')],
  '{{author:name}}': [method('author'), method('name')],
  '{{.}}': ['. variable.language'],
  '{{sidebar rows=3 user=@text}}': [
    method('sidebar'),
    attribute('rows'),
    '3 string.unquoted',
    attribute('user'),
    '@text string.unquoted',
  ],
  '{{#admin?}}': [keyword('#'), method('admin?')],
  '{{^locale.en?}}': [keyword('^'), method('locale'), identifier('en?')],
  '{{#@first?}}': [keyword('#'), '@first? variable.language'],
  '{{*comments}}': [keyword('*'), method('comments')],
  '{{@author}}': [keyword('@'), method('author')],
  '{{/author:admin?}}': [keyword('/'), method('author'), method('admin?')],
  '{{else}}': [keyword('else')],
  '{{else #editor?}}': [keyword('else #'), method('editor?')],
  '{{elsewhere}}': [method('elsewhere')],
  '{{yield}}': [keyword('yield')],
  '{{yields}}': [method('yields')],
  '{{yield.head once}}': [keyword('yield'), identifier('head'), 'once storage.modifier'],
  '{{> ./row post=@featured}}': [keyword('>'), view('./row'), attribute('post'), keyword('@'), method('featured')],
  '{{> row last=@@last?}}': [keyword('>'), view('row'), attribute('last'), keyword('@'), '@last? variable.language'],
  '{{< card item=@.}}': [keyword('<'), view('card'), attribute('item'), keyword('@'), '. variable.language'],
  '{{/ui/card}}': [keyword('/'), view('ui/card')],
  '{{$footer}}': [keyword('$'), block('footer')],
  '{{%list defer}}': [keyword('%'), block('list'), 'defer storage.modifier'],
  '{{{': ['{{{ constant.character.escape'],
  '{{=}}{{ count }}{{/=}}': [keyword('='), keyword('/=')],
});

/** A place for a tag, and a later word there with the scope that it must keep. */
const PLACES = [
  ['<p>§<b>x</b></p>', 'b', 'entity.name.tag.html'],
  ['<svg>§<path d="M0"/></svg>', 'path', 'entity.name.tag.html'],
  ['<!-- § --><b>', 'b', 'entity.name.tag.html'],
  ['<a href="/x/§" id="a">', 'id', 'entity.other.attribute-name.html'],
  ["<a title='§' id='a'>", 'id', 'entity.other.attribute-name.html'],
  ['<a style="color: §" id="a">', 'id', 'entity.other.attribute-name.html'],
  ['<a onclick="save(§)" id="a">', 'id', 'entity.other.attribute-name.html'],
  ['<input § id="a">', 'id', 'entity.other.attribute-name.html'],
  ['<option§ id="a">', 'option', 'entity.name.tag.html'],
  ['<input x-cloak§ id="a">', 'x-cloak', 'entity.other.attribute-name.html'],
  ['<input size=3§ id="a">', '3', 'string.unquoted.html'],
  ['<script>§; return 1;</script>', 'return', 'keyword.control.flow.js'],
  ['<script§>return 1;</script>', 'return', 'keyword.control.flow.js'],
  ['<script>const a = §; return 1;</script>', 'return', 'keyword.control.flow.js'],
  ['<script>go({ a: §, b: "c" }); return 1;</script>', 'return', 'keyword.control.flow.js'],
  ['<script>go("a §"); return 1;</script>', 'return', 'keyword.control.flow.js'],
  ['<script type="application/json">§</script><b>', 'b', 'entity.name.tag.html'],
  ['<style>§ a { top: 0 }</style>', 'top', 'support.type.property-name.css'],
  ['<style>a { color: §; top: 0 }</style>', 'top', 'support.type.property-name.css'],
  ['<style>a { background: url(/a/§); top: 0 }</style>', 'top', 'support.type.property-name.css'],
];
const placed = (tag, place) => place.split('§').join(tag);

describe('the grammar of Curly', () => {
  it.each(TAGS)('colours %s', (tag, expected) => {
    expect(inside(tag)).toEqual(expected);
  });

  it.each(PLACES)('colours every tag in %s, and keeps the colours around it', (place, word, scope) => {
    for (const [tag] of TAGS) {
      const source = placed(tag, place);
      expect([source, coloured(source), scopeOf(word, source)]).toEqual([source, coloured(tag), scope]);
      expectRestUnharmed(source);
    }
  });

  it.each(PLACES)('spares the rest of the file for a half-typed tag in %s', (place) => {
    for (const tag of ['{{', '{{#', '{{ti', '{{t.', '{{> ui/', '{{< card a=', '{{< card a=@', '{{else ', '{{%a de'])
      expectRestUnharmed(placed(tag, place));
  });

  it.each(['{{title}', '{{link a="b', '{{link a="b}}', '<a href="{{link a=">', '<a title="{{=}}">', '{{ti\nprose'])(
    'recovers from %j',
    (source) => expectRestUnharmed(source),
  );

  it('marks the braces', () => {
    expect(coloured('{{a}}')).toEqual([
      '{{ punctuation.section.embedded.begin',
      method('a'),
      '}} punctuation.section.embedded.end',
    ]);
  });

  it("keeps a tag's quotes and brackets from the attribute around it", () => {
    const source = '<a title="{{t text="a > b"}} more">';
    expect(scopeOf('"a > b"', source)).toBe('string.quoted.curly');
    expect(scopeOf(' more', source)).toBe('string.quoted.double.html');
  });

  it('follows a tag over several lines', () => {
    const source = '{{> card\n  size=small\n}}';
    expect(inside(source)).toEqual([keyword('>'), view('card'), attribute('size'), 'small string.unquoted']);
    expect(scopeOf('}}', source)).toBe('punctuation.section.embedded.end.curly');
  });

  it.each(['{{! <b>\nnote }}', '{{! {{old}}', '{{!-- {{old}}\n<b> --}}', '{{!-- no dashes }}', '{{!--}}'])(
    'ends the comment %j where the compiler does',
    (comment) => {
      expect(commented(`a ${comment} b }}`)).toBe(comment.replace('\n', ''));
      expectRestUnharmed(comment);
    },
  );

  it('stops an unclosed comment at the next one', () => expectRestUnharmed('{{!-- {{old}}\n{{! next }}'));

  it('colours the HTML of a static passage, and none of its braces', () => {
    const source = '{{=}}\n<b title="{{ a }}">{{ b }}</b>\n{{/=}}';
    expect(inside(source)).toEqual([keyword('='), keyword('/=')]);
    expect(scopeOf('title', source)).toBe('entity.other.attribute-name.html');
  });
});

describe('the grammar of Mustache', () => {
  it.each(
    Object.entries({
      '{{{body}}}': [method('body')],
      '{{& body}}': [keyword('&'), method('body')],
      '{{#post.tags}}': [keyword('#'), method('post'), identifier('tags')],
      '{{else}}': [method('else')],
      '{{<base}}': [keyword('<'), view('base')],
      '{{>*kind}}': [keyword('>*'), method('kind')],
      '{{$label}}': [keyword('$'), block('label')],
      '{{=<% %>=}}': [keyword('=<% %>=')],
    }),
  )('colours %s in every place', (tag, expected) => {
    for (const [place] of PLACES) {
      const source = placed(tag, place);
      expect([source, inside(source, mustache)]).toEqual([source, expected]);
      expectRestUnharmed(source, mustache);
    }
  });

  it('colours the value of an attribute whose name is a tag', () => {
    const source = `<a data-{{key}}="a > b" {{other}}='c'>`;
    expect(scopeOf('a > b', source, mustache)).toBe('string.quoted.double.html');
    expect(scopeOf('c', source, mustache)).toBe('string.quoted.single.html');
    expectRestUnharmed(source, mustache);
  });
});

it('contributes each grammar under the name that it is written to', () => {
  const { contributes } = JSON.parse(readFileSync(path.join(__dirname, '../../editors/vscode/package.json'), 'utf8'));
  expect(contributes.grammars).toMatchObject(
    GRAMMARS.map(({ scopeName }) => ({ scopeName, path: `./dist/${scopeName}.json` })),
  );
});
