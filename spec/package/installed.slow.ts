import { readdirSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { examplesIn } from '../support/examples';
import { install, packed, slowly } from '../support/npm';
import { ROOT, outputOf, project } from '../support/project';

jest.setTimeout(900_000);

const [template, presenter, app] = examplesIn('README.md');
const VISIT = `const server = app.listen(0, '127.0.0.1', async () => {
  const { port } = Object(server.address());
  console.log((await (await fetch('http://127.0.0.1:' + port + '/?name=<you>')).text()).trim());
  process.exit();
});`;
const PAGE = '<h1>Hello, &lt;you&gt;!</h1>\n';

const asCommonJs = (code) =>
  code.replace(/import (.*) from (.*);/g, 'const $1 = require($2);').replace('export default', 'module.exports =');
const filesIn = (folder, ending, convert = (code) => code) => ({
  [`${folder}/${template.file}`]: template.code,
  [`${folder}/${presenter.file.replace('.mjs', ending)}`]: convert(presenter.code),
  [`${folder}/app${ending}`]: convert(app.code).replace('app.listen(3000);', VISIT),
});

test('publint and arethetypeswrong find nothing', () => {
  const tarball = packed();
  const run = (...args) => project().run('npx', ['--no', '--', ...args], { cwd: ROOT, ...slowly });
  expect(outputOf(run('publint', 'run', tarball, '--strict'))).toContain('All good');
  expect(outputOf(run('attw', tarball))).toContain('No problems found');
});

describe.each([
  ['npm pack', packed],
  ['git', () => `git+${pathToFileURL(ROOT).href}`],
])('installed from %s in an empty folder', (_, source) => {
  const site = project({
    'package.json': '{}',
    ...filesIn('esm', '.mjs'),
    ...filesIn('cjs', '.js', asCommonJs),
    ...filesIn('ts', '.ts'),
  });
  const npx = (folder, ...args) =>
    outputOf(site.run(site.at('node_modules/.bin', args[0]), args.slice(1), { cwd: site.at(folder) }));

  beforeAll(() => install(site, [source(), 'express', 'tsx', 'typescript', '@types/express', 'esbuild']));

  test('it holds only the build', () => {
    expect(
      readdirSync(site.at('node_modules/express-curly'))
        .filter((name) => name !== 'node_modules')
        .sort(),
    ).toEqual(['LICENSE', 'README.md', 'dist', 'package.json']);
  });

  test.each([
    ['esm', 'app.mjs'],
    ['cjs', 'app.js'],
  ])("the README's example serves its page as %s", (folder, file) =>
    expect(outputOf(site.node([file], { cwd: site.at(folder) }))).toBe(PAGE),
  );

  test('it does as TypeScript, with the right types', () => {
    npx(
      'ts',
      'tsc',
      '--strict',
      '--noEmit',
      '--module',
      'node16',
      '--target',
      'es2022',
      'app.ts',
      'presenters/hello_presenter.ts',
    );
    expect(npx('ts', 'tsx', 'app.ts')).toBe(PAGE);
  });

  test('it does from a minified bundle with the presenter map, away from node_modules', () => {
    const bundled = project({ [template.file]: template.code });
    const entry = `import hello from './presenters/hello_presenter';\n${app.code}`.replace(
      'createCurly()',
      'createCurly({ presenters: { hello } })',
    );
    site.write({ 'ts/entry.ts': entry.replace('app.listen(3000);', VISIT) });
    npx('ts', 'esbuild', 'entry.ts', '--bundle', '--minify', '--platform=node', `--outfile=${bundled.at('bundle.js')}`);
    expect(outputOf(bundled.node(['bundle.js']))).toBe(PAGE);
  });

  test.each(['esm', 'cjs', 'ts'])('curly check passes on %s', (folder) =>
    expect(npx(folder, 'curly', 'check')).toBe('Checked 1 view: no faults.\n'),
  );

  test('an optional peer that is missing is named', () => {
    expect(site.node(['-e', "require('express-curly/markdown')"]).stderr).toContain('npm install markdown-it');
  });
});
