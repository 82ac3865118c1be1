// Run as a process with a capped heap: compiles and renders one large template, and prints how that ended.
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const path = require('node:path');

const TAGS = 30_000;
const BYTES = 3_900_000;
const filled = (unit) => unit.repeat(BYTES / Buffer.byteLength(unit));
/** As many copies as the limit allows of a unit that has `tags` tags, with text at each `~` up to the full size. */
function most(unit, tags) {
  const count = Math.floor((TAGS - 300) / tags);
  const room = (BYTES / count - unit.length) / (unit.split('~').length - 1);
  return unit.replaceAll('~', `€${'x'.repeat(Math.max(0, room - 3))}`).repeat(count);
}
const nested = (open, body, close) => open.repeat(120) + body + close.repeat(120);
const attributes = Array.from({ length: 100 }, (_, n) => n.toString(36)).join(' ');

/** For each syntax and case: how it ends, the page, and its partial. */
const CASES = {
  curly: {
    'small tags': ['limit-tags', () => filled('<p class="{{a}}">hi {{a}}</p>')],
    'literal braces': ['limit-tags', () => filled('{{{a')],
    'one long shorthand': ['limit-tags', () => `{{${filled('a:')}a}}`],
    'one tag of attributes': ['limit-tags', () => `{{a ${filled('a=1 ')}}}`],
    'one long name': ['unknown-reference', () => `{{${filled('a')}}}`],
    'static links': ['rendered', () => filled('<a href="">')],
    'empty lines': ['rendered', () => `${filled('\n')}{{a}}`],
    values: ['rendered', () => most('~{{a}}', 1)],
    URLs: ['rendered', () => most('<a href="{{a}}x~">', 1)],
    conditionals: ['rendered', () => most('~{{#a?}}~{{/a?}}', 2)],
    loops: ['rendered', () => most('~{{*items}}~{{/items}}', 2)],
    shorthands: ['rendered', () => most('~{{box:box:box:a}}', 4)],
    partials: ['rendered', () => most('~{{> part}}', 1), 'x{{#a?}}y{{/a?}}'.repeat(7)],
    'deep conditionals': ['rendered', () => nested('{{#a?}}', most('~{{a}}', 1), '{{/a?}}')],
    'deep conditionals that wait': ['rendered', () => nested('{{#late?}}', most('~{{a}}', 1), '{{/late?}}')],
    'copies of a static partial': ['limit-source-bytes', () => '<p title="{{> text}}">'.repeat(5000), filled('x')],
    faults: ['unknown-reference', () => most('~{{nope}}', 1)],
  },
  mustache: {
    'small tags': ['limit-tags', () => filled('<p class="{{a}}">hi {{a}}</p>')],
    text: ['rendered', () => filled('a b\n')],
    'white space': ['rendered', () => `${filled(' ')}{{a}}`],
    'one long line before a partial': ['rendered', () => `${filled('a ')}{{> part}}`, 'x'],
    values: ['rendered', () => most('~{{a}}', 1)],
    sections: ['rendered', () => most('~{{#items}}~{{/items}}', 2)],
    'deep sections': ['rendered', () => nested('{{#a}}', most('~{{a}}', 1), '{{/a}}')],
    'lines of an indented partial': ['limit-tags', () => '  {{> part}}', filled('a\n')],
  },
  natural: {
    'small tags': ['limit-tags', () => filled('<p data-curly="a">hi</p>')],
    'small elements': ['rendered', () => filled('<i></i>')],
    'one word': ['rendered', () => filled('€') + '<br>'],
    'one comment': ['rendered', () => `<!--${filled('x')}-->`],
    'one attribute': ['rendered', () => `<br title="${filled('=')}" data-curly-id="a"/>`],
    'words in a table': ['rendered', () => `<table>${filled('a ')}</table>`],
    'plain attributes': ['rendered', () => filled(`<br data-curly-id="a" ${attributes}>`)],
    'elements left open': [
      'limit-nesting',
      () => `<p>${Array.from({ length: 400 }, (_, n) => `<b id=${n}>`).join('')}${filled('<p>x')}`,
    ],
    setters: ['rendered', () => most('<a title="~" data-curly-href="a"></a>', 1)],
    loops: ['rendered', () => most('~<p data-curly-each="items">~</p>', 1)],
  },
};

async function run(syntax, name, options) {
  const { Presenter, createCurly } = require('../..');
  class Page extends Presenter {
    static nested = { box: Page };
    a() {
      return 'a';
    }
    late() {
      return Promise.resolve(true);
    }
    items() {
      return [1];
    }
    box() {
      return 1;
    }
  }
  const [, page, partial = ''] = CASES[syntax][name];
  const views = mkdtempSync(path.join(tmpdir(), 'curly-'));
  const extension = { curly: 'curly', mustache: 'mustache', natural: 'curly.html' }[syntax];
  try {
    for (const [view, source] of Object.entries({ page: page(), part: partial, text: partial }))
      writeFileSync(path.join(views, `${view}.${extension}`), source);
    const presenters = { page: Page, ...(syntax === 'curly' && { part: Page }) };
    await createCurly({ views, presenters, ...options }).render('page');
    return 'rendered';
  } catch (error) {
    return error.code ?? error.stack;
  } finally {
    rmSync(views, { recursive: true });
  }
}

module.exports = { CASES };
if (require.main === module)
  run(process.argv[2], process.argv[3], JSON.parse(process.argv[4] ?? '{}')).then(console.log);
