import { LEGACY, PAGE, STANDARD, presenterWith, renderCompiled } from '../support/compiled-presenter';
import { outputOf, project } from '../support/project';

jest.setTimeout(900_000);

const site = project({ 'package.json': '{}' });
const PACKAGES = [
  ...['@swc/core@1', '@babel/core@7', '@babel/preset-env@7', '@babel/preset-typescript@7'],
  ...['@babel/plugin-proposal-decorators@7', 'lodash@4', 'lodash-decorators@6', 'autobind-decorator@2', 'nunjucks@3'],
];

beforeAll(() => {
  outputOf(site.run('npm', ['install', '--no-audit', '--no-fund', ...PACKAGES], { timeout: 800_000 }));
  site.link('express', 'express4');
});

function compiled(source, expression) {
  site.write({ 'source.ts': source });
  return outputOf(site.node(['-p', `const source = fs.readFileSync('source.ts', 'utf8'); ${expression}.code`]));
}

const swc = (target) => (source, isLegacy) => {
  const transform = isLegacy ? { legacyDecorator: true } : { decoratorVersion: '2022-03' };
  const jsc = { parser: { syntax: 'typescript', decorators: true }, target, transform };
  return compiled(
    source,
    `require('@swc/core').transformSync(source, ${JSON.stringify({ jsc, module: { type: 'commonjs' } })})`,
  );
};
const babel = (targets) => (source, isLegacy) => {
  const options = {
    filename: 'source.ts',
    presets: [['@babel/preset-env', { targets }], '@babel/preset-typescript'],
    plugins: [['@babel/plugin-proposal-decorators', { version: isLegacy ? 'legacy' : '2023-11' }]],
  };
  return compiled(source, `require('@babel/core').transformSync(source, ${JSON.stringify(options)})`);
};

const DECORATORS = {
  'no decorators': undefined,
  'standard decorators': STANDARD,
  'legacy decorators': LEGACY,
  'lodash-decorators': {
    head: "import { Bind, Memoize } from 'lodash-decorators';",
    wrap: '@Bind()',
    getter: '@Memoize()',
  },
  autobind: { head: "import autobind from 'autobind-decorator';", wrap: '@autobind', getter: '@autobind' },
};

describe.each([
  ['SWC with no target', swc(undefined)],
  ['SWC for ES2016', swc('es2016')],
  ['SWC for ES2017', swc('es2017')],
  ['SWC for ES2022', swc('es2022')],
  ['Babel with no target', babel(undefined)],
  ['Babel for Chrome 54', babel({ chrome: 54 })],
  ['Babel for Node 20', babel({ node: 20 })],
])('%s', (_, build) => {
  test.each(Object.entries(DECORATORS))('keeps the meaning of a presenter with %s', (_name, decorators) => {
    const code = build(presenterWith(decorators), decorators !== STANDARD);
    expect(renderCompiled(site, code).page).toBe(PAGE);
  });
});

test.each(['express', 'express4'])('Nunjucks keeps its views in %s', (version) => {
  site.write({
    'templates/old.html': '{{ 1 + 1 }}',
    'views/new.curly': 'new',
    'both.js': `const app = require('${version}')();
      require('nunjucks').configure('templates', { express: app });
      require('express-curly').createCurly().install(app);
      const render = require('node:util').promisify(app.render.bind(app));
      Promise.all([render('old.html'), render('new')]).then((pages) => console.log(...pages));`,
  });
  expect(outputOf(site.node(['both.js']))).toBe('2 new\n');
});
