import { attributes, compile, html } from 'express-curly';
import { engineWith, outputOf, project } from '../../support/project';
import { later, render, showing } from '../../support/render';

test.each([
  ['{{$title}}{{yield.name}}!{{/title}}{{$name}}N{{/name}}', 'N!'],
  ['{{$title}}a{{yield.title}}{{/title}}', 'a'],
  ['{{$title}}t{{yield.name}}{{/title}}{{$name}}n{{yield.title}}{{/name}}', 'tn'],
])('a fill may yield a block: %s', async (page, expected) => {
  expect(await engineWith({ page, 'layouts/application': '{{yield.title}}' }).render('page')).toBe(expected);
});

test.each([
  ['a list', () => ['a', '&', 1]],
  ['a promise', () => later('a&1')],
  ['a list of promises', () => [later('a'), '&1']],
  ['a live value', (context) => context.live('v')],
])('%s given to contentFor stays text', async (_kind, content) => {
  const page = showing({
    setup() {
      this.contentFor('v', content(this.context));
    },
  });
  const views = { page: '', 'layouts/application': '{{yield.v}}<script>v = {{yield.v}}</script>' };
  expect(await engineWith(views, { page }).render('page', { v: 'a&1' })).toBe(
    'a&amp;1<script>v = "a\\u00261"</script>',
  );
});

test('rendered JSON views in a list make an array, and blocks follow each other', async () => {
  const item = compile('{"n": 1}', { format: 'json' });
  const values = {
    list() {
      return [this.render(item), later(this.render(item)), 'x'];
    },
    each: (block) => later([block(1), block(2)]),
  };
  const text = await compile('[{{list}}, [{{@each}}{{.}},{{/each}}0]]', showing(values), { format: 'json' }).render();
  expect(JSON.parse(text)).toEqual([
    [{ n: 1 }, { n: 1 }, 'x'],
    [1, 2, 0],
  ]);
});

test('a view that has yet to be loaded keeps its format', () => {
  const app = project({
    'views/part.json.curly': '{"n": {{n}}}',
    'presenters/part.mjs': `import { Presenter } from 'express-curly'; export default class extends Presenter { n() { return 1; } }`,
    'views/page.curly': '{{script}}',
    'presenters/page.mjs': `import { Presenter, html } from 'express-curly';
      export default class extends Presenter { script() { return html\`<script>v = \${this.render('part' + '.json')}</script>\`; } }`,
  }).link();
  expect(outputOf(app.cli(['render', 'page'])).trim()).toBe('<script>v = {"n": 1}</script>');
});

test('Html in a class list is escaped once', () => {
  expect(String(attributes({ class: ['a&', html`${'b&'}`] }))).toBe('class="a&amp; b&amp;"');
});

test('the text of a block in a URL holds nothing but the URL', () => {
  const values = { base: 'a', wrap: (block) => JSON.stringify(String(block('b'))).length };
  expect(render('<a href="{{base}}{{@wrap}}{{.}}{{/wrap}}">', values)).toBe('<a href="a3">');
});

test('no promise is left unhandled by a value that is only tested, or is refused', () => {
  const script = `
    const { Presenter, attributes, compile, html, tag } = require('express-curly');
    const failing = () => Promise.reject(new Error('late'));
    const cases = [
      ['{{#v?}}x{{/v?}}', () => [failing()]],
      ['{{v}}', () => ({ a: failing() })],
      ['{{v}}', () => [{}, [failing()]]],
      ['<script>{{v}}</script>', () => ({ a: failing(), b: [failing()] })],
      ['{{v}}', () => html\`\${{}}\${failing()}\`],
      ['{{v}}', () => tag('a b', { id: failing() }, failing())],
      ['{{v}}', () => attributes({ 'a b': 1, id: failing() })],
    ];
    const outcomes = cases.map(([source, v]) => compile(source, class extends Presenter { v() { return v(); } }).render().catch((error) => error.code));
    Promise.all(outcomes).then((all) => setTimeout(() => console.log([...new Set(all)].join())));`;
  expect(outputOf(project().link().node(['-e', script])).trim()).toBe('x,invalid-value');
});

test.each([
  ['async tests', 'render', '{{#more?}}{{> tree}}{{> tree}}{{/more?}}', 'async more() { return true; }'],
  ['async tests', 'data', '{{#more?}}{{> tree}}{{> tree}}{{/more?}}', 'async more() { return true; }'],
  ['this.render', 'render', '{{kids}}', "async kids() { await 0; return [this.render('tree'), this.render('tree')]; }"],
  ['an async store', 'render', '{{> tree}}{{> tree}}', 'cacheKey() { return ++count; }'],
])('a view that includes itself twice through %s stops %s in a process of 512 MB', (_how, method, tree, members) => {
  const script = `
    const { Presenter, createCurly } = require('express-curly');
    let count = 0;
    const tree = class extends Presenter { ${members} };
    const cache = { async get() {}, set() {} };
    createCurly({ presenters: { tree }, cache }).${method}('tree').catch((error) => console.log(error.code));`;
  const app = project({ 'views/tree.curly': tree }).link();
  expect(outputOf(app.node(['--max-old-space-size=512', '-e', script])).trim()).toBe('limit-render-depth');
});
