import { Presenter, compile, html } from 'express-curly';
import { engineWith } from '../../support/project';
import { failureOf, later, showing } from '../../support/render';

class Gate extends Presenter.presents('open') {
  isOpen() {
    return later(this.props.open);
  }
}
class CachedGate extends Gate {
  cacheKey() {
    return this.props.open;
  }
}
class MethodGate extends Gate {
  guarded() {
    return this.props.open ? html`${this.yield()}` : null;
  }
}
const page = showing({
  name() {
    throw new TypeError('no user');
  },
  slow: () => later().then(() => Promise.reject(new TypeError('no user'))),
  word: () => later('w'),
  rows: [1, 2],
});

describe.each([
  ['a conditional', '{{#open?}}{{yield}}{{/open?}}', Gate],
  ['a cached component', '{{#open?}}{{yield}}{{/open?}}', CachedGate],
  ['a method', '{{guarded}}', MethodGate],
  ['an inner component', '{{< inner}}{{yield}}{{/inner}}', Gate],
  ['a cached inner component', '{{< inner}}{{yield}}{{/inner}}', Gate, CachedGate],
  ['the inner of two cached ones', '{{< inner}}{{yield}}{{/inner}}', CachedGate, CachedGate],
  ['the outer of two inner ones', '{{< inner}}{{< tested}}{{yield}}{{/tested}}{{/inner}}', CachedGate, CachedGate],
])('a body that %s withholds', (_, guard, gate, inner = Gate) => {
  const engineFor = (body) =>
    engineWith(
      {
        page: `{{< gate}}${body}{{/gate}}`,
        gate: `${guard}[{{yield.side}}]`,
        inner: '{{#open?}}{{yield}}{{/open?}}',
        tested: '{{#word?}}{{yield}}{{/word?}}',
        titled: '{{$title}}secret{{/title}}',
        'layouts/application': '{{yield.title}}{{yield}}',
      },
      { page, gate, inner, tested: page },
    );

  test.each([
    ['{{name}}', '[]'],
    ['{{slow}}', '[]'],
    ['{{name}}{{$side}}{{word}}{{/side}}{{slow}}', '[w]'],
    ['{{*rows}}{{$side}}{{.}}{{/side}}{{/rows}}{{#word?}}{{name}}{{$side}}!{{/side}}{{/word?}}', '[12!]'],
  ])('fails only if %s is yielded', async (body, closed) => {
    const curly = engineFor(body);
    for (let run = 0; run < 2; run++) {
      expect(await curly.render('page', { open: false })).toBe(closed);
      expect((await failureOf(curly.render('page', { open: true }))).message).toBe('no user');
    }
    expect(await curly.data('page', { open: false })).not.toHaveProperty('name');
    expect((await failureOf(curly.data('page', { open: true }))).message).toBe('no user');
  });

  test('fills the layout only if it is yielded', async () => {
    const curly = engineFor('{{> titled}}{{$other}}{{name}}{{/other}}');
    for (let run = 0; run < 2; run++) {
      expect(await curly.render('page', { open: false })).toBe('[]');
      expect(await curly.render('page', { open: true })).toBe('secret[]');
    }
  });
});

test('a body runs once however often it is yielded, and else not at all', async () => {
  let calls = 0;
  const gate = compile('{{#open?}}{{#yield?}}{{yield}}{{/yield?}}{{yield}}{{/open?}}', Gate);
  const template = compile('{{< gate}}{{count}}{{/gate}}', showing({ count: () => later(++calls) }), {
    partials: { gate },
  });
  expect([await template.render({ open: false }), await template.render({ open: true }), calls]).toEqual(['', '11', 1]);
});

test('an endless view inside a withheld body is stopped', async () => {
  const curly = engineWith(
    { page: '{{< gate}}{{> page}}{{> page}}{{/gate}}', gate: '{{guarded}}' },
    { gate: MethodGate },
  );
  expect((await failureOf(curly.render('page', { open: false }))).code).toBe('limit-render-depth');
});

test.each([
  ['{{< card}}\n{{$side}}\n  {{#no?}}x{{/no?}}\n{{/side}}\n{{/card}}', ''],
  ['{{< card}}\u00a0{{$side}} x {{/side}}{{/card}}', 'body side'],
  ['{{$side}}\n{{#no?}}x{{/no?}}\n{{/side}}', ''],
])('white space is no content in %j', async (source, expected) => {
  const card = '{{#yield?}}body {{/yield?}}{{#yield.side?}}side{{/yield.side?}}';
  const templates = { page: source, card, 'layouts/application': '{{yield}}{{#yield.side?}}layout{{/yield.side?}}' };
  expect(await engineWith(templates, { page: showing({ no: false }) }).render('page')).toBe(expected);
});

test('a body that is always handed on and printed runs before its component', async () => {
  const tabs = [];
  const templates = {
    page: '{{< outer}}{{add}}{{/outer}}',
    outer: '{{count}}{{< inner}}{{yield}}{{/inner}}',
    inner: '{{yield}}',
  };
  const presenters = { page: showing({ add: () => void tabs.push(1) }), outer: showing({ count: () => tabs.length }) };
  expect(await engineWith(templates, presenters).render('page')).toBe('1');
});

test('a body that only fills the layout does not, where a cached component inside its own withholds it', async () => {
  const templates = {
    page: '{{< outer}}{{> titled}}{{/outer}}',
    outer: '{{< inner}}{{yield}}{{/inner}}',
    inner: '{{#yield.other?}}{{/yield.other?}}{{#open?}}{{yield}}{{/open?}}',
    titled: '{{$title}}secret{{/title}}',
    'layouts/application': '{{yield.title}}{{yield}}',
  };
  const curly = engineWith(templates, { inner: CachedGate });
  for (const open of [false, true, false, true])
    expect(await curly.render('page', { open })).toBe(open ? 'secret' : '');
});
