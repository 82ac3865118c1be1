import { TSC, TSX, outputOf, presenterSource, project } from '../support/project';

const filesFor = (type) => {
  const ending = type === 'module' ? '.js' : '';
  return {
    'package.json': JSON.stringify({ type }),
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        module: 'node16',
        target: 'es2022',
        outDir: 'dist',
        rootDir: '.',
        declaration: true,
        noCheck: true,
        types: [],
      },
    }),
    'shared.ts':
      'globalThis.evaluations = (globalThis.evaluations ?? 0) + 1; export const count = (): number => globalThis.evaluations;',
    'base.ts':
      "import { Presenter } from 'express-curly'; export class Base extends Presenter { protected guarded() { return 1; } shared() { return 'base'; } }",
    'presenters/page_presenter.ts': `import { Base } from '../base${ending}'; import { count } from '../shared${ending}';
      export default class Page extends Base.presents('n') { count() { return count(); } late() { return this.render(['la', 'te'].join('')); } }`,
    'presenters/late_presenter.ts':
      "import { Presenter } from 'express-curly'; export class Late extends Presenter { word(): string { return 'late'; } }",
    'presenters/leak_presenter.ts': `import Page from './page_presenter${ending}'; export default class extends Page { private hidden() { return 1; } }`,
    'views/page.curly': '{{count}} {{shared}} {{late}}',
    'views/late.curly': '{{word}}',
    'views/leak.curly': '{{hidden}}{{guarded}}',
    'app.ts': `import { createCurly } from 'express-curly'; import './shared${ending}'; import Page from './presenters/page_presenter${ending}';
      const curly = createCurly({ presenters: process.argv[2] });
      curly.render(Page, { n: 1 }).then(async (page) => console.log(JSON.stringify([page, ...(await curly.check()).map(({ message }) => message)])));`,
  };
};
const EXPECTED = [
  '1 base late',
  expect.stringContaining('hidden is private'),
  expect.stringContaining('guarded is protected'),
];

describe.each(['commonjs', 'module'])(
  'in a %s package, a shared module is evaluated once and private members stay hidden',
  (type) => {
    test('under tsx', () => {
      expect(JSON.parse(outputOf(project(filesFor(type)).link().node([TSX, 'app.ts', 'presenters'])))).toEqual(
        EXPECTED,
      );
    });

    test('compiled, with .d.ts files', () => {
      const site = project(filesFor(type)).link();
      outputOf(site.node([TSC]));
      expect(JSON.parse(outputOf(site.node(['dist/app.js', 'dist/presenters'])))).toEqual(EXPECTED);
    });

    test('as TypeScript beside a JavaScript app on plain Node', () => {
      const { 'shared.ts': shared, ...files } = filesFor(type);
      const imports =
        type === 'module'
          ? "import { createCurly } from 'express-curly'; import './shared.js';"
          : "const { createCurly } = require('express-curly'); require('./shared');";
      const site = project({
        ...files,
        'shared.js': shared.replace(': number', '').replace('export const ', type === 'module' ? '$&' : 'exports.'),
        'app.js': `${imports} const curly = createCurly();
        curly.render('page', { n: 1 }).then(async (page) => console.log(JSON.stringify([page, ...(await curly.check()).map(({ message }) => message)])));`,
      });
      expect(JSON.parse(outputOf(site.link().node(['app.js'])))).toEqual(EXPECTED);
    });
  },
);

test('under ts-jest too', async () => {
  const site = project(filesFor('commonjs'));
  const curly = site.curly();
  const Page = require(site.at('presenters/page_presenter.ts')).default;
  expect([await curly.render(Page, { n: 1 }), ...(await curly.check()).map(({ message }) => message)]).toEqual(
    EXPECTED,
  );
});

test('a presenter that failed to load is tried again once it is edited', () => {
  const script = `
    const curly = require('express-curly').createCurly();
    curly.render('page').catch((error) => {
      console.log(error.code, error.diagnostics[0].line);
      require('fs').writeFileSync('presenters/page.js', ${JSON.stringify(presenterSource("a() { return 'mended'; }"))});
      return curly.render('page').then(console.log);
    });`;
  const site = project({ 'run.js': script, 'views/page.curly': '{{a}}', 'presenters/page.js': '\n\nclass {' }).link();
  expect(outputOf(site.node(['run.js']))).toBe('presenter-load-failed 3\nmended\n');
});
