import { Presenter, attributes, compile, html, validate, verbatim } from 'express-curly';
import { assertViewsValid, renderView } from 'express-curly/testing';
import { inEnvironment } from '../../support/environment';
import { engineWith, project } from '../../support/project';
import { failureOf, later, showing } from '../../support/render';

const BAD = 'javascript:secret()';

async function watch(source, Class, props = {}, options = {}) {
  const warnings = [];
  const page = await compile(source, Class, { onWarning: (one) => warnings.push(one), ...options }).render(props);
  expect(page).toBe(await inEnvironment('production', () => compile(source, Class, options)).render(props));
  return warnings;
}
const placesOf = (warnings) => warnings.map(({ code, line, column }) => `${code} ${line}:${column}`);

describe('replaced-value', () => {
  test.each([
    ['a string', '<a href="{{v}}">', BAD],
    ['a promise', '<a href="{{v}}">', () => later(BAD)],
    ['a list with a promise', '<a href="{{v}}">', () => [later('javascript'), ':x']],
    ['pieces of a URL', '<a href="{{v}}:x">', 'javascript'],
    ['CSS', '<p style="{{v}}">', 'expression(secret)'],
    ['html', '<p>12345 {{v}}', () => html`<a href="${BAD}">`],
    ['html with a promise', '<p>12345 {{v}}', () => html`<a href="${later(BAD)}">`],
    ['attributes', '<a id=ab {{v}}>', () => attributes({ href: BAD })],
    [
      'a live value',
      '<a href="{{v}}">',
      function () {
        return this.context.live('url');
      },
    ],
  ])('names the tag and the method of %s, and not the value', async (_, source, v) => {
    const warnings = await watch(`\n${source}`, showing({ v }), { url: BAD });
    expect(placesOf(warnings)).toEqual([`replaced-value 2:${source.indexOf('{{') + 3}`]);
    expect(warnings[0]).toMatchObject({ severity: 'warning', message: expect.stringContaining('Sample.v()') });
    expect(JSON.stringify(warnings)).not.toContain('secret');
  });

  test.each([['/invalid'], ['https://e.test/about:invalid b'], [verbatim(BAD)]])('is not raised for %s', async (v) =>
    expect(await watch('<a href="{{v}}">{{v}}</a>', showing({ v }))).toEqual([]),
  );

  test('is ended by urlSchemes, for a builder too', async () => {
    const onWarning = jest.fn();
    const page = showing({ v: 'ftp://a', w: html`<a href="${'ftp://a'}">` });
    const curly = engineWith({ page: '<a href="{{v}}">{{w}}' }, { page }, { urlSchemes: ['ftp'], onWarning });
    expect([await curly.render('page'), onWarning.mock.calls]).toEqual(['<a href="ftp://a"><a href="ftp://a">', []]);
  });

  test('is raised for what contentFor gives to a layout', async () => {
    const onWarning = jest.fn();
    const page = showing({
      setup() {
        this.contentFor('head', html`<link href="${BAD}">`);
      },
    });
    await engineWith({ page: '', 'layouts/application': '{{yield.head}}' }, { page }, { onWarning }).render('page');
    expect(onWarning.mock.calls.map(([{ code }]) => code)).toEqual(['replaced-value']);
  });

  test('leaves the value out of the store', async () => {
    const stored = [];
    const cache = { get() {}, set: (_key, text) => stored.push(text) };
    await compile('<a href="{{v}}">', showing({ v: BAD, cacheKey: 1 }), { cache, onWarning() {} }).render();
    await later();
    expect(stored).toEqual([expect.not.stringContaining('secret')]);
  });
});

describe('a test', () => {
  test.each([[() => () => false], [() => later(() => false)]])('that is given a function warns', async (isAdmin) =>
    expect(placesOf(await watch('{{#admin?}}x{{/admin?}}', showing({ isAdmin })))).toEqual(['tested-function 1:4']),
  );

  test('in a map of classes warns of a function too', async () => {
    const Page = showing({ v: attributes({ class: { admin: () => false } }) });
    expect(placesOf(await watch('<p {{v}}>', Page))).toEqual(['tested-function 1:6']);
    expect(compile('<p {{v}}>', Page, { onWarning() {} }).renderSync()).toBe('<p class="admin">');
  });

  const flash = (give = (value) => value) =>
    class extends Presenter {
      #left = ['Saved'];
      notices() {
        return give(this.#left.splice(0));
      }
    };

  test.each([
    ['{{#notices?}}<ul>{{*notices}}{{.}}{{/notices}}</ul>{{/notices?}}', flash()],
    ['{{^notices?}}none{{else}}{{notices}}{{/notices?}}', flash(later)],
    ['{{#notices?}}{{notices}}{{/notices?}}', flash(([first]) => first)],
  ])('that empties its value warns in %s', async (source, Class) =>
    expect((await watch(source, Class)).map(({ code }) => code)).toEqual(['emptied-value']),
  );

  test('says nothing of another identifier, another item, or the other branch', async () => {
    const row = showing({ note: '' });
    const Page = showing({ t: (key) => (key === 'a' ? 'x' : ''), note: 'x', rows: [1], none: [] }, { nested: { row } });
    const source =
      '{{#t.a?}}{{t.b}}{{/t.a?}}{{#note?}}{{*rows}}{{note}}{{/rows}}{{/note?}}{{^none?}}{{none}}{{/none?}}';
    expect(await watch(source, Page)).toEqual([]);
  });
});

describe('a misspelled name', () => {
  const delegating = (...names) =>
    class extends Presenter.presents('book') {
      static delegates = { book: names };
    };
  class Model {
    get title() {
      return 'x';
    }
  }

  test.each([[{ title: 'x' }], [new Model()]])('of a member of %o warns', async (book) => {
    const [warning, ...others] = await watch('<b>{{titel}}', delegating('titel'), { book });
    expect([warning.code, warning.column, warning.hint, others]).toEqual([
      'unknown-member',
      6,
      expect.stringContaining('`title`'),
      [],
    ]);
  });

  test.each([
    ['id', { ip: 1, _id: 1 }],
    ['line2', { line1: 1 }],
    ['minLength', { maxLength: 1 }],
    ['titel', { titel: undefined, title: 1 }],
    ['titel', null],
    ['note', { name: 1, notes: 1 }],
  ])('is not seen in %s of %j', async (name, book) =>
    expect(await watch(`{{${name}}}`, delegating(name, 'notes'), { book })).toEqual([]),
  );

  test('of a live local warns at its tag', async () => {
    const Page = showing({
      token() {
        return this.context.live('csrfTokn');
      },
    });
    expect(placesOf(await watch('<b>{{token}}', Page, { csrfToken: 'x' }))).toEqual(['unknown-local 1:6']);
    expect(await watch('<b>{{token}}', Page, { user: 'x' })).toEqual([]);
  });
});

describe('where warnings go', () => {
  const Page = showing({ v: BAD });
  afterEach(() => jest.restoreAllMocks());

  test('what onWarning throws fails the render, in production too', async () => {
    const error = new Error('strict');
    const onWarning = () => {
      throw error;
    };
    const template = inEnvironment('production', () => compile('<a href="{{v}}">', Page, { onWarning }));
    expect(await failureOf(template.render())).toBe(error);
  });

  test.each([
    ['development', 2],
    ['production', 0],
  ])('without it, %s prints %i for two places, however often they render', (name, count) => {
    const printed = jest.spyOn(console, 'warn').mockImplementation(() => {});
    for (let run = 0; run < 3; run++)
      inEnvironment(name, () => compile('<a href="{{v}}"><a href="{{v}}">', Page, { filename: name })).renderSync();
    expect(printed).toHaveBeenCalledTimes(count);
  });

  test('the test helpers fail on one when they are strict', async () => {
    const views = project({ 'page.curly': '<a href="{{v}}"></a>{{! a {{b}} }}' }).root;
    const options = { views, presenters: { page: Page } };
    expect(validate('{{! a {{b}} }}')).toMatchObject([{ severity: 'warning' }]);
    await assertViewsValid(options);
    expect((await failureOf(assertViewsValid({ ...options, strict: true }))).code).toBe('syntax');
    expect((await failureOf(renderView('page', {}, { ...options, strict: true }))).code).toBe('replaced-value');
  });
});
