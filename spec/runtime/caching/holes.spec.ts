import { Presenter, attributes, compile, createCurly, raw } from 'express-curly';
import { engineWith } from '../../support/project';
import { later, showing } from '../../support/render';

const VALUES = [false, true, 0, 7, '', "O'Brien", null, undefined];

describe.each([
  ['curly', '{{#v?}}yes{{else}}no{{/v?}}', (v) => v],
  ['curly', '{{@v}}[{{.}}]{{else}}no{{/v}}', (v) => v],
  ['curly', '<script>f({{v}})</script>', (v) => ({ name: v, list: [v] })],
  ['curly', '<input {{v}}>', (v) => attributes({ id: 'a', disabled: v, 'aria-busy': v, data: { on: v } })],
  ['curly', '<p {{v}}>', (v) => attributes({ class: ['a', v, { on: v }], style: { top: v } })],
  ['mustache', '{{#v}}yes{{/v}}{{^v}}no{{/v}}{{{v}}}{{v.length}}', (v) => v],
  ['natural', '<input data-curly-value="v" data-curly-checked="v">', (v) => v],
])('in %s, %s', (syntax: any, source, make) => {
  test('prints for a live value what it prints for the plain local', () => {
    const templateOf = (read, cacheKey) => {
      const v = function () {
        return make(read(this.context));
      };
      return compile(source, showing({ cacheKey, v }), { syntax });
    };
    const [live, plain] = [templateOf((context) => context.live('v'), 1), templateOf(({ locals }) => locals.v, null)];
    for (const v of [...VALUES, ...VALUES]) expect(live.renderSync({ v })).toBe(plain.renderSync({ v }));
  });
});

test('a live list is a list, and a live date a date', () => {
  const live = (make) =>
    function () {
      return make(this.context.live('v'));
    };
  expect(compile('{{*v}}({{.}}){{/v}}', showing({ v: live((v) => v) })).renderSync({ v: [1, 2] })).toBe('(1)(2)');
  expect(compile('{{v}}', showing({ v: live((v) => [v]) }), { format: 'json' }).renderSync({ v: new Date(0) })).toBe(
    '["1970-01-01T00:00:00.000Z"]',
  );
});

test.each([
  ['curly', '<input {{field}}>{{n}}'],
  ['natural', '<input data-curly-value="token"><b data-curly-replace="n"></b>'],
])('an attribute with a live value leaves its %s fragment cached', (syntax: any, source) => {
  let count = 0;
  const Page = showing({
    cacheKey: 1,
    n: () => ++count,
    token() {
      return this.context.live('token');
    },
    field() {
      return attributes({ value: this.token() });
    },
  });
  const template = compile(source, Page, { syntax, cache: new Map() });
  const pages = ['a', undefined, 'b'].map((token) => template.renderSync({ token }).replace(' >', '>'));
  expect(pages).toEqual(['<input value="a">1', '<input>1', '<input value="b">1']);
});

describe('a live value that goes through a second render', () => {
  class Other extends Presenter.presents('token') {
    static template = '{{token}}';
    token() {
      return this.props.token;
    }
  }
  const curly = createCurly({ views: [], presenters: { other: Other } });

  test.each([
    ['renderSync', (token) => compile(Other).renderSync({ token })],
    ['render', async (token) => compile(Other).render({ token: await later([token]) })],
    ['curly.render', (token) => curly.render('other', { token })],
    ['curly.data', async (token) => (await curly.data('other', { token })).token],
  ])('by %s is not stored', async (_, second) => {
    const Page = showing({
      cacheKey: 1,
      async form() {
        return raw(await second(this.context.live('csrf')));
      },
    });
    const template = compile('{{form}}', Page);
    expect([await template.render({ csrf: 'a' }), await template.render({ csrf: 'b' })]).toEqual(['a', 'b']);
  });
});

test('text that an outer setup took from a live value is not stored by a fragment inside', async () => {
  const page = showing({
    setup() {
      this.text = String(this.context.live('csrf'));
    },
  });
  const part = showing({
    cacheKey: 1,
    text() {
      return this.props.parentPresenter.text;
    },
  }).presents('parentPresenter');
  const curly = engineWith({ page: '{{> part}}', part: '<a href="?{{text}}">' }, { page, part });
  for (const csrf of ['first', 'second']) expect(await curly.render('page', { csrf })).toBe(`<a href="?${csrf}">`);
});

test('a fill through the root presenter, from a cached partial in its block, is there on every render', async () => {
  class Page extends Presenter {
    form(block) {
      return block();
    }
    addScript() {
      this.contentFor('js', 'S');
    }
  }
  class Field extends Presenter.presents('rootPresenter') {
    cacheKey() {
      return 1;
    }
    script() {
      this.props.rootPresenter.addScript();
    }
  }
  const views = { page: '{{@form}}{{> field}}{{/form}}', field: '{{script}}', 'layouts/application': '{{yield.js}}' };
  const curly = engineWith(views, { page: Page, field: Field });
  expect([await curly.render('page'), await curly.render('page')]).toEqual(['S', 'S']);
});

test('a promise decides a class, a switch and a style as its value would', async () => {
  const map = (given) => ({
    id: 'a',
    class: ['a', { admin: given(false), on: given(1) }],
    disabled: given(false),
    open: given(true),
    style: { top: given(0) },
  });
  expect(String(await attributes(map(later)))).toBe(String(attributes(map((value) => value))));
});
