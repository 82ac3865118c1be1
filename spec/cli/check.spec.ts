import { findProgram } from '../support/needs';
import { CLI, outputOf, presenterSource, project } from '../support/project';

const CLEAN = {
  'tsconfig.json': '{ /* with comments */ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
  'src/words.ts':
    "import path from 'node:path'; export enum Word { Hi = 'hi' } console.log('loaded', path.sep); setInterval(() => {}, 1000);",
  'views/page.curly': '{{word}} {{t.a}}',
  'presenters/page_presenter.ts': `import { Presenter } from 'express-curly'; import { Word } from '@/words';
export default class Page extends Presenter {
  static exposesHelpers = ['t'];
  word(): Word { return Word.Hi; }
  spare(): void { throw new Error('rendered'); }
  private hidden(): void {}
}`,
};
const FAULTY = {
  'views/a.curly': '{{nope}}{{_own}}\n{{t}}{{t.a b=1}}<a href={{t.a}}>{{> gone}}',
  'presenters/a.js': presenterSource(
    "t(key) {} _own() {} layout() { return this.props.wide ? 'missing' : false; } part() { return this.render('lost'); }",
  ),
  'views/b.curly': '{{b}}{{#b?}}',
  'views/c.curly': '{{c}}',
  'presenters/c.js': "require('not-installed');",
  'presenters/lonely_presenter.js': presenterSource(),
};
const codesIn = ({ stdout }) =>
  JSON.parse(stdout).map(({ file, code, severity }) => `${file} ${code}${severity === 'warning' ? '?' : ''}`);

test('a conventional TypeScript project is clean with no configuration, and the command ends', () => {
  expect(project(CLEAN).link().cli(['check'])).toMatchObject({ status: 0, stdout: 'Checked 1 view: no faults.\n' });
});

test('--unused warns of public methods, at their lines', () => {
  const result = project(CLEAN).link().cli(['check', '--unused', '--format', 'json']);
  expect([result.status, JSON.parse(result.stdout)]).toMatchObject([
    0,
    [{ code: 'unused-method', line: 5, message: 'No template uses Page.spare.' }],
  ]);
});

test('all faults of all files are reported', () => {
  const result = project(FAULTY).link().cli(['check', '--format', 'json']);
  expect(result.status).toBe(1);
  expect(codesIn(result)).toEqual([
    'presenters/a.js missing-layout',
    'presenters/a.js missing-partial',
    'presenters/c.js presenter-load-failed',
    'presenters/lonely_presenter.js unused-presenter?',
    ...[
      'unknown-reference',
      'non-public-reference',
      'wrong-identifier',
      'wrong-attribute',
      'unsafe-place',
      'missing-partial',
    ].map((code) => `views/a.curly ${code}`),
    'views/b.curly missing-presenter',
    'views/b.curly unclosed-block',
  ]);
});

test('the github format is one escaped line for each fault', () => {
  const { stdout } = project({ 'views/a,b.curly': '\n{{/100%}}' }).cli(['check', '--format', 'github']);
  expect(stdout.split('\n')[0]).toBe(
    '::error file=views/a%2Cb.curly,line=2,col=1,title=unexpected-tag::`{{/100%25}}` closes nothing.%0ARemove it, or open the block before it.',
  );
});

test("--config brings the engine's folders, helpers and layout", () => {
  const site = project({
    'ui/page.curly': '{{t}}',
    'logic/page.js': presenterSource("static exposesHelpers = ['t'];"),
    'engine.ts':
      "import { createCurly } from 'express-curly'; export const curly = createCurly({ views: 'ui', presenters: 'logic', layout: 'main', helpers: { t: (key: string) => key } });",
  }).link();
  expect(codesIn(site.cli(['check', '--format=json', '--config', 'engine.ts']))).toEqual([
    'ui missing-layout',
    'ui/page.curly wrong-identifier',
  ]);
  expect(site.cli(['check', '--views', 'ui', '--presenters', 'logic']).status).toBe(0);
});

test.each([
  [['check'], 'no templates'],
  [['check', '--views', 'nope'], 'no folder nope'],
  [['check', '--config', 'empty.js'], 'exports no engine'],
  [['check', '--config', 'unbuilt.js'], 'run `curly build` first'],
  [['check', '--format', 'xml'], 'text, json, github'],
  [['chekc'], 'Did you mean check'],
  [[], 'Usage'],
])('%j is wrong use', (args, message) => {
  expect(
    project({ 'views/notes.txt': '', 'empty.js': '', 'unbuilt.js': "const built = require('./built');" }).cli(args),
  ).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

(process.platform === 'linux' && findProgram('script') ? describe : describe.skip)('on a terminal', () => {
  const slow = `for (const end = Date.now() + 250; Date.now() < end; );\n${presenterSource()}`;
  const shown = (env) =>
    project({ 'views/a.curly': '', 'presenters/a.js': slow })
      .link()
      .run('script', ['-qec', `"${process.execPath}" "${CLI}" check`, '/dev/null'], {
        env: { PATH: process.env.PATH, TERM: 'xterm', ...env },
      }).stdout;

  test('a long check shows progress, in colour', () =>
    expect(shown({})).toMatch(/Checking view 1 of 1[^]*\x1b\[32mno faults/));
  test('NO_COLOR turns the colour off', () => expect(shown({ NO_COLOR: '1' })).toContain('view: no faults'));
});

describe('render and list', () => {
  const site = project({
    'views/hi.curly': '{{%word}}{{name}}{{/word}}!',
    'views/layouts/application.curly': '[{{yield}}]',
    'presenters/hi.js': presenterSource(
      'name() { return this.props.name; } isOn() {} field(id, { size = 1, label }) {} _own() {}',
      "'name'",
    ),
    'utf16.json': Buffer.from('\uFEFF{"name": "é"}\r\n', 'utf16le'),
    'latin.json': Buffer.from('{"name": "é"}', 'latin1'),
    'comma.json': '{\n"name": 1,\n}',
  }).link();

  test('props come from a file or from standard input', () => {
    expect(outputOf(site.cli(['render', 'hi', '--props', 'utf16.json']))).toBe('[é!]');
    expect(outputOf(site.cli(['render', 'hi', '--props', '-', '--no-layout'], { input: '{"name": "<"}' }))).toBe(
      '&lt;!',
    );
    expect(outputOf(site.cli(['render', 'hi', '--props', 'utf16.json', '--fragment', 'word']))).toBe('é');
  });

  test.each([
    [['--props', 'latin.json'], 2, 'legacy code page'],
    [['--props', 'comma.json'], 2, 'comma.json:3:1 is not JSON'],
    [['--props', 'none.json'], 2, 'none.json'],
    [[], 1, 'needs the prop `name`'],
  ])('render %j ends with %d', (args, status, message) => {
    expect(site.cli(['render', 'hi', ...args])).toMatchObject({
      status,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  test('list shows what each template may refer to', () => {
    expect(outputOf(site.cli(['list']))).toContain(
      'hi views/hi.curly\n  presenter Sample(name) presenters/hi.js\n    name\n    on?\n    field.<id> [size=…] label=…\n  fragments word\n',
    );
  });
});

test('.well-known is checked, and other hidden names are passed over', () => {
  const names = ['.well-known/security.txt', 'a/.well-known/b', '.well-known/.swap', '.drafts/a', '.b'];
  const site = project(Object.fromEntries(names.map((name) => [`.site/${name}.curly`, '{{/a}}'])));
  const { stdout } = site.cli(['check', '--format=json', '--views', '.site']);
  expect(JSON.parse(stdout).map(({ file }) => file)).toEqual([
    '.site/.well-known/security.txt.curly',
    '.site/a/.well-known/b.curly',
  ]);
});

test.each(['.git/HEAD', '.git', 'README.md'])('github paths start at the top of a checkout that has %s', (mark) => {
  const site = project({ [mark]: '', 'apps/web/views/a.curly': '{{/a}}', 'shared/b.curly': '{{/b}}' });
  const { stdout } = site.cli(['check', '--format=github', '--views', 'views', '--views', '../../shared'], {
    cwd: site.at('apps/web'),
    env: { ...process.env, GITHUB_WORKSPACE: mark === 'README.md' ? site.root : '' },
  });
  expect(stdout.match(/(?<=file=)[^,]+/g).sort()).toEqual(['apps/web/views/a.curly', 'shared/b.curly']);
});
