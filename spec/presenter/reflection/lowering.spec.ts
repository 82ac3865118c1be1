import { buildSync, transformSync } from 'esbuild';
import { Presenter, compile } from 'express-curly';
import { cpSync } from 'node:fs';
import ts from 'typescript';
import { LEGACY, PAGE, STANDARD, presenterWith, renderCompiled } from '../../support/compiled-presenter';
import { ROOT, engineWith, outputOf, presenterSource, project } from '../../support/project';

const tsc = (source, target, experimentalDecorators = false) =>
  ts.transpile(source, { target, module: ts.ModuleKind.CommonJS, experimentalDecorators });
const esbuild = (source, target, experimentalDecorators = false) =>
  transformSync(source, {
    loader: 'ts',
    format: 'cjs',
    target,
    tsconfigRaw: { compilerOptions: { experimentalDecorators } },
  }).code;

describe.each(Object.entries({ tsc, esbuild }))('compiled by %s', (_, build) => {
  test.each(['es2016', 'es2021', 'es2022'])('for %s, a presenter means the same under any decorator', (target) => {
    for (const decorators of [undefined, LEGACY, STANDARD]) {
      const code = build(presenterWith(decorators), target, decorators === LEGACY);
      expect(renderCompiled(project().link(), code).page).toBe(PAGE);
    }
  });

  test('the key follows a #method and a constant, and not the folder', () => {
    const keysOf = (source) => renderCompiled(project().link(), build(source, 'es2021')).keys;
    const source = presenterWith();
    const keys = keysOf(source);
    expect(keys).toHaveLength(1);
    expect(keysOf(source)).toEqual(keys);
    expect(keysOf(source.replace("'old'", "'new'"))).not.toEqual(keys);
    expect(keysOf(source.replace("'one'", "'two'"))).not.toEqual(keys);
  });
});

test('a bundle has the same keys wherever it is put', () => {
  const site = project({
    'views/page.curly': '{{word}}',
    'page.js': presenterSource("word() { return 'hi'; } cacheKey() { return 1; }"),
    'main.js': `const cache = new Map();
      require('express-curly').createCurly({ cache, presenters: { page: require('./page') } }).render('page')
        .then((page) => setImmediate(() => console.log(page, cache.size, ...cache.keys())));`,
  }).link();
  const options = { bundle: true, platform: 'node', external: ['jiti'], logLevel: 'silent' };
  buildSync({ ...(options as object), entryPoints: [site.at('main.js')], outfile: site.at('a/out.js') });
  cpSync(site.at('a'), site.at('b/c'), { recursive: true });
  const output = outputOf(site.node(['a/out.js']));
  expect(output).toMatch(/^hi 1 /);
  expect(outputOf(site.node(['b/c/out.js']))).toBe(output);
});

describe('a getter', () => {
  class Page extends Presenter {
    get onDelete() {
      return () => false;
    }
  }
  Object.defineProperties(Page.prototype, { echo: { get: () => (word) => word }, plain: { get: () => 'text' } });
  const render = (source) => engineWith({ page: source }, { page: Page }, { onWarning() {} }).render('page');

  test('that the class does not write has its function called', async () =>
    expect(await render('{{echo.hi}} {{plain}}')).toBe('hi text'));

  test('that the class writes gives a callback as it is', async () =>
    expect(await render('{{#on_delete?}}button{{/on_delete?}}')).toBe('button'));

  test('that gives none takes no identifier', () =>
    expect(render('{{plain.hi}}')).rejects.toThrow('takes no arguments'));
});

test('a wrapper with parameters of its own is taken at its word', async () => {
  class Page extends Presenter {
    greet(user) {
      return user;
    }
  }
  const { greet } = Page.prototype;
  Page.prototype.greet = () => greet('Ann');
  expect(await engineWith({ page: '{{greet}}' }, { page: Page }).render('page')).toBe('Ann');
});

test('parameters that a compiler has made unreadable get a hint at the build target', async () => {
  class Page extends Presenter {}
  Object.assign(Page.prototype, { field: new Function('_x', 'return this._field.apply(this, arguments)') });
  await expect(engineWith({ page: '{{field size=1}}' }, { page: Page }).render('page')).rejects.toThrow('build target');
});

test('Html of another copy of the package is named as that', async () => {
  const other = require(`${ROOT}/dist`);
  const render = async () => compile('{{a}}', { syntax: 'mustache' }).render({ a: other.html`<b></b>` });
  await expect(render()).rejects.toThrow('another copy of express-curly');
});
