import { readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { NEWER_NODES } from '../support/nodes';
import { ROOT, outputOf, project } from '../support/project';

jest.setTimeout(900_000);

const TOOLS = ['vitest@4', 'jest@30', 'ts-jest@29', 'typescript@6', 'tsx@4', '@swc/core@1', '@swc/cli', 'esbuild'];
const PACKAGES = ['express', 'supertest', '@types/express', '@types/supertest', '@types/node@20', ...TOOLS];
const PAGE = '<p>5 &lt;you&gt;</p>';
const CHECKED = 'Checked 1 view: no faults.\n';
const site = project({ 'package.json': '{}' });

/** The app changes a module that its presenter reads, so a second copy shows as 0. */
function appIn({ type = 'module', ending = '.js', runner = 'node:test', presenters = "'src/presenters'" }: any = {}) {
  return {
    'package.json': JSON.stringify({ type }),
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        strict: true,
        module: 'node16',
        target: 'es2022',
        rootDir: 'src',
        outDir: 'dist',
        declaration: true,
        isolatedModules: true,
        skipLibCheck: true,
        types: ['node'],
      },
    }),
    'views/page.curly': '<p>{{count}} {{name}}</p>',
    'src/store.ts': 'export const store: { n: number } = { n: 0 };',
    'src/presenters/page.ts': `import { Presenter, required } from 'express-curly'; import { store } from '../store${ending}';
      export default class Page extends Presenter.presents({ name: required<string>() }) {
        count(): number { return store.n; }
        name(): string { return this.props.name; }
      }`,
    'src/app.ts': `import express from 'express'; import { createCurly } from 'express-curly'; import Page from './presenters/page${ending}';
      export const app = express();
      createCurly({ presenters: ${presenters} }).install(app);
      app.get('/name', (_req, res) => res.render('page', { name: '<you>' }));
      app.get('/class', (_req, res) => res.present(Page, { name: '<you>' }));`,
    'src/app.test.ts': `import { equal } from 'node:assert'; import { test } from '${runner}'; import request from 'supertest';
      import { app } from './app${ending}'; import { store } from './store${ending}';
      test('the presenter sees what the test has set', async () => {
        store.n = 5;
        for (const url of ['/name', '/class']) equal((await request(app).get(url)).text, '${PAGE}');
      });`,
  };
}

function place(name, options = {}, more = {}) {
  const files = { ...appIn(options), ...more };
  site.write(Object.fromEntries(Object.entries(files).map(([file, text]) => [`${name}/${file}`, text])));
  const env = { ...process.env, NO_COLOR: '1' };
  const run = (program, ...args) => {
    const result = site.run(program, args, { cwd: site.at(name), env });
    expect(result.stderr).not.toContain('CurlyModuleWarning');
    return outputOf(result) + result.stderr;
  };
  return { run, npx: (tool, ...args) => run(bin(tool), ...args) };
}

const bin = (tool) => site.at('node_modules/.bin', tool);

beforeAll(() => {
  const folder = project();
  outputOf(folder.run('npm', ['pack', '--pack-destination', folder.root], { cwd: ROOT, timeout: 800_000 }));
  const tarball = folder.at(readdirSync(folder.root)[0]);
  outputOf(
    site.run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', tarball, ...PACKAGES], {
      timeout: 800_000,
    }),
  );
});

describe('Vitest', () => {
  const MOCKING = `import { expect, test, vi } from 'vitest'; import { assertViewsValid, renderView } from 'express-curly/testing';
    vi.mock('./store.js', () => ({ store: { n: 9 } }));
    const options = { presenters: 'src/presenters' };
    test('a mock is seen', async () => expect((await renderView('page', { name: 'a' }, options)).html).toBe('<p>9 a</p>'));
    test('the views are valid', () => assertViewsValid(options));`;

  test.each([
    ['module', 'forks'],
    ['commonjs', 'threads'],
  ])('shares modules and mocks in a %s package, in %s', (type, pool) => {
    const { npx } = place(`vitest-${type}`, { type, runner: 'vitest' }, { 'src/mock.test.ts': MOCKING });
    expect(npx('vitest', 'run', `--pool=${pool}`)).toMatch(/Tests +3 passed/);
    expect(npx('curly', 'check')).toContain(CHECKED);
  });

  test('applies a standard decorator, in a presenter and in what it imports, and still shares modules', () => {
    const { 'src/presenters/page.ts': page } = appIn();
    const { npx } = place(
      'vitest-decorators',
      { runner: 'vitest' },
      {
        'src/base.ts': `import { Presenter } from 'express-curly'; import { store } from './store.js';
        export const stored = (_method: unknown, _context: unknown) => () => store.n;
        export class Base extends Presenter { @stored inherited() { return 0; } }`,
        'src/presenters/page.ts': `import { Base, stored } from '../base.js'; ${page}`
          .replace('extends Presenter', 'extends Base')
          .replace('count(): number { return store.n; }', '@stored count() { return 0; }'),
        'src/app.test.ts': `import { expect, test } from 'vitest'; import { renderView } from 'express-curly/testing'; import { store } from './store.js';
        test('renders', async () => {
          store.n = 5;
          expect((await renderView('page', { name: '<you>' }, { presenters: 'src/presenters' })).html).toBe('${PAGE}');
        });`,
      },
    );
    expect(npx('vitest', 'run')).toMatch(/Tests +1 passed/);
  });

  test('is warned of a module that a test imports and a presenter requires', () => {
    site.write({
      'mixed/package.json': '{}',
      'mixed/store.js': 'exports.n = 0;',
      'mixed/views/page.curly': '',
      'mixed/presenters/page.js':
        "require('../store'); module.exports = class extends require('express-curly').Presenter {};",
      'mixed/a.test.js': `import { test } from 'vitest'; import { renderView } from 'express-curly/testing'; import './store.js';
        test('renders', async () => { await renderView('page'); await new Promise(setImmediate); });`,
    });
    expect(site.run(bin('vitest'), ['run'], { cwd: site.at('mixed') }).stderr).toMatch(/CurlyModuleWarning: store\.js/);
  });
});

test('Jest', () => {
  const config = { 'jest.config.json': JSON.stringify({ preset: 'ts-jest' }) };
  const { npx } = place('jest', { type: 'commonjs', ending: '', runner: '@jest/globals' }, config);
  expect(npx('jest')).toMatch(/Tests: +1 passed/);
  expect(npx('curly', 'check')).toContain(CHECKED);
});

describe.each(['module', 'commonjs'])('in a %s package', (type) => {
  test('tsx', () => {
    const { npx } = place(`tsx-${type}`, { type });
    expect(npx('tsx', 'src/app.test.ts')).toMatch(/pass 1\b/);
    expect(npx('tsx', bin('curly'), 'check')).toContain(CHECKED);
  });

  const swcrc = {
    jsc: { parser: { syntax: 'typescript' }, target: 'es2022' },
    module: { type: type === 'module' ? 'es6' : type },
  };
  const format = `--format=${type === 'module' ? 'esm' : 'cjs'}`;
  test.each([
    ['tsc', []],
    ['swc', ['src', '--out-dir', 'dist', '--strip-leading-paths']],
    ['esbuild', ['src/**/*.ts', '--outdir=dist', '--platform=node', format]],
  ])('%s', (tool, args) => {
    const { run, npx } = place(
      `${tool}-${type}`,
      { type, presenters: "'dist/presenters'" },
      { '.swcrc': JSON.stringify(swcrc) },
    );
    npx(tool, ...args);
    expect(run(process.execPath, 'dist/app.test.js')).toMatch(/pass 1\b/);
    expect(npx('curly', 'check', '--presenters', 'dist/presenters')).toContain(CHECKED);
  });
});

test("the manual's command gives an ES module that runs away from node_modules", () => {
  const manual = readFileSync(path.join(ROOT, 'docs/toolchains.md'), 'utf8');
  const command = /^npx esbuild[^`]+/m.exec(manual)[0];
  const server = `import request from 'supertest'; import { app } from './app.js'; import { store } from './store.js';
    store.n = 5; console.log((await request(app).get('/name')).text);`;
  place('bundle', { presenters: '{ page: Page }' }, { 'src/server.ts': server }).run('sh', '-c', command);
  const away = project({
    'views/page.curly': appIn()['views/page.curly'],
    'server.mjs': readFileSync(site.at('bundle/dist/server.mjs')),
  });
  expect(outputOf(away.node(['server.mjs']))).toBe(`${PAGE}\n`);
});

for (const { name, node, describe } of NEWER_NODES) {
  describe(name, () => {
    test('runs the TypeScript itself', () => {
      const { run } = place(name.replace(' ', '-'), { ending: '.ts' });
      expect(run(node, 'src/app.test.ts')).toMatch(/pass 1\b/);
      expect(run(node, bin('curly'), 'check')).toContain(CHECKED);
    });
  });
}
