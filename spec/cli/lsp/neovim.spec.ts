import { describeWithNeovim, startNeovim } from '../../support/neovim';
import { presenterSource, project } from '../../support/project';
import { until } from '../../support/redis';

const SHOW = `import { Presenter } from 'express-curly';

export default class ShowPresenter extends Presenter.presents('post').shows({ author: ['name', 'email'] }) {
  /** The heading. */
  title(): string {
    return '😀';
  }

  isLocked() { return true; }
  comments() { return []; }
  field(name: string, { size = '1', label = '' }) { return name + size + label; }
  private secret() {}
}
`;

const FILES = {
  'package.json': '{}',
  'views/posts/show.curly': '<h1>{{title}}</h1>',
  'views/posts/plain.mustache': 'a',
  'views/posts/natural.curly.html': 'a',
  'views/layouts/application.curly': '<title>{{yield.title}}</title>{{yield}}',
  'views/ui/_card.curly': '{{yield}}{{yield.footer}}',
  'views/crlf.curly': '<p>\r\n😀😀 {{titel}}\r\n</p>\r\n',
  'presenters/posts/show_presenter.ts': SHOW,
  'presenters/posts/plain.js': presenterSource("title() {} }.shows({ author: ['name'] }); class Other {"),
  'presenters/posts/natural.js': presenterSource('title() {} comments() {}'),
  'presenters/posts/comment.js': presenterSource('body() {}', "'comment'"),
  'presenters/ui/card.js': presenterSource('', "'heading', 'tone'"),
  'presenters/crlf.js': presenterSource('title() {}').replaceAll('\n', '\r\n'),
};

const inFolder = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

describeWithNeovim('curly lsp in Neovim, in a project whose path has spaces', () => {
  const site = project(inFolder('my shop é', FILES)).link();
  const at = (name) => site.at('my shop é', name);
  let editor;
  beforeAll(async () => (editor = await startNeovim(site.root)));
  afterAll(() => editor.quit());

  async function typed(text, file = 'views/posts/show.curly') {
    await editor.open(at(file));
    await editor.type(text);
  }

  test('faults come and go as one types, in an unsaved buffer', async () => {
    await typed('<h1>😀 {{titel}}</h1>\n{{secret}}<b>');
    expect(await editor.diagnostics()).toEqual([
      { text: 'titel', message: expect.stringContaining('Did you mean `title`?') },
      { text: 'secret', message: expect.stringContaining('is private') },
      { text: '<b', message: expect.stringContaining('not closed') },
    ]);
    await editor.type('{{title}}');
    expect(await editor.diagnostics()).toEqual([]);
  });

  const METHODS = ['title', 'locked?', 'comments', 'field', 'author'];
  test.each<[string, string[], string?]>([
    ['<a title="😀{{', [...METHODS, 'yield']],
    ['{{#', ['title?', 'locked?', 'comments?', 'field?', 'author?', 'yield?']],
    ['{{*comments}}<p>{{b', ['body', '.', 'else', 'yield']],
    ['{{*comments}}{{else}}{{/comments}}{{*', METHODS.filter((name) => name !== 'locked?')],
    ['{{field.', []],
    ['{{author:', ['name', 'email']],
    ['{{field.a size=1 ', ['label']],
    ['{{#locked?}}{{*comments}}{{/comments}}{{! {{#a?}}{{/', ['locked?']],
    ['{{> ', ['crlf', 'posts/natural', 'posts/plain', 'posts/show', 'ui/card']],
    ['{{< ui/card heading="a b" ', ['tone']],
    ['{{> ui/card heading=@', METHODS],
    ['{{< ui/card}}{{$', ['footer']],
    ['{{$', ['title']],
    ['{{title}} ', []],
    ['{{#title}}{{', ['author', 'title', '.', 'yield'], 'views/posts/plain.mustache'],
    ['{{author.', ['name'], 'views/posts/plain.mustache'],
    ['<ul data-curly-each="comments"><li data-curly="', ['body', '.', 'yield'], 'views/posts/natural.curly.html'],
  ])('%s is completed', async (text, labels, file = undefined) => {
    await typed(text, file);
    expect((await editor.ask('completion', text)).map(({ label }) => label)).toEqual(labels);
  });

  test('hover gives the signature, the comment and the escaping', async () => {
    await typed('😀{{title}}<a href="/s?q={{title }}">');
    const hover = async (mark) => (await editor.ask('hover', mark)).contents.value;
    expect(await hover('{{ti')).toMatch(/title\(\): string\n```\n\nThe heading\.\n\nEscaped as HTML text/);
    expect(await hover('q={{ti')).toContain('query of a URL');
    await typed('<a href="{{title}}">{{#locked?}}');
    expect(await hover('{{ti')).not.toContain('Escaped');
    await typed('<a data-curly-href="title"></a>', 'views/posts/natural.curly.html');
    expect(await hover('"ti')).toMatch(/title\(\)[^]*URL/);
  });

  test.each([
    ['{{#lock', 'presenters/posts/show_presenter.ts', /^isLocked\(\)/],
    ['author:ema', 'presenters/posts/show_presenter.ts', /^'email'/],
    ['{{bo', 'presenters/posts/comment.js', /^body\(\)/],
    ['ui/ca', 'views/ui/_card.curly', /^{{yield}}/],
  ])('%s leads to its definition', async (mark, file, text) => {
    await typed('😀{{#locked?}}{{author:email}}{{/locked?}}{{*comments}}{{body}}{{/comments}}{{> ui/card}}');
    expect(await editor.go(mark)).toEqual([at(file), expect.stringMatching(text)]);
  });

  test.each([
    ['😀{{#lokced?}}a{{/lokced?}}', 'lok', '😀{{#locked?}}a{{/locked?}}'],
    ['{{feild.a size=1}}', 'fei', '{{field.a size=1}}'],
    ['{{field.a sise=1}}', 'sis', '{{field.a size=1}}'],
    ['{{author:emial}}', 'emi', '{{author:email}}'],
    ['{{< ui/_crad}}{{/ui/_crad}}', 'cra', '{{< ui/_card}}{{/ui/_card}}'],
  ])('the slip in %s is mended', async (text, mark, mended) => {
    await typed(text);
    await editor.fix(mark, 'Change to');
    expect(await editor.text()).toBe(mended);
  });

  test('a missing method is added, and the saved presenter is noticed', async () => {
    await editor.open(at('presenters/posts/show_presenter.ts'));
    await editor.type(`// unsaved\n\n${SHOW.trimEnd()}`);
    await typed('{{#new_today? class=a}}{{/new_today?}}{{author:avatar}}');
    await editor.fix('new_t', 'Add the method isNewToday()');
    await editor.fix('avat', "Add 'avatar'");
    await editor.save();
    await until(async () => (await editor.diagnostics()).length === 0);
    expect(await editor.text(at('presenters/posts/show_presenter.ts'))).toMatch(
      /'email', 'avatar'\][^]*secret\(\) {}\n\n {2}isNewToday\({ 'class': _class }: Record<string, string>\) {\n {4}return false;\n {2}}\n}$/,
    );
  });

  test('an added method has no clash among its parameters, and is not offered twice', async () => {
    await editor.open(at('presenters/posts/comment.js'));
    await typed('{{*comments}}{{input.a name=1 await=2 _await=5 a_b=3 aB=4}}{{/comments}}');
    await editor.fix('inp', 'Add the method input()');
    expect(await editor.text(at('presenters/posts/comment.js'))).toContain(
      "input(_name, { name, 'await': __await, _await, aB })",
    );
    await expect(editor.fix('inp', 'Add the method input()')).rejects.toThrow();
  });

  test('no method is offered that the unsaved presenter has under another spelling', async () => {
    await editor.open(at('presenters/posts/comment.js'));
    await editor.type(presenterSource('body() {} hasReplies() {}', "'comment'").trimEnd());
    await typed('{{*comments}}{{#replies?}}{{/replies?}}{{/comments}}');
    await expect(editor.fix('repl', 'Add the method')).rejects.toThrow();
  });

  test.each([
    ['<style>{{{title}}}</style>', 'Not filtered'],
    ['<script type="text/template">{{{title}}}</script>', 'Not escaped'],
    ['<a href="/?{{{title}}}"></a>', 'are kept'],
    ['<a {{{title}}}></a>', 'names come from data'],
    ['<a {{title}}="1"></a>', 'names come from data'],
  ])('hover tells what Mustache does in %s', async (text, words) => {
    await typed(text, 'views/posts/plain.mustache');
    expect((await editor.ask('hover', '{ti')).contents.value).toContain(words);
  });

  test('positions are right with CRLF', async () => {
    await editor.open(at('views/crlf.curly'));
    expect((await editor.diagnostics()).map(({ text }) => text)).toEqual(['titel']);
    await editor.fix('tit', 'Change to');
    expect(await editor.text()).toBe('<p>\n😀😀 {{title}}\n</p>');
  });

  test('a partial that appears on the disk is noticed', async () => {
    await typed('{{> later}}');
    expect(await editor.diagnostics()).toHaveLength(1);
    site.write({ 'my shop é/views/later.curly': '' });
    await until(async () => (await editor.diagnostics()).length === 0);
  });
});

describeWithNeovim('curly lsp and the code of a project', () => {
  test('a presenter that logs, hangs, exits or does not compile costs only its own diagnostics', async () => {
    const faults = {
      logs: "console.log('Content-Length: 1'); process.stdout.write('x'); process.send?.('ready');",
      loops: "require('../stuck.js');",
      exits: 'process.exit(3);',
      dies: "process.kill(process.pid, 'SIGKILL');",
      broken: 'const = 1;',
      fine: '',
    };
    const site = project({ 'stuck.js': 'for (;;);' }).link();
    for (const [name, code] of Object.entries(faults))
      site.write({ [`views/${name}.curly`]: '{{nope}}', [`presenters/${name}.js`]: code + presenterSource() });
    const editor = await startNeovim(site.root);
    const messagesOf = async (name) => {
      await editor.open(site.at(`views/${name}.curly`));
      return (await editor.diagnostics()).map(({ message }) => message).join();
    };
    const found = [];
    for (const name of Object.keys(faults)) found.push(await messagesOf(name));
    expect(found).toEqual(
      [/`nope`/, /did not finish loading/, /process.exit\(3\)/, /SIGKILL/, /broken.js:1.*failed to load/, /`nope`/].map(
        expect.stringMatching,
      ),
    );
    site.write({ 'stuck.js': '' });
    await until(async () => (await messagesOf('loops')).includes('`nope`'));
    await editor.quit();
  });

  test('each package of a monorepo is a project, with the flags that fit it', async () => {
    const site = project({
      'package.json': '{}',
      ...inFolder('apps/a', {
        'package.json': '{}',
        'curly.js': "exports.curly = require('express-curly').createCurly({ views: 'pages', presenters: 'code' });",
        'pages/page.curly': '{{a}}{{b}}',
        'code/page.js': presenterSource('a() {}'),
      }),
      ...inFolder('apps/b', {
        'package.json': '{}',
        'src/views/page.curly': '{{a}}{{b}}',
        'src/presenters/page.js': presenterSource('b() {}'),
        'stray.curly': '',
      }),
    }).link();
    const editor = await startNeovim(site.root, '--config', 'curly.js', '--stdio');
    const found = [];
    for (const file of ['a/pages/page', 'b/src/views/page', 'b/stray']) {
      await editor.open(site.at(`apps/${file}.curly`));
      found.push(...(await editor.diagnostics()).map(({ message }) => message));
    }
    expect(found).toEqual([/method `b`/, /method `a`/, /lies outside src\/views/].map(expect.stringMatching));
    await editor.quit();
  });
});
