import { NEWER_NODES } from '../support/nodes';
import { TSX, outputOf, project } from '../support/project';

const LEGACY = `
  export const loud = (_, key, descriptor) => { const { value } = descriptor; descriptor.value = function () { return value.call(this) + '!'; }; };
  export const bound = (_, key, { value }) => ({ get() { return value.bind(this); } });
  export const anyArguments = (...args) => loud(...args);
  export const loudGetter = (_, key, { get }) => ({ get() { return get.call(this) + '!'; } });
  export const loudField = (prototype, key) => { Object.defineProperty(prototype, key, { set(text) { this.said = text + '!'; } }); };
  export const names = [];
  export const listed = (_, key) => { names.push(key.toLowerCase()); };
  export const parameter = (_, key, index) => { names.push(key + index); };`;
const legacy = (members) => `import { Presenter } from 'express-curly';
  import { loud, bound, anyArguments, loudGetter, loudField, names, listed, parameter } from '../legacy';
  export default class Page extends Presenter { ${members} }`;
const standard = (decorator, more = '') => `import { Presenter } from 'express-curly'; const loud = ${decorator};
  export default class extends Presenter { @loud value() { return 'a'; } }
  ${more}`;

/** Each of these prints `a!`. */
const LEGACY_MEMBERS = {
  wrapper: "@loud value() { return 'a'; }",
  stacked: "@bound @loud value() { return 'a'; }",
  rest: "@anyArguments value() { return 'a'; }",
  getter: "@loudGetter get value() { return 'a'; }",
  field: "@loudField text: string = 'a'; value() { return this.said; }",
  bare: "@listed bare!: string; value() { return names.includes('bare') && 'a!'; }",
  key: "@listed key() {} value() { return names.includes('key') && 'a!'; }",
  parameter: "a(@parameter one) {} value() { return names.includes('a0') && 'a!'; }",
};
const LEGACY_PAGES = Object.fromEntries(Object.entries(LEGACY_MEMBERS).map(([name, one]) => [name, legacy(one)]));
const STANDARD_PAGES = {
  wrapper: standard("(method) => function () { return method.call(this) + '!'; }"),
  kind: standard("(method, context) => { if (context.kind === 'method') return () => 'a!'; }"),
  initializer: standard(
    "(_, { name, addInitializer }) => { addInitializer(function () { this[name] = () => 'a!'; }); }",
  ),
  helper: standard("(method, context) => ((_, { kind }) => () => (kind === 'method' ? 'a!' : ''))(method, context)"),
};
const each = (pages, result) => Object.fromEntries(Object.keys(pages).map((name) => [name, result]));

/** Renders all the presenters in one process. */
function run(pages, { type = 'commonjs', options = {}, packages = [], node = process.execPath, args = [], head = '' }) {
  const site = project({
    'package.json': JSON.stringify({ type }),
    'tsconfig.json': '{ "extends": "./base.json" /* shared */ }',
    'base.json': JSON.stringify({ compilerOptions: { target: 'es2020', ...options } }),
    'legacy.ts': LEGACY,
    'run.cjs': `${head} const curly = require('express-curly').createCurly();
      const render = async (name) => [name, await curly.render(name).catch((error) => error.message)];
      Promise.all(${JSON.stringify(Object.keys(pages))}.map(render))
        .then((all) => console.log(JSON.stringify({ pages: Object.fromEntries(all), metadata: typeof Reflect.metadata, seen: globalThis.seen })));`,
  }).link(...packages);
  for (const [name, source] of Object.entries(pages))
    site.write({ [`presenters/${name}.ts`]: source, [`views/${name}.curly`]: '{{value}}' });
  const result = site.run(node, [...args, 'run.cjs']);
  return { ...JSON.parse(outputOf(result)), warnings: result.stderr.match(/CurlyModuleWarning.*/g) ?? [] };
}

const options = { experimentalDecorators: true };
const packages = ['typescript'];

for (const { name, node, describe: describeNode } of [
  { name: 'this Node', node: process.execPath, describe },
  ...NEWER_NODES,
]) {
  describeNode.each(['module', 'commonjs'])(`with no loader, on ${name}, under the type %s`, (type) => {
    test('legacy decorators work where tsconfig.json asks for them, and leave no global behind', () => {
      const result = run(LEGACY_PAGES, { node, type, options });
      expect(result).toEqual({ pages: each(LEGACY_PAGES, 'a!'), metadata: 'undefined', warnings: [] });
    });

    test('without that option, each file gets the kind that its decorators show', () => {
      const pages = { ...LEGACY_PAGES, standard: STANDARD_PAGES.kind };
      const result = run(pages, { node, type, packages });
      expect(result.pages).toEqual(each(pages, 'a!'));
      expect(result.warnings).toContainEqual(expect.stringMatching(/wrapper\.ts .*experimentalDecorators/));
      expect(result.warnings.join()).not.toContain('standard.ts');
    });
  });
}

test('tsx gives those legacy decorators the same meaning', () => {
  expect(run(LEGACY_PAGES, { options, args: [TSX] }).pages).toEqual(each(LEGACY_PAGES, 'a!'));
});

test('Reflect.metadata is told of types where the app has it', () => {
  const head = 'globalThis.seen = []; Reflect.metadata = (name) => (_, key) => { seen.push(`${name} ${key}`); };';
  const { pages, seen } = run(LEGACY_PAGES, { options, head });
  expect(pages).toEqual(each(LEGACY_PAGES, 'a!'));
  expect(seen).toEqual(expect.arrayContaining(['design:paramtypes value', 'design:type text']));
});

test("standard decorators are applied by the project's TypeScript", () => {
  expect(run(STANDARD_PAGES, { packages })).toMatchObject({ pages: each(STANDARD_PAGES, 'a!'), warnings: [] });
});

test('without TypeScript or the option, legacy decorators work and standard ones are refused', () => {
  expect(run(LEGACY_PAGES, {})).toMatchObject({ pages: each(LEGACY_PAGES, 'a!'), warnings: [] });
  const refusal = expect.stringMatching(/standard decorators[^]*Install typescript[^]*experimentalDecorators/);
  expect(run(STANDARD_PAGES, {}).pages).toEqual(each(STANDARD_PAGES, refusal));
});

test('a file that fails to load is blamed at a line that it has', () => {
  const pages = {
    late: standard('(method) => method', "throw new Error('late');"),
    own: standard("() => { throw new Error('own'); }"),
    mixed: legacy('@loud a() {} @((method, context) => context.addInitializer(() => {})) value() {}'),
  };
  expect(run(pages, { packages }).pages).toEqual({
    late: expect.stringMatching(/^presenters\/late\.ts:3:1 [^]*late/),
    own: expect.stringMatching(/^presenters\/own\.ts:1:1 [^]*own/),
    mixed: expect.stringMatching(/^presenters\/mixed\.ts:1:1 [^]*one kind in a file[^]*experimentalDecorators/),
  });
});
