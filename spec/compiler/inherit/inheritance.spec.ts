import { memoryStore, Presenter, compile, validate } from 'express-curly';
import { View } from '../../../lib/compiler/view';
import { engineWith, project } from '../../support/project';
import { later, showing } from '../../support/render';

const syntax = 'mustache';
const plain = (source, partials, data = {}, options = {}) =>
  compile(source, { syntax, partials, ...options }).renderSync(data);
const faultsOf = (source, partials, options = {}) => validate(source, { syntax, partials, ...options });
const child = (content, parent = 'base') => `{{<${parent}}}{{$x}}${content}{{/x}}{{/${parent}}}`;

describe('inheritance', () => {
  test.each([
    ['<p>@</p>', '<p>javascript:&quot;&lt;</p>'],
    ['<a href="@">', '<a href="about:invalid">'],
    ['<a href="/?q=@">', '<a href="/?q=javascript%3A%22%3C">'],
  ])('an override is escaped for its block in %s', (base, page) => {
    const partials = { base: base.replace('@', () => '{{$x}}{{/x}}') };
    expect(plain(child('{{a}}'), partials, { a: 'javascript:"<' }, { onWarning() {} })).toBe(page);
  });

  test.each([
    ['{{$ref}}\n', '1\n'],
    ['{{#ref}}{{$ref}}{{/ref}}', '1'],
    ['{{$x}}{{$ref}}{{/x}}', '1'],
    ['{{#ref}}{{$ref}}block{{/ref}}{{/ref}}', 'block'],
  ])('in %j, only a tag that is closed is a block', (source, page) =>
    expect(plain(source, {}, { $ref: 1, ref: true })).toBe(page),
  );

  test('a parent inside an override takes overrides of its own', () =>
    expect(plain(child(child('in')), { base: '[{{$x}}{{/x}}]' })).toBe('[[in]]'));

  test('overrides reach the partials of a parent, also those that recur', () => {
    const partials = { base: '{{>node}}', node: '{{$x}}{{/x}}({{#kids}}{{>node}}{{/kids}})' };
    const data = { n: 1, kids: [{ n: 2, kids: [{ n: 3, kids: [] }] }] };
    expect(plain(child('{{n}}'), partials, data)).toBe('1(2(3()))');
  });

  test('overrides reach the text of a section function', () => {
    const bold = () => (text, render) => `<b>${render(text)}</b>`;
    expect(plain(child('mine'), { base: '{{#bold}}{{$x}}no{{/x}}{{/bold}}' }, { bold })).toBe('<b>mine</b>');
  });

  test('a child that is included with indentation hands it to its parent', () => {
    const partials = { child: child('\nb\nc\n'), base: 'a\n  {{$x}}\n  {{/x}}\n' };
    expect(plain(' {{>child}}\n', partials)).toBe(' a\n   b\n   c\n');
  });

  test('a fault is shown in the file that has it', () => {
    const partials = { base: '\n\n<a id={{a}}>{{$x}}{{/x}}' };
    expect(faultsOf(child(''), partials)).toMatchObject([{ code: 'unsafe-place', file: 'base', line: 3 }]);
    expect(faultsOf(`\n${child('{{a}}')}`, { base: '<a id={{$x}}{{/x}}>' })).toMatchObject([
      { file: 'template', line: 2 },
    ]);
    expect(() => plain(child(''), { base: '\n{{a}}' }, { a: {} })).toThrow(/^base:2:3/);
  });

  test.each([
    [{ base: child('') }, 'base → base'],
    [{ base: '{{<other}}{{/other}}', other: '{{<base}}{{/base}}' }, 'base → other → base'],
  ])('a parent that extends itself is refused', (partials, circle) =>
    expect(() => plain(child(''), partials)).toThrow(`extends itself without end: ${circle}.`),
  );

  test('parents that multiply each other meet the limits', () => {
    const twice = (next) => `{{<p${next}}}{{/p${next}}}`.repeat(2);
    const partials = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`p${n}`, twice(n + 1)]));
    expect(faultsOf(twice(0), partials, { untrusted: true })).toMatchObject([{ code: 'limit-tags' }]);
    const tags = [...'abcdefghijkl'].map((name) => `{{#on}}{{<base}}{{$${name}}}{{/${name}}}{{/base}}{{/on}}`);
    expect(faultsOf('{{>base}}', { base: tags.join('') }).map(({ code }) => code)).toContain('limit-tags');
  });

  test('an untrusted template cannot put its text into a template that was compiled apart', () => {
    const base = compile('{{$x}}{{/x}}', showing({ secret: 1 }), { syntax });
    expect(() => plain(child('{{secret}}'), { base }, {}, { untrusted: true })).toThrow('cannot be a parent here');
  });

  test('a parent sees the presenter of its child, and curly check proves its names', async () => {
    const templates = { 'page.mustache': child('{{a}}'), 'base.mustache': '{{b}}{{$x}}{{/x}}' };
    const curly = engineWith(templates, { page: showing({ a: 1, b: later(2) }) });
    expect(await curly.render('page')).toBe('21');
    expect(await curly.data('page')).toEqual({ a: 1, b: 2 });
    expect(await curly.check()).toEqual([]);
    expect(await engineWith(templates, { page: showing({ a: 1 }) }).check()).toMatchObject([
      { code: 'unknown-reference', file: expect.stringContaining('base.mustache') },
    ]);
  });

  test('a parent with a presenter keeps it for its own text', async () => {
    const templates = { 'page.mustache': child('{{title}}'), 'base.mustache': '{{title}}: {{$x}}{{/x}}' };
    const curly = engineWith(templates, { page: showing({ title: 'Page' }), base: showing({ title: 'Site' }) });
    expect(await curly.render('page')).toBe('Site: Page');
    expect(await curly.check()).toEqual([]);
  });

  test('markup is balanced across a child and its parent', async () => {
    const check = (content) =>
      engineWith({ 'page.mustache': `\n${child(content)}`, 'base.mustache': '<div>{{$x}}{{/x}}' }).check();
    expect(await check('</div>')).toEqual([]);
    expect(await check('')).toMatchObject([
      { code: 'unbalanced-markup', file: expect.stringContaining('base.mustache'), line: 1 },
    ]);
  });

  test('a Curly view is no parent', () =>
    expect(engineWith({ 'page.mustache': child(''), base: '' }).render('page')).rejects.toThrow(
      'no Mustache template',
    ));
});

describe('dynamic names', () => {
  const chooser = (name) => ({ page: showing({ name, a: 1 }) });
  const templates = { 'page.mustache': '{{>*name}}', 'cards/one.mustache': '<b>{{a}}</b>', plain: 'Curly' };

  test('choose any view, and may be waited for', async () => {
    const curly = engineWith(templates, chooser(later('cards/one')));
    expect(await curly.render('page')).toBe('<b>1</b>');
    expect(await curly.data('page')).toEqual({ name: 'cards/one', a: 1 });
    expect(await curly.check()).toEqual([]);
    expect(await engineWith(templates, chooser('plain')).render('page')).toBe('Curly');
    expect(await engineWith(templates, chooser(null)).render('page')).toBe('');
  });

  test.each([
    ['../secret', 'invalid-view-name'],
    ['cards/../../secret', 'invalid-view-name'],
    [['plain'], 'invalid-view-name'],
    ['absent', 'missing-partial'],
    ['page', 'limit-render-depth'],
  ])('%j is refused', (name, code) => {
    const curly = engineWith({ ...templates, '../secret.mustache': 'secret' }, chooser(name));
    return expect(curly.render('page')).rejects.toMatchObject({ code });
  });

  test.each(['constructor', '__proto__', 'template'])('%s is none of the given partials', (name) =>
    expect(plain('{{>*name}}', {}, { name }, { untrusted: true })).toBe(''),
  );

  test('choose a parent', () => {
    const partials = { one: '<a title="{{$x}}{{/x}}">', two: '<script>f({{$x}}{{/x}})</script>' };
    const template = compile(child('{{a}}', '*name'), { syntax, partials });
    expect(template.renderSync({ name: 'one', a: '"' })).toBe('<a title="&quot;">');
    expect(template.renderSync({ name: 'two', a: 'b' })).toBe('<script>f("b")</script>');
  });

  test('stand only where a partial can, and choose none that ends inside a tag', () => {
    expect(faultsOf('<script>{{>*name}}</script>', {})).toMatchObject([{ code: 'unsafe-place' }]);
    expect(() => plain('{{>*name}}{{a}}>', { open: '<a ' }, { name: 'open' })).toThrow('unsafe-place');
  });

  test('compile each parent once, however its name is spelled', async () => {
    const compiled = jest.spyOn(View.prototype, 'program');
    const curly = engineWith(
      { 'page.mustache': child('!', '*name'), 'base.mustache': '{{$x}}{{/x}}' },
      {},
      { mustache: { locals: true } },
    );
    for (let n = 0; n < 20; n++) expect(await curly.render('page', { name: `${'./'.repeat(n)}base` })).toBe('!');
    expect(compiled).toHaveBeenCalledTimes(2);
    compiled.mockRestore();
  });

  test('count against the limits', () => {
    const partials = { loop: '{{#l}}{{>*name}}{{/l}}' };
    expect(() => plain('{{>*name}}', partials, { name: 'loop', l: [1, 2] }, { limits: { steps: 50 } })).toThrow(
      'limit-steps',
    );
  });
});

test.each([child('!'), child('!', '*name'), '{{>*name}}'])('an edit to what %s leads to is a miss', async (source) => {
  let runs = 0;
  class Page extends Presenter {
    cacheKey() {
      return 'page';
    }
    name() {
      return 'base';
    }
    run() {
      return ++runs;
    }
  }
  const files = project({ 'views/page.mustache': source, 'views/base.mustache': 'old {{run}}{{$x}}!{{/x}}' });
  const curly = files.curly({ presenters: { page: Page }, cache: memoryStore(), reload: true });
  expect([await curly.render('page'), await curly.render('page')]).toEqual(['old 1!', 'old 1!']);
  files.write({ 'views/base.mustache': 'newer {{run}}{{$x}}!{{/x}}' });
  expect(await curly.render('page')).toBe('newer 2!');
});

describe('words that Mustache does not have', () => {
  test('{{yield}} prints a key of the data where there is no content', () =>
    expect(plain('{{#bonds}}{{yield}} {{{yield}}}{{/bonds}}', {}, { bonds: [{ yield: '<i>' }] })).toBe(
      '&lt;i&gt; <i>',
    ));

  test('a layout prints its view whatever the locals are called, and warns', async () => {
    const onWarning = jest.fn();
    const templates = { 'page.mustache': 'page', 'layouts/application.mustache': '{{{yield}}}' };
    const curly = engineWith(templates, {}, { mustache: { locals: true }, onWarning });
    expect(await curly.render('page', { yield: 'local' })).toBe('page');
    expect(onWarning).toHaveBeenCalledTimes(1);
  });

  test('a section over such a key warns', () => {
    const onWarning = jest.fn();
    plain('{{#yield}}a{{/yield}}', {}, { yield: 1 }, { onWarning });
    expect(onWarning.mock.calls).toMatchObject([[{ message: expect.stringContaining('a key `yield`') }]]);
  });

  test('{{else}} prints nothing, and is warned of', () => {
    const source = '{{#on}}a{{else}}b{{/on}}';
    expect(plain(source, {}, { on: true })).toBe('ab');
    expect(faultsOf(source, {})).toMatchObject([
      { severity: 'warning', hint: expect.stringContaining('{{/on}}{{^on}}') },
    ]);
  });

  test('U+FEFF is no indentation', () => {
    expect(plain('  {{>p}}\n', { p: 'a\uFEFFb\n\uFEFF{{#on}}\nc{{/on}}' }, { on: true })).toBe(
      '  a\uFEFFb\n  \uFEFF\n  c',
    );
    expect(plain('  {{>p}}\n', { p: '{{a}}' }, { a: 'a\uFEFFb' })).toBe('  a\uFEFFb');
  });
});
