import { readFileSync, readdirSync, rmSync } from 'node:fs';
import { TSC, outputOf, project } from '../../support/project';

const presenter = (members) =>
  `import { Presenter } from 'express-curly';\nexport default class extends Presenter {\n${members}\n}\n`;
const FILES = {
  'package.json': '{}',
  'curly.ts': `import { createCurly } from 'express-curly'; import built from './out/built';
    export const curly = createCurly({ built });`,
  'views/a.curly': 'one\n{{word}}\n',
  'views/b.curly': '{{word}}',
  'presenters/a_presenter.ts': presenter("word() { return 'a'; }\nprivate key() {}"),
  'presenters/b_presenter.ts': presenter("word() { return 'b'; }"),
};
const BUILD = ['build', '--config', 'curly.ts', '--out', 'out/built.ts'];
const moduleOf = (site) => readFileSync(site.at('out/built.ts'), 'utf8');

function built(files = FILES) {
  const site = project(files).link();
  outputOf(site.cli(BUILD));
  return site;
}

test('the same sources give the same bytes in another folder, with other line ends, and from another working folder', () => {
  const first = moduleOf(built());
  const other = built(
    Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, text.replaceAll('\n', '\r\n')])) as any,
  );
  expect(moduleOf(other)).toBe(first);
  outputOf(
    other.cli(['build', '--views', '../views', '--presenters', '../presenters', '--out', 'built.ts'], {
      cwd: other.at('out'),
    }),
  );
  expect(moduleOf(other)).toBe(first);
});

test.each([
  ['template', { 'views/a.curly': '{{key}}' }, 'non-public-reference'],
  ['presenter', { 'presenters/a_presenter.ts': 'export default class {' }, 'a_presenter.ts'],
])('a faulty %s ends with 1, and leaves the last module', (_, edit, said) => {
  const site = built();
  const good = moduleOf(site);
  const { status, stdout, stderr } = site.write(edit).cli(BUILD);
  expect([status, moduleOf(site), readdirSync(site.at('out'))]).toEqual([1, good, ['built.ts']]);
  expect(stdout + stderr).toContain(said);
});

test('a presenter that is gone does not stop the next build', () => {
  const site = built();
  const good = moduleOf(site);
  rmSync(site.at('presenters/b_presenter.ts'));
  expect([site.cli(BUILD).status, moduleOf(site)]).toEqual([1, good]);
  rmSync(site.at('views/b.curly'));
  outputOf(site.cli(BUILD));
  expect(moduleOf(site)).not.toContain('b_presenter');
});

test('the commands read the sources, whatever the module holds', () => {
  const site = built().write({ 'views/b.curly': 'edited', 'out/built.ts': 'export default { format: 99 };' });
  expect(outputOf(site.cli(['render', 'b', '--config', 'curly.ts']))).toContain('edited');
});

test('a file that is no built module is not overwritten', () => {
  const site = project(FILES).link();
  expect(site.cli(['build', '--out', 'curly.ts'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('was not written by'),
  });
  expect(site.cli(['build', '--out', 'built.json'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('End it in'),
  });
  expect(readFileSync(site.at('curly.ts'), 'utf8')).toBe(FILES['curly.ts']);
});

test('two classes that a bundle cannot tell apart, of which one hides a member, get a warning', () => {
  const site = project({ ...FILES, 'one.ts': presenter('private word() {}'), 'two.ts': presenter('word() {}') }).link();
  expect(outputOf(site.cli(BUILD))).toMatch(/two\.ts[^]*cannot tell[^]*one\.ts[^]*hides that in both/);
});

test.each([
  ['built.ts', 'commonjs', {}, 'a_presenter"'],
  ['built.ts', 'module', {}, 'a_presenter.js"'],
  ['built.ts', 'module', { rewriteRelativeImportExtensions: true }, 'a_presenter.ts"'],
  ['built.mts', 'commonjs', {}, 'a_presenter.js"'],
  ['built.js', 'commonjs', { checkJs: true }, 'a_presenter")'],
  ['built.js', 'module', { checkJs: true }, 'a_presenter.js"'],
  ['built.mjs', 'commonjs', { checkJs: true }, 'a_presenter.js"'],
  ['built.cjs', 'commonjs', { checkJs: true }, 'a_presenter")'],
])('%s in a %s package with %j compiles, and runs', (out, type, options, imported) => {
  const compilerOptions = {
    module: 'node16',
    target: 'es2022',
    strict: true,
    skipLibCheck: true,
    declaration: true,
    outDir: 'dist',
    rootDir: '.',
    types: [],
    ...options,
  };
  const site = project({
    ...FILES,
    'package.json': JSON.stringify({ type }),
    'tsconfig.json': JSON.stringify({ compilerOptions, files: ['main.ts'] }),
    'main.ts': `import { createCurly } from 'express-curly';
      import('./${out.replace(/ts$/, 'js')}').then(({ default: built }) => createCurly({ built: 'format' in built ? built : (built as any).default }).render('b')).then(console.log);`,
  }).link();
  outputOf(site.cli(['build', '--out', out]));
  expect(readFileSync(site.at(out), 'utf8')).toContain(imported);
  outputOf(site.node([TSC]));
  rmSync(site.at('views'), { recursive: true });
  expect(outputOf(site.node(['dist/main.js']))).toBe('b\n');
});

test('the warning of a look-alike stands at its class', () => {
  const two = "import { Presenter } from 'express-curly';\r\n\r\nexport class Two extends Presenter { word() {} }";
  const site = project({ ...FILES, 'one.ts': presenter('private word() {}'), 'two.ts': two }).link();
  expect(outputOf(site.cli(BUILD))).toContain('two.ts:3:14 invalid-presenter (warning)');
});
