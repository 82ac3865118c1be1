import { Presenter, html } from 'express-curly';
import { engineWith } from '../support/project';
import { later, showing } from '../support/render';

class Gate extends Presenter.presents('admin') {
  isAdmin() {
    return later(this.props.admin);
  }
  guarded() {
    return this.props.admin ? html`<i>${this.yield()}</i>` : null;
  }
}
class Page extends Presenter.presents('admin') {
  secret() {
    return later('s<');
  }
  open() {
    return 'o';
  }
  token() {
    return this.context.live('token');
  }
  cacheKey() {
    return this.props.admin;
  }
}

describe.each([
  ['a conditional', '{{#admin?}}<b>{{yield}}</b>{{/admin?}}', 'BODY'],
  ['a method', '{{guarded}}', 'BODY'],
  ['a slot', '{{yield}}{{#admin?}}{{yield.side}}{{/admin?}}', 'x{{$side}}BODY{{/side}}'],
  ['an inner component', '{{< inner}}{{yield}}{{/inner}}', 'BODY'],
])('what a component withholds through %s', (_how, gate, body) => {
  const engineFor = (inside) =>
    engineWith(
      {
        page: `{{open}}{{< gate}}${body.replace('BODY', inside)}{{/gate}}`,
        gate,
        inner: '{{#admin?}}{{yield}}{{/admin?}}',
        part: '({{%f}}in{{/f}})',
      },
      { page: Page, gate: Gate, inner: Gate },
    );

  test.each([
    ['-{{%f}}{{secret}} {{token}}{{/f}}-', (token) => `s&lt; ${token}`],
    ['{{> part}}', () => 'in'],
  ])('is not given as the fragment of %s', async (inside, expected) => {
    const curly = engineFor(inside);
    for (const token of ['a', 'b']) {
      expect(await curly.render('page', { admin: true, token, fragment: 'f' })).toBe(expected(token));
      expect(await curly.render('page', { admin: false, token, fragment: 'f' })).toBe('');
    }
  });

  test('is not given as data', async () => {
    const curly = engineFor('{{secret}}{{open}}');
    expect(await curly.data('page', { admin: true })).toMatchObject({ open: 'o', secret: 's<' });
    expect(Object.keys(await curly.data('page', { admin: false })).sort()).toEqual(['gate', 'open']);
  });
});

test('a component that always yields is not run for a fragment in its body', async () => {
  const title = jest.fn();
  const views = {
    page: '{{< card}}{{%a}}A{{/a}}{{$foot}}{{%b}}B{{/b}}{{/foot}}{{/card}}',
    card: '{{title}}{{yield}}{{#yield.foot?}}{{yield.foot}}{{/yield.foot?}}',
  };
  const curly = engineWith(views, { card: showing({ title: () => title() }) });
  expect(await curly.render('page', { fragment: 'a' })).toBe('A');
  expect(await curly.render('page', { fragment: 'b' })).toBe('B');
  expect(title).not.toHaveBeenCalled();
});

test.each([
  ['{{$foot}}x{{/foot}}', { full: 1 }],
  ['{{$foot}}{{nothing}}{{/foot}}', { bare: 2 }],
  ['body', { bare: 2 }],
])('with %s, data takes the branch that the page takes', async (body, card) => {
  const views = {
    page: `{{< card}}${body}{{/card}}`,
    card: '{{#yield.foot?}}{{full}}{{else}}{{bare}}{{/yield.foot?}}',
  };
  const curly = engineWith(views, { page: showing({ nothing: null }), card: showing({ full: 1, bare: 2 }) });
  expect(await curly.data('page')).toEqual({ card });
});

test.each([
  ['{{$m}}<dialog>{{yield}}</dialog>{{/m}}', 'X', 'X'],
  ['{{#on?}}{{yield}}{{/on?}}', '[{{yield.t}}{{> part}}]', '[T]'],
])('a fragment in the component %s keeps its content blocks', async (box, inside, expected) => {
  const views = { page: `{{< box}}{{%f}}${inside}{{/f}}{{/box}}`, box, part: '{{$t}}T{{/t}}' };
  expect(await engineWith(views, { box: showing({ on: true }) }).render('page', { fragment: 'f' })).toBe(expected);
});

test('data has the empty values of a body that is yielded, and nothing of one that is only measured', async () => {
  const box = showing({
    isLong() {
      return String(this.yield()).length > 9;
    },
  });
  const views = {
    page: '{{< card}}{{*items}}x{{/items}}{{/card}}{{< box}}{{secret}}{{/box}}',
    card: '{{yield}}',
    box: '{{#long?}}{{/long?}}',
  };
  const curly = engineWith(views, { page: showing({ items: [], secret: 's' }), box });
  expect(await curly.data('page')).toEqual({ items: [], card: {}, box: { 'long?': false } });
});
