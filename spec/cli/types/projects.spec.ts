import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { globSync } from 'glob';
import { CLI, project } from '../../support/project';
import { IMPORTS, WRONG, proofOf, tsconfig, typedProject } from '../../support/typed-project';

const VIEW = { 'views/page.curly': '{{fine}}{{due}}' };
const BODY = "{ fine() { return ''; } due() { return new Date(); } }";
const PAGE = `${IMPORTS}export default class extends Presenter ${BODY}`;
const AT = 'presenters/page_presenter.ts';
const DUE = 'export const due = () => new Date();';
const importing = (from) =>
  `${IMPORTS}import { due } from '${from}'; export default class extends Presenter { fine() { return ''; } due() { return due(); } }`;
const CHECK_JS = tsconfig({ checkJs: true, noEmit: true });
const MIXIN = `import type { PresenterClass } from 'express-curly';
export const dated = <Base extends new (...args: any[]) => InstanceType<PresenterClass>>(base: Base) => class extends base ${BODY};`;

const filesOf = ({ root }) => globSync('**', { cwd: root, dot: true, ignore: 'node_modules/**' }).sort();

test.each(
  Object.entries({
    'an ES module': { 'package.json': '{ "type": "module" }', [AT]: PAGE },
    'export =': { [AT]: `${IMPORTS}class Page extends Presenter ${BODY}\nexport = Page;` },
    'an inherited method': { 'base.ts': PAGE, [AT]: "import Base from '../base'; export class Page extends Base {}" },
    'a mixin': {
      'mixin.ts': MIXIN,
      [AT]: `${IMPORTS}import { dated } from '../mixin'; export default dated(Presenter);`,
    },
    'paths and extends': {
      'config/base.json': tsconfig({ module: 'preserve', paths: { '@/*': ['../model/*'] } }),
      'tsconfig.json': '{ "extends": "./config/base.json", "include": ["presenters"] }',
      'model/due.ts': DUE,
      [AT]: importing('@/due'),
    },
    'a rootDir that the presenters lie outside of': {
      'tsconfig.json': tsconfig({ rootDir: 'src', outDir: 'out', incremental: true }, { include: ['src'] }),
      'src/due.ts': DUE,
      [AT]: importing('../src/due'),
    },
    'references that are not built': {
      'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
      'tsconfig.app.json': tsconfig(
        { composite: true },
        { include: ['presenters'], references: [{ path: './model' }] },
      ),
      'model/tsconfig.json': tsconfig({ composite: true }),
      'model/due.ts': DUE,
      [AT]: importing('../model/due'),
    },
    'an ambient type': {
      'ambient.d.ts': 'type Due = Date;',
      [AT]: PAGE.replace('due()', 'due(): Due'),
    },
    'CommonJS under checkJs': {
      'tsconfig.json': CHECK_JS,
      'presenters/page.js': `const { Presenter } = require('express-curly'); module.exports = class extends Presenter ${BODY};`,
    },
    'an ES module under checkJs': {
      'tsconfig.json': CHECK_JS,
      'presenters/page.mjs': `import { Presenter } from 'express-curly'; export default class extends Presenter ${BODY}`,
    },
  }),
)('a presenter is proved with %s, and no file is left', (_, files) => {
  const site = typedProject({ ...VIEW, ...files });
  const before = filesOf(site);
  expect(proofOf(site)).toMatchObject({ found: ['page.curly due'], summary: 'Proved the types of 1 tag.\n' });
  expect(filesOf(site)).toEqual(before);
});

test.each([
  [
    'curly.ts',
    `${IMPORTS}import { createCurly } from 'express-curly'; import Page from './page';`,
    'export const curly',
  ],
  [
    'curly.ts',
    `${IMPORTS}import { createCurly } from 'express-curly'; class Page extends Presenter ${BODY}`,
    'export const curly',
  ],
  [
    'curly.js',
    `const { Presenter, createCurly } = require('express-curly'); class Page extends Presenter ${BODY}`,
    'exports.curly',
  ],
])('a map of presenters is proved through --config (%#)', (config, head, exported) => {
  const site = typedProject({
    ...VIEW,
    'tsconfig.json': CHECK_JS,
    'page.ts': PAGE,
    [config]: `${head}\n${exported} = createCurly({ presenters: { page: Page } });`,
  });
  expect(proofOf(site, '--config', config).found).toEqual(['page.curly due']);
});

test('presenters under a widened nested are proved, with no alarm from the copy of their file', () => {
  const site = typedProject({
    'views/page.curly': '{{*rows}}{{due}}{{/rows}}{{*cells}}{{cell}}{{/cells}}',
    'base.ts': `${IMPORTS}export class Secret { private hidden = 1; }
class Row extends Presenter.presents({ row: required<Secret>() }) ${BODY}
const Cell = Presenter.presents({ cell: required<Date>() }).shows('cell');
export class Base extends Presenter { static nested: typeof Presenter.nested = { row: Row, cell: Cell }; }`,
    [AT]: `import { Base, Secret } from '../base';
export default class extends Base { rows() { return [new Secret()]; } cells() { return [new Date()]; } }`,
  });
  const before = filesOf(site);
  expect([proofOf(site).found, filesOf(site)]).toEqual([['page.curly due', 'page.curly cell'], before]);
});

test("a package's class passes where it has a printer", () => {
  const site = typedProject({
    'node_modules/ids/package.json': '{ "main": "lib/ids.js", "types": "types.d.ts" }',
    'node_modules/ids/lib/ids.js': 'exports.Id = class Id {};',
    'node_modules/ids/types.d.ts': 'export class Id { private constructor(); private hex; static make(): Id }',
    'views/page.curly': '{{id}}{{due}}',
    [AT]: `${IMPORTS}import { Id } from 'ids';
export default class extends Presenter { id() { return Id.make(); } due() { return new Date(); } }`,
    'curly.ts': `import { createCurly } from 'express-curly'; import { Id } from 'ids';
export const curly = createCurly({ printers: [[Id, String]] });`,
  });
  expect(proofOf(site, '--config=curly.ts')).toMatchObject({
    found: ['page.curly due'],
    summary: 'Proved the types of 1 tag.\n',
  });
});

test('a value whose printer cannot be reached is unproved, and not wrong', () => {
  const site = typedProject({
    'views/page.curly': '{{id}}{{due}}',
    'curly.ts': `${IMPORTS}import { createCurly } from 'express-curly';
class Id { hex = ''; }
export class Page extends Presenter { id() { return new Id(); } due() { return new Date(); } }
export const curly = createCurly({ presenters: { page: Page }, printers: [[Id, String]] });`,
  });
  expect(proofOf(site, '--config', 'curly.ts')).toMatchObject({
    found: ['page.curly due'],
    summary: expect.stringContaining('Left 1 tag unproved, because the value may have a printer'),
  });
});

test.each([
  ['npm install --save-dev typescript', () => project({ ...VIEW, [AT]: PAGE, 'tsconfig.json': '{}' }).link()],
  ['npx tsc --init', () => project({ ...VIEW, [AT]: PAGE }).link('typescript')],
  ['tsc stopped before it checked any types', () => typedProject({ ...VIEW, [AT]: PAGE, 'broken.ts': 'const = ;' })],
])('where nothing can be proved, it says "%s"', (message, make) => {
  const result = make().cli(['check', '--types'], { env: { ...process.env, NODE_PATH: '' } });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

const withCompiler = (script) =>
  project({
    ...WRONG,
    'tsconfig.json': '{}',
    'node_modules/typescript/package.json': '{ "bin": { "tsc": "tsc.js" } }',
    'node_modules/typescript/tsc.js': script,
  }).link();

test.each(["throw new Error('Debug Failure')", "process.kill(process.pid, 'SIGKILL')"])(
  'a tsc that crashes proves nothing and leaves no file: %s',
  (script) => {
    const site = withCompiler(script);
    const before = filesOf(site);
    expect(site.cli(['check', '--types'])).toMatchObject({ status: 2, stdout: '' });
    expect(filesOf(site)).toEqual(before);
  },
);

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)('%s leaves no file', async (signal) => {
  const site = withCompiler('setTimeout(() => {}, 60_000);');
  const before = filesOf(site);
  const child = spawn(process.execPath, [CLI, 'check', '--types'], { cwd: site.root, stdio: 'ignore' });
  const ended = once(child, 'exit');
  while (child.exitCode === null && !readdirSync(site.root).some((name) => name.startsWith('.curly-')))
    await new Promise((resolve) => setTimeout(resolve, 20));
  child.kill(signal);
  expect([await ended, filesOf(site)]).toEqual([[null, signal], before]);
});
