import { NEWER_NODES } from '../support/nodes';
import { TSC, outputOf, project } from '../support/project';

const STORE = 'globalThis.runs = (globalThis.runs ?? 0) + 1; export const store: { n: number } = { n: 0 };';
const page = (head, body = 'return 1;', members = '') => `import { Presenter } from 'express-curly'; ${head}
  export default class extends Presenter.presents('given') { ${members} value() { ${body} } }`;
const siteWith = (type, files) =>
  project({
    'package.json': JSON.stringify({ type }),
    'views/page.curly': '{{value}}',
    'store.ts': STORE,
    'run.cjs':
      "require('express-curly').createCurly().render('page', { given: 'given' }).then(console.log, (error) => console.log(error.message));",
    ...files,
  }).link();
const tsconfig = (compilerOptions) => JSON.stringify({ compilerOptions });
const warningsIn = ({ stderr }) => stderr.match(/CurlyModuleWarning.*/g) ?? [];

for (const { name, node, describe } of NEWER_NODES) {
  describe.each(['module', undefined])(`${name} runs a TypeScript app whose package has the type %s`, (type) => {
    const run = (presenters, head = '') => {
      const names = Object.keys(presenters);
      const site = siteWith(type, {
        ...Object.fromEntries(names.map((name) => [`presenters/${name}.ts`, presenters[name]])),
        ...Object.fromEntries(names.map((name) => [`views/${name}.curly`, '{{value}}'])),
        'base.ts': "export { store } from './store.ts';",
        'kinds.ts': "import './cycle.ts'; export enum Kind { A } export { store } from './store.ts';",
        'cycle.ts': "import './kinds.ts';",
        'here.ts': 'export const here = () => __dirname;',
        'data.json': '{ "n": 0 }',
        'app.ts': `import { createCurly } from 'express-curly'; import { store } from './store.ts'; ${head}
          store.n = 5; const curly = createCurly();
          for (const name of ${JSON.stringify(names)}) console.log(name, await curly.render(name, { given: 1 }), globalThis.runs);`,
      });
      return site.run(node, ['app.ts']);
    };
    const IMPORT = "import { store } from '../store.ts';";

    const BEYOND_NODE = [
      ['an enum', `${IMPORT} enum Kind { A }`, 'Kind.A'],
      ['an enum in a circle of imports', "import { store, Kind } from '../kinds.ts';", 'Kind.A'],
      ['.js for .ts', "import { store } from '../base.js';", '0'],
      ['no ending', "import { store } from '../base';", '0'],
      ['JSON', `${IMPORT} import data from '../data.json';`, 'data.n'],
      ['__dirname as it loads', `${IMPORT} const here = __dirname;`, '+!here'],
      ['__filename in a method', IMPORT, '+!__filename'],
      ['require in a method', IMPORT, "require('../data.json').n"],
      ['__dirname in an import', `${IMPORT} import { here } from '../here.ts';`, '+!here()'],
    ].map(([what, head, zero]) => [
      `with_${what.toLowerCase().replace(/\W+/g, '_')}`,
      page(head, `return store.n + ${zero};`),
    ]);

    test("a presenter that Node cannot run as it is shares the app's modules", () => {
      const result = run(Object.fromEntries(BEYOND_NODE));
      expect([outputOf(result), warningsIn(result)]).toEqual([
        BEYOND_NODE.map(([name]) => `${name} 5 1\n`).join(''),
        [],
      ]);
    });

    test('a second copy is named once, with the remedy', () => {
      const result = run({ page: page(IMPORT, 'return store.n + +!__dirname;') }, "import './presenters/page.ts';");
      expect([outputOf(result), warningsIn(result)]).toEqual([
        'page 5 1\n',
        [expect.stringMatching(/presenters\/page\.ts .*import\.meta/)],
      ]);
    });
  });
}

for (const { name, node, describe: describeNode } of [
  { name: 'this Node', node: process.execPath, describe },
  ...NEWER_NODES,
]) {
  describeNode.each(['module', 'commonjs', undefined])(`with no loader, on ${name}, under the type %s`, (type) => {
    const run = (site, file = 'run.cjs') => outputOf(site.run(node, [file]));

    test('a field with no value is only a type under an old target, or where tsconfig.json says so', () => {
      const presenter = page('', 'return this.kept;', 'props!: { given: string }; kept = this.props.given;');
      const site = siteWith(type, {
        'presenters/old/tsconfig.json': tsconfig({ target: 'ES2020' }),
        'presenters/told/tsconfig.json': tsconfig({ target: 'ESNext', useDefineForClassFields: false }),
        'presenters/old/page.ts': presenter,
        'presenters/told/page.ts': presenter,
        'views/old/page.curly': '{{value}}',
        'views/told/page.curly': '{{value}}',
        'run.cjs': `const curly = require('express-curly').createCurly();
          Promise.all(['old/page', 'told/page'].map((view) => curly.render(view, { given: 1 }))).then(console.log);`,
      });
      expect(run(site)).toBe("[ '1', '1' ]\n");
    });

    test('a tsconfig.json that cannot be read is blamed', () => {
      const site = siteWith(type, {
        'tsconfig.json': '{ "extends": "@absent/base" }',
        'presenters/page.ts': page('enum A {}'),
      });
      expect(run(site)).toMatch(/^tsconfig\.json:1:1[^]*@absent\/base/);
    });

    test('presenters that load at once share what both import', () => {
      const presenter = page("import { store } from '../store';", 'return ++store.n;');
      const site = siteWith(type, {
        'store.ts': `import 'node:os'; enum A {} ${STORE}`,
        'views/other.curly': '{{value}}',
        'presenters/page.ts': presenter,
        'presenters/other.ts': presenter,
        'run.cjs': `const curly = require('express-curly').createCurly();
          Promise.all(['page', 'other'].map((view) => curly.render(view, { given: 1 }))).then(() => console.log(runs));`,
      });
      expect(run(site)).toBe('1\n');
    });
  });
}

test('a hook on import is used, whatever it is called', () => {
  const site = siteWith('module', {
    'hook.mjs': `import { readFileSync } from 'node:fs';
      export const load = (url, context, next) => url.endsWith('.ts')
        ? { format: 'module', shortCircuit: true, source: readFileSync(new URL(url), 'utf8').replace('MARK', '"hooked"') }
        : next(url, context);`,
    'presenters/page.ts': page('', 'return MARK;'),
  });
  expect(outputOf(site.node(['--loader', './hook.mjs', 'run.cjs']))).toBe('hooked\n');
});

test('a compiled app that loads its presenters from source is warned of the second copy', () => {
  const site = siteWith('commonjs', {
    'tsconfig.json': tsconfig({ module: 'node16', outDir: 'dist', rootDir: '.', noCheck: true, types: [] }),
    'presenters/page.ts': page("import { store } from '../store';", 'return store.n;'),
    'app.ts':
      "import { createCurly } from 'express-curly'; import './store'; createCurly().render('page', { given: 1 });",
  });
  outputOf(site.node([TSC]));
  expect(warningsIn(site.node(['dist/app.js']))).toEqual([expect.stringMatching(/store\.ts .*compiled folder/)]);
});

test.each([
  ['no decorator', '', {}],
  ['a legacy decorator', '@keep', { experimentalDecorators: true }],
])('fields written with `accessor` load, with %s', (_, decorator, options) => {
  const site = siteWith(undefined, {
    'tsconfig.json': tsconfig({ target: 'es2022', ...options }),
    'presenters/page_presenter.ts': page(
      "const key = 'k'; const keep = (_target, _key, descriptor) => descriptor; abstract class Base { abstract accessor a: number; }",
      'this.n += 1; return [this.n, this.#own, this.k, this.constructor.shared, this.late ?? 6].join();',
      `${decorator} private accessor n: number = 1; accessor #own = 3; accessor [key] = 4; static accessor shared = 5; accessor late!: number;`,
    ),
  });
  expect(outputOf(site.run(process.execPath, ['run.cjs']))).toContain('2,3,4,5,6');
});
