import { readFileSync } from 'node:fs';
import { runBundled } from '../../support/bundle';
import { TSX, outputOf, project } from '../../support/project';

const BUILD = ['build', '--config', 'curly.ts', '--out', 'built.ts'];
const typed = (code) => `import { Presenter, compile, html } from 'express-curly';\n${code}`;
const config = (options = '') => `import { createCurly } from 'express-curly'; import built from './built';
export const curly = createCurly({ built: process.env.FROM_SOURCE ? undefined : built, ${options} });`;
/** A program that prints what each of these expressions gives or throws. */
const main = (imports, tries) => `import { curly } from './curly'; ${typed(imports)}
const tries = { ${Object.entries(tries).map(([name, code]) => `${JSON.stringify(name)}: async () => ${code}`)} };
(async () => {
  const results = {};
  for (const [name, run] of Object.entries(tries)) results[name] = await run().catch((error) => error.message);
  console.log(JSON.stringify(results));
})();`;

const SITE = {
  'package.json': '{}',
  'curly.ts': config("views: ['theme', 'views']"),
  'theme/layouts/application.curly': '<main>{{yield}}</main>',
  'views/layouts/application.curly': 'covered {{yield}}',
  'views/layouts/wide.curly': '<div>{{yield}}</div>',
  'views/page.curly':
    '{{field.a size=2}} {{later tone=low more=1}} {{mixed}} {{*rows}}{{cell}}{{/rows}} {{badge}} {{> note}}',
  'views/_note.curly': 'note',
  'views/shown.curly': '{{*books}}{{title}}{{/books}}',
  'views/natural.curly.html': '<p>{{word}} &amp;</p>',
  'views/feed.xml.curly': '<a>{{word}}</a>',
  'views/people.mustache': '{{#person}}{{greeting}}[{{password}}]{{/person}}',
  'views/child.mustache': '{{<frames/plain}}{{$x}}{{<*frame}}{{$x}}{{>*card}}{{/x}}{{/*frame}}{{/x}}{{/frames/plain}}',
  'views/frames/plain.mustache': '<p>{{$x}}{{/x}}</p>',
  'views/frames/bold.mustache': '<b>{{$x}}{{/x}}</b>',
  'presenters/child_presenter.ts': typed("export default Presenter.shows('frame', 'card');"),
  'views/failing.curly': 'one\n  {{boom}}',
  'lib/mixin.ts': `export const mixing = (Base) => class extends Base {
    mixed() { return this.inner(); }
    protected inner() { return 'mixed'; }
  };`,
  'lib/badge.ts': typed(`export class Badge extends Presenter {
    static template = '<b>{{label}}</b>';
    label() { return this.code(); }
    private code() { return 'badge'; }
  }
  export class Broken extends Presenter { static template = '{{nope}}'; }`),
  'lib/sandbox.ts': typed(`class Visible extends Presenter {
    static exposes = ['title', 'token'];
    title() { return 'title'; }
    field(fieldName) { return fieldName; }
    private token() { return 'secret'; }
  }
  export const stranger = (source, untrusted) => compile(source, Visible, { untrusted }).render();`),
  'presenters/base.ts': typed(
    "export default class Base extends Presenter { protected shared() { return 'secret'; } }",
  ),
  'presenters/page_presenter.ts': typed(`import Base from './base';
  import { Badge } from '../lib/badge';
  import { mixing } from '../lib/mixin';
  class Row extends Presenter.presents('row') {
    cell() { return this.raw(); }
    private raw() { return this.props.row; }
  }
  export default class Page extends mixing(Base) {
    static nested = { row: Row };
    layout() { if (this.context.locals.wide) { console.error('wide'); return 'wide'; } return undefined; }
    field(fieldName, { size, kind = 'text' }) { return [fieldName, size, kind].join('-'); }
    async later({ tone, ...others }) { return tone + others.more; }
    rows() { return [1, 2]; }
    badge() { return this.render(Badge); }
    private secret() { return 'secret'; }
  }`),
  'presenters/shown_presenter.ts': typed("export default Presenter.shows({ books: ['title'] });"),
  'presenters/natural_presenter.js':
    "module.exports = class extends require('express-curly').Presenter { word() { return '<'; } };",
  'presenters/feed_presenter.ts': typed("export class Feed extends Presenter { word() { return '<'; } }"),
  'presenters/inline_presenter.ts': typed(
    "export default class extends Presenter { static template = 'in{{n}}'; n() { return 1; } }",
  ),
  'presenters/people_presenter.ts': typed(`class Person extends Presenter {
    greeting() { return 'hi'; }
    private password() { return 'secret'; }
  }
  export default class People extends Presenter { person() { return new Person(); } }`),
  'presenters/failing_presenter.ts': typed('export default class Failing extends Presenter { boom() { return {}; } }'),
  'main.ts': main(
    `import express from 'express'; import request from 'supertest'; import { mkdirSync, writeFileSync } from 'node:fs';
    import Page from './presenters/page_presenter'; import { Broken } from './lib/badge'; import { stranger } from './lib/sandbox';
    const app = express().set('views', 'other').engine('txt', (file, locals, done) => done(null, 'foreign'));
    curly.install(app);
    app.get('/', (req, res) => res.present(Page, {}, { wide: true })).get('/old', (req, res) => res.render('old.txt'));`,
    {
      preload: 'curly.preload().then(() => curly.check())',
      page: "curly.render('page')",
      present: "(await request(app).get('/')).text",
      foreign:
        "(mkdirSync('other', { recursive: true }), writeFileSync('other/old.txt', ''), (await request(app).get('/old')).text)",
      shown: "curly.render('shown', { books: [{ title: 'a' }] })",
      natural: "curly.render('natural')",
      feed: "curly.render('feed.xml')",
      inline: "curly.render('inline')",
      people: "curly.render('people')",
      child: "curly.render('child', { frame: 'frames/bold', card: 'inline' })",
      outside: "curly.render('child', { frame: '../main', card: null })",
      data: "curly.data('natural')",
      failing: "curly.render('failing')",
      broken: 'curly.render(Broken)',
      own: "compile('{{secret}}', Page).render()",
      inherited: "compile('{{shared}}', Page).render()",
      mixin: "compile('{{inner}}', Page).render()",
      nested: "compile('{{*rows}}{{raw}}{{/rows}}', Page).render()",
      parameter: "compile('{{field size=1}}', Page).render()",
      allowed: "stranger('{{title}}', true)",
      untrusted: "stranger('{{token}}', true)",
      looseParameter: "stranger('{{field}}', false)",
    },
  ),
};

describe('a minified bundle', () => {
  const site = project(SITE).link('express', 'supertest');
  let fromSource;
  beforeAll(() => {
    outputOf(site.cli(BUILD));
    fromSource = JSON.parse(outputOf(site.node([TSX, 'main.ts'], { env: { ...process.env, FROM_SOURCE: '1' } })));
  });

  test('is compared with sources that show and hide what they should', () => {
    expect(fromSource).toMatchObject({
      preload: [],
      page: '<main>a-2-text low1 mixed 12 <b>badge</b> note</main>',
      present: expect.stringMatching(/^<div>a-2/),
      foreign: 'foreign',
      child: '<main><p><b>in1</b></p></main>',
      outside: expect.stringContaining('is not a name inside the views folder'),
      people: expect.not.stringContaining('secret'),
      failing: expect.stringContaining('views/failing.curly:2:5'),
      broken: expect.stringContaining('lib/badge.ts (static template):1:'),
      own: expect.stringContaining('Page.secret is private'),
      inherited: expect.stringContaining('Page.shared is protected'),
      mixin: expect.stringContaining('Page.inner is protected'),
      nested: expect.stringContaining('Row.raw is private'),
      parameter: expect.stringContaining('fieldName'),
      untrusted: expect.stringContaining('Visible.token is private'),
    });
  });

  test.each([
    ['cjs', 'node20'],
    ['esm', 'node20'],
    ['cjs', 'es2016'],
  ] as const)('as %s for %s gives the pages and the errors of the sources', (format, target) => {
    expect(runBundled(site, format, target)).toEqual(fromSource);
  });
});

describe('a stale module', () => {
  const page = (members) =>
    typed(`export default class Page extends Presenter { cacheKey() { return 1; } ${members} }`);
  const site = project({
    'curly.ts': `export const keys = []; ${config('cache: { get: (key) => void keys.push(key), set() {} }')}`,
    'views/page.curly': '{{word}}',
    'views/form.curly': '{{field.a}}',
    'presenters/page_presenter.ts': page("word() { return 'old'; }"),
    'presenters/form_presenter.ts': page('field(name) { return name; }'),
    'loose.ts': typed('export class Loose extends Presenter { a() {} private b() {} }'),
    'main.ts': main(
      "import { keys } from './curly'; import Page from './presenters/page_presenter'; import { Loose } from './loose';",
      {
        page: "curly.render('page')",
        key: 'keys[0]',
        form: "curly.render('form')",
        added: "compile('{{added}}', Page).render()",
        loose: "compile('{{b}}', Loose).render()",
        missing: "curly.render('new')",
      },
    ),
  }).link();

  test('gives edited classes new keys, and shows nothing that it has not seen', () => {
    outputOf(site.cli(BUILD));
    const before = runBundled(site);
    site.write({
      'presenters/page_presenter.ts': page("word() { return 'new'; } private added() {}"),
      'presenters/form_presenter.ts': page('field({ name }) { return name; }'),
      'loose.ts': typed('export class Loose extends Presenter { c() {} private b() {} }'),
    });
    const after = runBundled(site);
    expect([before.page, before.form, after.page]).toEqual(['old', 'a', 'new']);
    expect(after.key).not.toBe(before.key);
    expect(after.form).toContain('takes no identifier');
    expect(after.added).toContain('Page.added is newer than the last `curly build`');
    expect(after.loose).toContain('is private in a class of loose.ts');
    expect(after.missing).toContain('only what was there at the last `curly build`');
  });
});

test('a map of presenters stays with the app, and its private members stay hidden', () => {
  const site = project({
    'curly.ts': `import { Page } from './page'; ${config('presenters: { page: Page }')}`,
    'page.ts': typed("export class Page extends Presenter { word() { return 'hi'; } private key() {} }"),
    'views/page.curly': '{{word}}',
    'main.ts': main("import { Page } from './page';", {
      page: "curly.render('page')",
      key: "compile('{{key}}', Page).render()",
    }),
  }).link();
  outputOf(site.cli(BUILD));
  expect(runBundled(site)).toEqual({ page: 'hi', key: expect.stringContaining('Page.key is private') });
});

test('a presenter may import the engine, and be imported before it', () => {
  const site = project({
    'curly.ts': config(),
    'views/page.curly': '{{word}}',
    'presenters/page_presenter.ts': typed(`import { curly } from '../curly';
      export default class Page extends Presenter { word() { return typeof curly.render; } private key() {} }`),
    'main.ts': `import Page from './presenters/page_presenter'; ${main('', { page: 'curly.render(Page)', key: "compile('{{key}}', Page).render()" })}`,
  }).link();
  outputOf(site.cli(BUILD));
  outputOf(site.cli(BUILD));
  expect(runBundled(site, 'esm')).toEqual({ page: 'function', key: expect.stringContaining('Page.key is private') });
});

test('the plain engine renders the held template for a file that Express has found', () => {
  const site = project({
    'views/page.curly': 'held',
    'main.js': `const app = require('express')().set('views', __dirname + '/views').set('view engine', 'curly');
      app.engine('curly', require('express-curly').createCurly({ built: require('./built') }).engine);
      app.render('page', (error, text) => console.log(error ?? text));`,
  }).link('express');
  outputOf(site.cli(['build', '--out', 'built.js']));
  site.write({ 'views/page.curly': 'edited' });
  expect(outputOf(site.node([site.at('main.js')], { cwd: project().root }))).toBe('held\n');
});

test('a module that is empty, foreign or no module is refused with the command to run', async () => {
  const site = project({ 'views/page.curly': '{{nope}}' }).link();
  expect(site.cli(['build', '--out', 'built.cjs']).status).toBe(1);
  expect(readFileSync(site.at('built.cjs'), 'utf8')).toContain('views: []');
  await expect(site.curly({ built: require(site.at('built.cjs')) }).preload()).rejects.toThrow(
    /is empty[^]*curly build/,
  );
  expect(() => site.curly({ built: { format: 99 } })).toThrow(/another version[^]*curly build/);
  expect(() => site.curly({ built: { default: {} } })).toThrow(/default export[^]*curly build/);
});
