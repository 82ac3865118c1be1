import { memoryStore, Presenter, compile, validate } from 'express-curly';
import { engineWith, project } from '../../support/project';

const syntax = 'mustache';

test.each([
  ['{{>*name}}', 'page', 'card', '_card', 'card'],
  ['{{>*name}}', 'a/page', './card', 'a/card/index', 'a/card'],
  ['{{>*name}}', 'page.xml', 'card', 'card', 'card.xml'],
  ['{{<*name}}{{/*name}}', 'page', 'card', '_card', 'card'],
  ['{{<*name}}{{$x}}{{/x}}{{/*name}}', 'page', 'card', '_card', 'card'],
  ['{{rendered}}', 'page', 'card', '_card', 'card'],
])('a cached %s in %s is a miss once %s means another file than %s', async (source, page, name, old, added) => {
  let runs = 0;
  class Page extends Presenter {
    cacheKey() {
      return 'page';
    }
    name() {
      return name;
    }
    rendered() {
      return this.render(name);
    }
    run() {
      return ++runs;
    }
  }
  const files = project({
    [`views/${page}.mustache`]: `{{run}} ${source}`,
    [`views/${old}.mustache`]: 'old{{$x}}{{/x}}',
  });
  const curly = files.curly({ presenters: { [page]: Page }, cache: memoryStore(), reload: true });
  expect([await curly.render(page), await curly.render(page)]).toEqual(['1 old', '1 old']);
  files.write({ [`views/${added}.mustache`]: 'new' });
  expect(await curly.render(page)).toBe('2 new');
});

test('an override that is never closed is warned of', () =>
  expect(validate('{{<base}}{{$x}}mine{{/base}}', { syntax, partials: { base: '{{$x}}{{/x}}' } })).toMatchObject([
    { severity: 'warning', column: 10, hint: 'End it with `{{/x}}`.' },
  ]));

test.each(['base', '*name'])('a refusal to extend %s names the parent', (tag) => {
  const partials = { base: compile('{{$x}}{{/x}}', { syntax, untrusted: true }) };
  const source = `{{<${tag}}}{{$x}}a{{/x}}{{/${tag}}}`;
  expect(() => compile(source, { syntax, partials }).renderSync({ name: 'base' })).toThrow('`base` cannot be a parent');
});

test('the advice for a missing parent is a Mustache file', () =>
  expect(engineWith({ 'page.mustache': '{{<absent}}{{/absent}}' }).render('page')).rejects.toThrow(
    /Create \S*absent\.mustache\./,
  ));

test.each(['{{>*name}}', '{{>link}}'])('a warning of the URL that %s gives names the tag and its line', (tag) => {
  const onWarning = jest.fn();
  const page = compile(`<p>\n<a href="${tag}">`, { syntax, partials: { link: '{{url}}' }, onWarning });
  page.renderSync({ name: 'link', url: 'javascript:f()' });
  expect(onWarning.mock.calls).toMatchObject([[{ line: 2, message: expect.stringContaining(`${tag} gave`) }]]);
});
