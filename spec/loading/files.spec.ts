import fs from 'node:fs';
import { engineWith, presenterSource, project } from '../support/project';
import { failureOf } from '../support/render';

const naming = (name) => presenterSource(`name() { return '${name}'; }`);

describe('templates', () => {
  const ENDINGS = ['.curly', '.html.curly', '.mustache', '.html.mustache', '.curly.html'];
  const ORDER = ['show', '_show', 'show/index'].flatMap((stem) => ENDINGS.map((ending) => `posts/${stem}${ending}`));

  test('are tried in the documented order, and folder by folder', async () => {
    const site = project({
      ...Object.fromEntries(ORDER.map((file) => [`a/${file}`, file])),
      'b/posts/show.curly': 'second folder',
    });
    const curly = site.curly({ views: [site.at('a'), site.at('b')] });
    for (const file of ORDER) {
      expect(await curly.render('posts/show')).toBe(file);
      fs.rmSync(site.at('a', file));
    }
    expect(await curly.render('posts/show')).toBe('second folder');
  });

  test('a partial may be relative to its caller', async () => {
    expect(
      await engineWith({
        'a/b/page': '{{> ./near}}{{> ../far}}{{> top}}',
        'a/b/_near': '1',
        'a/far': '2',
        top: '3',
      }).render('a/b/page'),
    ).toBe('123');
  });

  test.each(['../secret', 'a/../../secret', '..\\secret', '/etc/hostname', 'page\0', '', 7, undefined])(
    '%j is no name of a view',
    async (name) => {
      const site = project({ 'views/page.curly': '', 'secret.curly': 'secret' });
      expect((await failureOf(site.curly().render(name as any))).code).toBe('invalid-view-name');
    },
  );

  test('a partial cannot leave the folder', async () => {
    expect(
      (await failureOf(project({ 'views/page.curly': '{{> ../secret}}', 'secret.curly': '' }).curly().render('page')))
        .code,
    ).toBe('invalid-view-name');
  });

  test('a missing one lists the paths that were tried, and the nearest name', async () => {
    const { code, message } = await failureOf(engineWith({ 'posts/show': '' }).render('posts/shwo'));
    expect(code).toBe('missing-view');
    expect(message).toContain('Did you mean `posts/show`?');
    for (const file of ORDER) expect(message).toContain(file.replace('show', 'shwo'));
  });

  test('a file that differs only in letter case is named', async () => {
    const curly = project({
      'views/Posts/Show.curly': '',
      'views/a.curly': '{{name}}',
      'presenters/A_Presenter.js': naming('a'),
    }).curly();
    expect((await failureOf(curly.render('posts/show'))).message).toContain(
      'Posts/Show.curly differs only in letter case',
    );
    expect((await failureOf(curly.render('a'))).message).toContain('A_Presenter.js differs only in letter case');
  });

  test('odd folder names, links, loops of links and backup files all work', async () => {
    const backups = [
      '.#page.curly',
      '#page.curly#',
      'page.curly~',
      'page.curly.bak',
      '.page.curly.swp',
      '._page.curly',
    ];
    const site = project({
      'my [app] (é)/views/cafe\u0301 {a,b}/page.curly': '{{name}}{{> linked/part}}',
      'my [app] (é)/presenters/cafe\u0301 {a,b}/page_presenter.js': naming('n'),
      'elsewhere/part.curly': '!',
      ...Object.fromEntries(backups.map((name) => [`my [app] (é)/views/${name}`, '{{broken'])),
    });
    const at = (name) => site.at('my [app] (é)', name);
    fs.symlinkSync(site.at('elsewhere'), at('views/linked'));
    fs.symlinkSync(at('views'), at('views/loop'));
    fs.symlinkSync('nowhere', at('views/dangling.curly'));
    const curly = site.curly({ views: at('views'), presenters: at('presenters') });
    expect(await curly.render('café {a,b}/page')).toBe('n!');
    expect(await curly.check()).toEqual([]);
    site.write({ 'elsewhere/part.curly': '{{' });
    expect(await curly.check()).toHaveLength(1);
  });
});

describe('a template as people save it', () => {
  const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
  const SAVED = {
    'with a byte-order mark': (text) => `\uFEFF${text}`,
    'in UTF-16': utf16,
    'in big-endian UTF-16': (text) => utf16(text).swap16(),
    'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
    'with CR': (text) => text.replaceAll('\n', '\r'),
  };

  test.each(Object.entries(SAVED))('%s gives the same text and the same lines', async (_, save) => {
    const curly = engineWith({ good: save('é\n東京 😀\n'), bad: save('é\n\n {{nope}}') });
    expect(await curly.render('good')).toBe('é\n東京 😀\n');
    expect(await curly.check()).toMatchObject([{ line: 3, column: 4 }]);
  });

  test.each([
    [Buffer.from('a\ncafé', 'latin1'), 'legacy code page', 2],
    [Buffer.from('ab', 'utf16le'), 'UTF-16 without a byte-order mark', 1],
  ])('bytes %# name the file and the cause', async (bytes, cause, line) => {
    const error = await failureOf(engineWith({ page: bytes }).render('page'));
    expect(error.diagnostics).toMatchObject([
      {
        code: 'unreadable-file',
        file: expect.stringMatching(/page\.curly$/),
        line,
        message: expect.stringContaining(cause),
      },
    ]);
  });
});

describe('presenters', () => {
  test.each([
    'show_presenter.js',
    'show.presenter.cjs',
    'show-presenter.js',
    'ShowPresenter.js',
    'show.js',
    'show_presenter.ts',
  ])('%s is found', async (file) => {
    expect(
      await project({ 'views/posts/_show.curly': '{{name}}', [`presenters/posts/${file}`]: naming(file) })
        .curly()
        .render('posts/show'),
    ).toBe(file);
  });

  test("a block's presenter is looked for from its view outwards", async () => {
    const order = ['posts/show/blog_comment', 'posts/blog_comment', 'blog_comment'];
    const site = project({
      'views/posts/show.curly': '{{*blog_comments}}{{name}}{{/blog_comments}}',
      'presenters/posts/show.js': presenterSource('blogComments() { return [1]; }'),
      ...Object.fromEntries(order.map((name) => [`presenters/${name}_presenter.js`, naming(name)])),
    });
    const curly = site.curly();
    for (const name of order) {
      expect(await curly.render('posts/show')).toBe(name);
      fs.rmSync(site.at(`presenters/${name}_presenter.js`));
    }
    const { message } = await failureOf(curly.render('posts/show'));
    for (const name of order) expect(message).toContain(`presenters/${name}_presenter.ts`);
  });

  test('the only exported class is taken, and two need a default', async () => {
    const exporting = (names) =>
      `const { Presenter } = require('express-curly'); for (const n of '${names}') exports[n] = class extends Presenter { name() { return n; } }; exports.other = 1;`;
    const curly = project({
      'views/one.curly': '{{name}}',
      'views/two.curly': '{{name}}',
      'presenters/one_presenter.js': exporting('a'),
      'presenters/two_presenter.js': exporting('ab'),
    }).curly();
    expect(await curly.render('one')).toBe('a');
    expect((await failureOf(curly.render('two'))).diagnostics).toMatchObject([{ code: 'invalid-presenter' }]);
  });

  test('a static template needs no file', async () => {
    const curly = project({
      'presenters/ui/badge_presenter.js': presenterSource("static template = '<b>{{name}}</b>'; name() { return 1; }"),
    }).curly();
    expect(await curly.render('ui/badge')).toBe('<b>1</b>');
  });
});

describe('reloading', () => {
  test('edited and added templates are noticed', async () => {
    const site = project({ 'views/page.curly': 'a{{> part}}', 'views/part.curly': '1' });
    const curly = site.curly();
    expect(await curly.render('page')).toBe('a1');
    site.write({ 'views/part.curly': '2' });
    expect(await curly.render('page')).toBe('a2');
    site.write({ 'views/layouts/application.curly': '[{{yield}}]' });
    expect(await curly.render('page')).toBe('[a2]');
    site.write({ 'views/new.curly': '{{name}}', 'presenters/new.js': naming('n') });
    expect(await curly.render('new')).toBe('[n]');
  });

  test('in production a warm render touches no file', async () => {
    const site = project({
      'views/page.curly': '{{name}}{{> part}}',
      'views/part.curly': '!',
      'presenters/page.js': presenterSource("name() { return this.render('part'); }"),
    });
    const env = jest.replaceProperty(process, 'env', { ...process.env, NODE_ENV: 'production' });
    const curly = site.curly();
    env.restore();
    const spies = ['statSync', 'readdirSync', 'readFileSync', 'existsSync'].map((name: any) => jest.spyOn(fs, name));
    const calls = () => spies.flatMap((spy) => spy.mock.calls).length;
    await curly.render('page');
    const cold = calls();
    expect([await curly.render('page'), cold > 0, calls() - cold]).toEqual(['!!', true, 0]);
    jest.restoreAllMocks();
  });
});
