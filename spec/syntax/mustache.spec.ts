import { Presenter, compile, raw, validate } from 'express-curly';
import { sanitize } from 'express-curly/sanitize';
import Mustache from 'mustache';
import { engineWith } from '../support/project';
import { codesOf, failureOf, later, showing } from '../support/render';

const syntax = 'mustache';
const plain = (source, data, options = {}) => compile(source, { syntax, ...options }).renderSync(data);

describe('plain data', () => {
  test.each([
    ['{{#a}}{{b.c}}{{d}}{{/a}}', { a: [{ b: { c: 1 } }, { b: { c: 2 }, d: 'in' }], d: 'out' }],
    ['{{^a}}none{{/a}}{{#z}}zero{{/z}}{{#s}}[{{.}}]{{/s}}', { a: [], z: 0, s: 'text' }],
    ['{{#rows}}{{#.}}{{.}}{{/.}};{{/rows}}{{rows.length}}', { rows: [[1, 2], [3]] }],
    ['{{=<% %>=}}<%a%> {{a}}', { a: 1 }],
    ['{{#on}}\n  {{{a}}} {{&a}}\n{{/on}}\n', { on: true, a: '<b></b>' }],
    [
      '{{full}}',
      {
        first: 'A',
        full() {
          return `${this.first}!`;
        },
      },
    ],
    [
      '{{#people}}{{full}};{{/people}}',
      {
        people: [{ first: 'A' }, { first: 'B' }],
        full() {
          return `${this.first}!`;
        },
      },
    ],
    ['{{#bold}}Hi {{a}}{{/bold}}', { a: '<', bold: () => (text, render) => `<b>${render(text)}</b>` }],
    ['{{#twice}}{{a}}{{/twice}}', { a: 1, twice: () => (text, render) => render(`${text}-${text}`) }],
  ])('%j renders as in mustache.js', (source, data) => expect(plain(source, data)).toBe(Mustache.render(source, data)));

  test('a null in the inner context hides the outer value', () =>
    expect(plain('{{#c}}{{n}}{{/c}}', { n: 'P', c: { n: null } })).toBe(''));

  test('nothing of a prototype is in reach', () => {
    expect(
      plain('{{constructor}}{{toString}}{{__proto__}}{{a.constructor.name}}{{#l}}{{map}}{{/l}}{{l.map}}', {
        a: {},
        l: [[1]],
      }),
    ).toBe('');
  });

  test('a polluted prototype shows nothing', () => {
    const template = compile('{{leak}}{{#l}}{{leak}}{{a.leak}}{{/l}}', { syntax });
    Object.prototype['leak'] = 'secret';
    try {
      expect(template.renderSync({ l: [{ a: {} }] })).toBe('');
    } finally {
      delete Object.prototype['leak'];
    }
  });

  test.each(['{{user.name}}', '{{#user}}{{name}}{{/user}}'])(
    '%s on a model names its class and the remedy',
    async (source) => {
      class User {
        name = 'A';
      }
      expect((await failureOf(() => plain(source, { user: new User() }))).message).toMatch(
        /instance of User[^]*Wrap it in a presenter/,
      );
    },
  );

  test('a string is never parsed as a template', () =>
    expect(plain('{{a}}{{{b}}}', { a: () => '{{c}}', b: '{{c}}', c: 1 })).toBe('{{c}}{{c}}'));

  test('values are escaped for their place', () => {
    expect(
      plain('<a href="{{u}}" title="{{{t}}}" onclick="f({{n}})">', { u: 'javascript:x', t: '"&amp;', n: 'a' }),
    ).toBe('<a href="about:invalid" title="&quot;&amp;" onclick="f(&quot;a&quot;)">');
  });

  test('the shared cache of the mustache package stays empty', () => {
    const set = jest.spyOn(Mustache.templateCache as any, 'set');
    plain('{{fresh}}', {});
    expect(set).not.toHaveBeenCalled();
  });

  test.each([
    ['a\n{{#b}}', 'unclosed-block', 2],
    ['\n\n{{/b}}', 'unexpected-tag', 3],
    ['\n{{b', 'syntax', 2],
    ['{{=x=}}', 'syntax', 1],
  ])('%j is a %s on line %d', (source, code, line) =>
    expect(validate(source, { syntax })).toMatchObject([{ code, line }]),
  );
});

describe('presenters', () => {
  class Row extends Presenter.presents('row') {
    label() {
      return later(`#${this.props.row}`);
    }
    private secret() {
      return 'secret';
    }
  }

  test('a method may give presenters, data, lists of them, or promises', async () => {
    const Page = showing({
      title: 'T',
      mixed: () => later([new Row({ row: 1 }), { label: 'data' }]),
      one: () => new Row({ row: 2 }),
      isOn: true,
    });
    const source = '{{#mixed}}{{label}} {{title}};{{/mixed}}{{one.label}}{{#on?}}!{{/on?}}';
    expect(await compile(source, Page, { syntax }).render()).toBe('#1 T;data T;#2!');
  });

  test('items are wrapped in the nested presenter', async () => {
    expect(
      await compile('{{#rows}}{{label}}{{/rows}}', showing({ rows: [1, 2] }, { nested: { row: Row } }), {
        syntax,
      }).render(),
    ).toBe('#1#2');
  });

  test('names outside sections are proved', () => {
    expect(
      codesOf('{{titel}}{{#rowz}}{{any}}{{/rowz}}{{^title}}{{nope}}{{/title}}', showing({ title: '' }), { syntax }),
    ).toEqual(Array(3).fill('unknown-reference'));
  });

  test('a private method is out of reach at run time too', async () => {
    const error = await failureOf(
      compile('{{#one}}{{secret}}{{/one}}', showing({ one: () => new Row({ row: 1 }) }), { syntax }).render(),
    );
    expect(error).toMatchObject({ code: 'non-public-reference', diagnostics: [{ line: 1, column: 11 }] });
  });

  test('a missing key of plain data is empty', () => {
    expect(compile('{{#data}}[{{nope}}]{{/data}}{{data.nope}}', showing({ data: {} }), { syntax }).renderSync()).toBe(
      '[]',
    );
  });
});

describe('views', () => {
  test('without a presenter a view needs the locals option', async () => {
    const views = { 'a.mustache': '{{name}}' };
    expect((await failureOf(engineWith(views).render('a', { name: 'A' }))).message).toContain(
      'mustache: { locals: true }',
    );
    expect(await engineWith(views, {}, { mustache: { locals: true } }).render('a', { name: 'A' })).toBe('A');
  });

  test('unescaped tags go through the filter, and the yield does not', async () => {
    const views = {
      'a.mustache': '<form>{{{a}}}{{{b}}}</form>',
      'layouts/application.mustache': '{{{yield}}}|{{yield}}',
    };
    const page = await engineWith(views, {}, { mustache: { locals: true, unescaped: sanitize } }).render('a', {
      a: '<b onclick="x">b</b><script>x</script>',
      b: raw('<input>'),
    });
    expect(page).toBe('<form><b>b</b><input></form>|<form><b>b</b><input></form>');
  });

  test("a partial without a presenter shares its caller's context, and is proved against it", async () => {
    const views = {
      'a.mustache': '{{#rows}}{{> row}}{{/rows}}{{> foot}}',
      'row.mustache': '{{n}}{{title}};',
      'foot.mustache': '{{title}}',
    };
    const presenters = { a: showing({ title: 'T', rows: [{ n: 1 }, { n: 2 }] }) };
    expect(await engineWith(views, presenters).render('a')).toBe('1T;2T;T');
    expect(await engineWith({ ...views, 'foot.mustache': '{{titel}}' }, presenters).check()).toMatchObject([
      { code: 'unknown-reference', file: expect.stringContaining('foot') },
    ]);
  });
});
