import { Presenter, compile, validate } from 'express-curly';
import { engineWith } from '../support/project';
import { later, render, showing } from '../support/render';

const values = { yes: true, no: false, v: 'v', rows: [1, 2], none: [] };

test.each([
  ['{{#no?}}a{{else #yes?}}b{{else}}c{{/no?}}', 'b'],
  ['{{#no?}}a{{else ^yes?}}b{{ else  #no? }}c{{else}}d{{/no?}}!', 'd!'],
  ['{{^no?}}a{{else #yes?}}b{{/no?}}', 'a'],
  ['{{*none}}a{{else #yes?}}b{{/none}}', 'b'],
  ['{{#yes?}}{{#no?}}a{{else #yes?}}b{{/no?}}c{{/yes?}}', 'bc'],
  ['<a href="{{#no?}}/a{{else #yes?}}/{{v}}{{/no?}}">', '<a href="/v">'],
  ['{{=}}{{ a }} {{! b }} {{{ {{=}}{{/=}}{{v}}', '{{ a }} {{! b }} {{{ {{=}}v'],
  ['{{ = }}<a href="{{/=}}{{v}} {{v}}">', '<a href="v v">'],
  ['a{{!-- {{v}} }} {{#x?}} --}}b', 'ab'],
  ['a{{!-- no tag }}b--}}', 'ab--}}'],
  ['a{{!-- {{v}}b{{!-- c --}}', 'ab'],
  ['a{{!-- {{v}}b', 'ab'],
])('%s gives %s', (source, expected) => expect(render(source, values)).toBe(expected));

test.each([
  ['{{#yes?}}{{else if no}}{{/yes?}}', 10, '{{else #no?}}'],
  ['{{#yes?}}{{else #no}}{{/yes?}}', 18, '{{#no?}}'],
  ['{{#yes?}}{{else #no?}}{{/no?}}', 23, '{{/yes?}}'],
  ['{{#yes?}}{{else}}{{else #no?}}{{/yes?}}', 18, 'Remove one'],
  ['{{#yes?}}{{else #nope?}}{{/yes?}}', 18, 'Add the method'],
  ['a {{=}}{{ b }}', 3, '{{/=}}'],
  ['{{#@last?}}{{/@last?}}', 4, '{{*items}}'],
  ['{{*rows}}{{else}}{{#@first?}}{{/@first?}}{{/rows}}', 21, '{{*items}}'],
  ['{{*rows}}{{#@last}}{{/@last}}{{/rows}}', 13, '{{#@last?}}'],
  ['{{*rows}}{{#@odd?}}{{/@odd?}}{{/rows}}', 13, 'Counter'],
  ['{{*rows}}{{#unless @last}}{{/unless}}{{/rows}}', 10, '{{^@last?}}'],
  ['{{yield once}}', 3, '{{yield.name once}}'],
  ['<p v-if="a">{{ count }}</p>', 16, '{{=}}'],
])('%s gets one error', (source, column, hint) =>
  expect(validate(source, showing(values))).toMatchObject([{ column, hint: expect.stringContaining(hint) }]),
);

describe('trim', () => {
  const partials = { card: '[{{yield}}]', part: 'p' };

  test.each([
    ['a\n  {{#yes?}} {{! note }}\n  b\n  {{else #no?}}\n{{/yes?}}\nc', 'a\n  b\nc'],
    ['{{*rows}}\r\n{{.}}\r\n\r\n\t{{/rows}}', '1\r\n\r\n2\r\n\r\n'],
    [' {{!-- a\n{{v}} --}} \nb', 'b'],
    [' {{#yes?}}{{v}}{{/yes?}}\n {{> part}}\n{{#yes?}}x\n{{/yes?}}', ' v\n p\nx\n'],
    ['{{< card}}\n b\n{{/card}}\n', '[ b\n]'],
    ['{{=}}\n {{#a}}\n{{/=}}\n', ' {{#a}}\n'],
  ])('makes of %j %j', (source, expected) => expect(render(source, values, { trim: true, partials })).toBe(expected));

  test('is part of the key', async () => {
    const entries = new Map();
    const cache = { get: (key) => entries.get(key), set: (key, text) => entries.set(key, text) };
    const Page = showing({ cacheKey: 1 });
    expect(await compile('{{! a }}\n', Page, { cache }).render()).toBe('\n');
    expect(await compile('{{! a }}\n', Page, { cache, trim: true }).render()).toBe('');
  });
});

describe('the place of an item', () => {
  const COMMAS = '{{^@last?}},{{/@last?}}';
  const partials = { card: '{{#yield?}}({{yield}}){{/yield?}}' };

  test.each([
    [`{{*rows}}{{#@first?}}>{{/@first?}}{{.}}${COMMAS}{{/rows}}`, '>1,2'],
    [`{{*grid}}{{*.}}{{.}}${COMMAS}{{else}}e${COMMAS}{{/.}}{{^@last?}};{{/@last?}}{{/grid}}`, '1,2;e,;3'],
    [`{{*rows}}{{@.}}{{.}}${COMMAS}{{/.}}{{/rows}}`, '1,2'],
    [`{{*slow}}{{< card}}{{.}}${COMMAS}{{/card}}{{/slow}}`, '(1,)(2)'],
  ])('is known in %s', async (source, expected) => {
    const Page = showing({ ...values, grid: [[1, 2], [], [3]], slow: () => [later(1), 2].values() });
    for (const limits of [{}, { steps: 999 }])
      expect(await compile(source, Page, { partials, limits }).render()).toBe(expected);
  });

  test('is known in a natural template, a fragment, a partial and the data', async () => {
    const row = showing({
      isLast() {
        return this.props.last;
      },
      name: 'n',
    }).presents('last');
    const page = showing(values, { nested: { row: showing({ name: 'n' }) } });
    const natural = '<b data-curly-each="rows"><i data-curly-if="@last?">z</i></b>';
    expect(render(natural, values, { syntax: 'natural' })).toBe('<b></b><b><i>z</i></b>');
    const source = '{{*rows}}{{%f}}{{#@first?}}{{name}}{{/@first?}}{{/f}}{{> row last=@@last?}}{{/rows}}';
    const curly = engineWith({ page: source, row: '{{last?}}' }, { page, row });
    expect([await curly.render('page'), await curly.render('page', { fragment: 'f' })]).toEqual(['nfalsetrue', 'n']);
    expect((await curly.data('page')).rows).toEqual([
      { name: 'n', row: { 'last?': false } },
      { row: { 'last?': true } },
    ]);
  });

  test.each([`{{name}}${COMMAS}`, `{{@name}}{{name}}${COMMAS}{{/name}}`])('is right for the cached %s', (body) => {
    const members = (prop) => ({
      cacheKey() {
        return this.props[prop];
      },
      name() {
        return this.props[prop];
      },
    });
    const name = showing(members('name')).presents('name');
    const row = showing(members('row'), { nested: { name } }).presents('row');
    const Page = showing(
      {
        rows() {
          return this.props.rows;
        },
      },
      { nested: { row } },
    ).presents('rows');
    const template = compile(`{{*rows}}${body}{{/rows}}`, Page);
    for (const rows of [
      ['a', 'b'],
      ['b', 'a'],
      ['a', 'b', 'c'],
    ])
      expect(template.renderSync({ rows })).toBe(rows.join());
  });
});

describe('once', () => {
  const widget = showing({
    cacheKey: 1,
    nonce() {
      return this.context.live('nonce');
    },
  });
  const templates = {
    widget: '{{$head}}<script nonce="{{nonce}}"></script>{{/head}}w',
    'layouts/application': '{{yield.head once}}|{{yield}}',
  };

  test('prints each distinct fill, on hits too', async () => {
    const page = '{{> widget}}{{$head}}a{{/head}}{{> widget}}{{$head}} a {{/head}}{{$head}}b{{/head}}';
    const curly = engineWith({ ...templates, page }, { widget, 'layouts/application': showing({ cacheKey: 1 }) });
    for (const nonce of ['1', '2'])
      expect(await curly.render('page', { nonce })).toBe(`<script nonce="${nonce}"></script>ab|ww`);
  });

  test('serves a Mustache layout', async () => {
    const views = { page: '{{$h}}a{{/h}}{{$h}}a{{/h}}', 'layouts/application.mustache': '{{yield.h once}}' };
    expect(await engineWith(views).render('page')).toBe('a');
  });

  test('serves the slots of a component, and leaves a plain yield alone', async () => {
    const page = '{{< card}}{{*rows}}{{$s}}{{> widget}}{{/s}}{{/rows}}{{/card}}';
    const curly = engineWith(
      { page, widget: '{{nonce}}', card: '{{yield.s once}}|{{yield.s}}' },
      { widget, page: showing(values) },
    );
    expect(await curly.render('page', { nonce: 'n' })).toBe('n|nn');
  });
});

test('several fragments come in the order given, from one presenter', async () => {
  const setup = jest.fn();
  const curly = engineWith({ page: '{{%a}}A{{/a}}-{{%b}}B{{/b}}' }, { page: showing({ setup, cacheKey: 1 }) });
  const fragments = [['b', 'a'], ['a', 'b'], ['a'], ['b', 'a', 'b']];
  expect(await Promise.all(fragments.map((fragment) => curly.render('page', {}, { fragment })))).toEqual([
    'BA',
    'AB',
    'A',
    'BA',
  ]);
  expect(setup).toHaveBeenCalledTimes(4);
  for (const fragment of [['a', 'c'], [], [['a']]])
    await expect(curly.render('page', { fragment })).rejects.toMatchObject({ code: 'unknown-fragment' });
});

test.each([
  [{ guest: false, user: null }, 'NN'],
  [{ guest: true, user: null }, 'GG'],
  [{ guest: false, user: { admin: false, guest: true } }, 'NN'],
  [{ guest: false, user: { admin: true } }, 'AA'],
])('a chain goes on past a shorthand, on its own presenter, for %j', (props, expected) => {
  const source =
    '{{#guest?}}G{{else #user:admin?}}A{{else}}N{{/guest?}}{{#user:admin?}}A{{else #guest?}}G{{else}}N{{/user:admin?}}';
  expect(compile(source, Presenter.shows('guest', { user: ['admin', 'guest'] })).renderSync(props)).toBe(expected);
});

test('the copies that shorthands make of a chain count as tags', () =>
  expect(validate(`{{#a?}}${'{{else #b:c?}}'.repeat(40)}{{/a?}}`)).toMatchObject([{ code: 'limit-tags' }]));

test('a cached partial that is handed its place is right at any', () => {
  const row = compile(
    '{{x}}{{^last?}},{{/last?}}',
    showing({
      cacheKey() {
        return this.props.x;
      },
    }).shows('x', 'last'),
  );
  const list = compile('{{*xs}}{{> row x=@. last=@@last?}}{{/xs}}', Presenter.shows('xs'), { partials: { row } });
  expect([list.renderSync({ xs: [1, 2] }), list.renderSync({ xs: [2, 1] })]).toEqual(['1,2', '2,1']);
});

test.each(['{{users}}', '{{*users}}{{.}}{{/users}}'])('an untrusted %s in a script cannot get around a list', (tag) => {
  const Page = Object.assign(Presenter.shows({ users: ['name'] }), { exposes: ['users'] });
  const codesOf = (source) => validate(`<script>${source}</script>`, Page, { untrusted: true }).map(({ code }) => code);
  expect([codesOf(tag), codesOf('{{*users}}a({{name}});{{/users}}')]).toEqual([['non-public-reference'], []]);
});
