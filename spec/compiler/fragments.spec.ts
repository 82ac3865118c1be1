import { Presenter } from 'express-curly';
import { engineWith } from '../support/project';
import { failureOf, later } from '../support/render';

const calls = [];
class Row extends Presenter.presents('row') {
  cacheKey() {
    return this.props.row;
  }
  name() {
    return later(this.props.row);
  }
}
class Page extends Presenter {
  static nested = { row: Row };
  cacheKey() {
    return 1;
  }
  title() {
    calls.push('title');
    return 'T';
  }
  isOn() {
    return true;
  }
  rows() {
    return ['a', 'b'];
  }
}
const views = {
  page: '<h1>{{title}}</h1>{{#on?}}{{%list}}<ul>{{*rows}}-{{%row}}<li>{{name}}</li>{{/row}}{{/rows}}</ul>{{/list}}{{else}}{{%off}}off{{/off}}{{/on?}}{{> part}}',
  part: '({{%inner}}in{{/inner}})',
  'layouts/application': '<body>{{yield}}</body>',
};
const parts = { list: '<ul>-<li>a</li>-<li>b</li></ul>', row: '<li>a</li><li>b</li>', off: '', inner: 'in' };

test.each([undefined, false])('a fragment is that part of the page, cold and warm, with cache: %s', async (cache) => {
  const curly = engineWith(views, { page: Page }, { cache });
  for (let round = 0; round < 2; round++) {
    for (const [fragment, expected] of Object.entries(parts))
      expect(await curly.render('page', {}, { fragment })).toBe(expected);
    expect(await curly.render('page')).toBe(`<body><h1>T</h1>${parts.list}(in)</body>`);
  }
});

test('methods outside the fragment are not called', async () => {
  calls.length = 0;
  expect(await engineWith(views, { page: Page }).render('page', { fragment: 'list' })).toBe(parts.list);
  expect(calls).toEqual([]);
});

test.each(['lsit', '__proto__', '', ['list', 'lsit']])(
  'the fragment %j is unknown, and the known ones are listed',
  async (fragment) => {
    const error = await failureOf(engineWith(views, { page: Page }).render('page', { fragment }));
    expect(error).toMatchObject({
      code: 'unknown-fragment',
      message: expect.stringContaining('`list`, `row`, `off`, `inner`'),
    });
  },
);

test('false asks for no fragment', async () => {
  expect(await engineWith({ page: 'a{{%f}}b{{/f}}' }).render('page', { fragment: false })).toBe('ab');
});
