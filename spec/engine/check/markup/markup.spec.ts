import { Presenter } from 'express-curly';
import { engineWith, project } from '../../../support/project';

class Page extends Presenter {
  static get nested() {
    return { item: Page };
  }
  a() {}
  b() {}
  first() {}
  last() {}
  items() {}
  role(_name) {}
}

/** `^` marks where each warning is to stand. It is not a mark after `{{`. */
const MARK = /(?<!\{\{)\^/g;

async function check(marked: Record<string, string>) {
  const files = Object.entries(marked).map(([name, text]) => [name, text.replace(MARK, '')]);
  const presenters = Object.fromEntries(
    files.filter(([name]) => !name.endsWith('.mustache')).map(([name]) => [name.split('.')[0], Page]),
  );
  const engine = engineWith(Object.fromEntries(files), presenters, { mustache: { locals: true } });
  const found = (await engine.check()).filter(
    ({ code, severity }) => severity === 'error' || code === 'unbalanced-markup',
  );
  const wanted = Object.entries(marked).flatMap(([name, text]) =>
    [...text.matchAll(MARK)].map(({ index }) => {
      const lines = text.slice(0, index).replace(MARK, '').split('\n');
      return `${name.split('.')[0]}:${lines.length}:${lines.at(-1)!.length + 1} unbalanced-markup`;
    }),
  );
  const places = found.map(
    ({ file, line, column, code }) => `${/(\w+)\.[\w.]+$/.exec(file)![1]}:${line}:${column} ${code}`,
  );
  expect(places.sort()).toEqual(wanted.sort());
  return found;
}

describe('markup that a browser reads as it was meant', () => {
  test.each([
    '<!doctype html><html><head><title>a <b></title><body><p>a<p>b<div></div>',
    '<title>a</title></head><p>a</body></html>',
    '<ul><li>a<ul><li>b</ul></li><li><p>c</ul><dl><dt>a<dd>b<dt>c</dl>',
    '<table><caption>a<colgroup><col><thead><tr><th>a<tbody><tr><td><p>a<td>b<tr><td>c</table>',
    '<table><tr><td><table><tr><td>a</table></td></tr></tbody></table>',
    '<select><optgroup><option>a<option>b<optgroup><option>c</select><ruby>a<rp>(<rt>b<rp>)</ruby>',
    '<p><button><div></div></button></p>',
    '<br><img src=a/><input /><HR><DIV></div>',
    '<svg><path/><a/><title/><foreignObject><p>a<br></foreignObject></svg><svg/><math><mi/></math>',
    '<g><circle r="1"/></g>',
    '<div/></div>',
    '<script>if (a<b) x("<div>")</script><style>a>b{}</style><textarea></p></textarea>',
    '<!-- <div> --><!--[if IE]></b><![endif]--> a < b <a title="<b> > c">d</a>',
    '{{#a?}}<a>{{/a?}}x{{#a?}}</a>{{/a?}}',
    '{{^a?}}<a>{{/a?}}x{{#a?}}y{{else}}</a>{{/a?}}',
    '{{#a?}}<a>{{else}}<span>{{/a?}}x{{#a?}}</a>{{/a?}}{{^a?}}</span>{{/a?}}',
    '{{#a?}}<div class="a">{{else}}{{#b?}}<div id="b">{{else}}<div>{{/b?}}{{/a?}}</div>',
    '{{#a?}}{{#b?}}<i>{{/b?}}{{/a?}}{{#b?}}{{#a?}}</i>{{/a?}}{{/b?}}',
    '<h{{#a?}}1{{else}}2{{/a?}}>x{{#a?}}</h1>{{else}}</h2>{{/a?}}',
    '{{*items}}{{#@first?}}<ul>{{/@first?}}<li>a{{#@last?}}</ul>{{/@last?}}{{/items}}',
    '<div{{#a?}} hidden{{/a?}}></div>',
    '<ul>{{*items}}<li>a{{else}}<li>none{{/items}}</ul>',
    '<div>{{*items}}{{#a?}}</div><div>{{/a?}}{{/items}}</div>',
    '{{*items}}{{#first?}}<ul>{{/first?}}<li>a</li>{{#last?}}</ul>{{/last?}}{{/items}}',
  ])('raises no warning: %s', (page) => check({ page }).then(() => undefined));

  test('is not looked for in other formats', async () => {
    await check({ 'page.txt.curly': '<div>' });
  });
});

describe('one mistake gives one warning, at its tag', () => {
  test.each([
    ['<main>^<div>a</main>', 'Add `</div>` before the `</main>` in line 1.'],
    ['^<div><p>a', 'Add `</div>`'],
    ['<div>\n  <div>\n    ^<div>\n  </div>\n</div>', 'Add `</div>`'],
    ['<ul><li>^<b>a<li>b</ul>', 'before the `<li>`'],
    ['<p>a</p>^</div>', 'Remove it'],
    ['<div>\n  <div></div>\n  ^</div>\n</div>', 'Remove it'],
    ['<div><ul><li>a^</div></li></ul></div>', 'Remove it'],
    ['<input>^</input>', 'Remove the `</input>`'],
    ['<div>^<h1>a</h2></div>', 'Write `</h1>`'],
    ['<div>^<span>a</div></div>', 'Write `</span>`'],
    ['<p>^<b>a<b> c</p>', 'Write `</b>`'],
    ['<b>^<i>a</b></i>', 'Put `</i>` before `</b>`'],
    ['^<p><div>a</div></p>', 'an element that can hold one'],
    ['^<p><b><div>a</div></b></p>', 'an element that can hold one'],
    ['<div>^<div/></div>', 'Write `<div></div>`'],
    ['<p>^<my-icon /></p>', 'Write `<my-icon></my-icon>`'],
    ['<div>^<script src="a" /></div><script></script>', 'Write `<script></script>`'],
    ['<svg>^<path d=""></svg>', 'Add `</path>`'],
    ['<p><a href=^"/a>a</a> <a href="/b">b</a></p>', 'Close it where the value ends'],
    ['<div>{{#a?}}^<div>{{/a?}}</div>', 'Add `</div>`'],
    ['{{#a?}}^<a>{{/a?}}</a>', 'same condition'],
    ['^<a>{{#a?}}</a>{{/a?}}', 'same condition'],
    ['<div>{{#a?}}^<div>{{/a?}}{{#b?}}</div>{{/b?}}</div>', 'same condition'],
    ['{{#a?}}^<a>{{/a?}}{{^a?}}</a>{{/a?}}', 'same condition'],
    ['{{#role.x?}}^<a>{{/role.x?}}{{#role.y?}}</a>{{/role.y?}}', 'same condition'],
    ['{{#a?}}<a>{{else}}^<span>{{/a?}}</a>', 'Write `</span>`'],
    ['<main>{{*items}}^<div>{{/items}}</main>', 'Add `</div>`'],
    ['{{*items}}^<div>{{/items}}</div>', 'inside the loop'],
    ['<b>{{*items}}^</b>{{/items}}</b>', 'Remove it'],
    ['{{$side}}^<div>{{/side}}', 'Add `</div>`'],
    ['<div>{{<card}}^</div>{{/card}}</div>', 'Remove it'],
  ])('%s', async (page, remedy) => {
    const [{ hint, severity }] = await check({ page, card: '<div>{{yield}}</div>' });
    expect(severity).toBe('warning');
    expect(hint).toMatch(new RegExp(remedy));
  });

  test('and two give two', async () => {
    await check({ page: '<main>^<div></main>\n<p>a^</b></p><nav>^<div></nav>' });
  });

  test('in Mustache and in natural templates', async () => {
    await check({
      'right.mustache': '{{#u.rl}}<a>{{/u.rl}}{{^u.rl}}<b>{{/u.rl}}x{{#u.rl}}</a>{{/u.rl}}{{^u.rl}}</b>{{/u.rl}}',
      'wrong.mustache': '<ul>{{#all}}\n<li>^<b>{{.}}</li>{{/all}}</ul>',
      'natural.curly.html': '<ul><li data-curly-each="items">^<b data-curly-title="a">x</ul><p data-curly="a"><i></p>',
    });
  });
});

describe('partials', () => {
  test('may open what another closes', async () => {
    await check({
      page: '{{> head}}{{> head}}a{{> foot}}{{> foot}}',
      head: '<main>{{> inner}}<p>a</p>',
      inner: '{{#a?}}<div>{{/a?}}',
      foot: '{{#a?}}</div>{{/a?}}</main>',
    });
  });

  test('are warned of once, where the mistake is, however many views include them', async () => {
    await check({
      one: '<div>{{> open}}</div>',
      three: '<div>{{> close}}</div>',
      two: '{{> open}}{{> open}}',
      open: '^<div>',
      close: '<b></b>^</div>',
    });
  });

  test('may include themselves and each other', async () => {
    await check({
      tree: '<ul>{{#a?}}<li>{{> tree}}{{/a?}}</ul>',
      ping: '^<div>{{#a?}}{{> pong}}{{/a?}}',
      pong: '<b>{{> ping}}</b>',
    });
  });

  test('that each include the next twice are read once each', async () => {
    const chain = Array.from({ length: 60 }, (_, n) => [`p${n}`, `{{> p${n + 1}}}{{> p${n + 1}}}`]);
    await check({ ...Object.fromEntries(chain), p60: '^<div>' });
  });

  test('are no markup inside a script', async () => {
    const engine = engineWith({ page: '<script>{{> code}}</script>', code: 'x("<div>")' });
    expect(await engine.check()).toEqual([]);
  });
});

test('many wrappers under different conditions do not multiply the work', async () => {
  const under = (tag: string) => (n: number) => `{{#c${n}}}<${tag}${n}>{{/c${n}}}`;
  const numbers = Array.from({ length: 80 }, (_, n) => n);
  const page = [...numbers.map(under('x-')), '<p>^<b></p>', ...numbers.toReversed().map(under('/x-'))].join('');
  await check({ 'page.mustache': page });
});

test('a warning fails the command only with --strict, and never a render', async () => {
  const app = project({ 'views/page.curly': '<div>' });
  expect(app.cli(['check'])).toMatchObject({ status: 0, stdout: expect.stringContaining('unbalanced-markup') });
  expect(app.cli(['check', '--strict']).status).toBe(1);
  expect(await app.curly().render('page')).toBe('<div>');
  expect(app.write({ 'views/page.curly': '<div></div>' }).cli(['check', '--strict']).status).toBe(0);
});

test.each([
  ['ts', 'npx curly check --types --strict'],
  ['js', 'npx curly check --strict'],
])('curly init prints the line for CI in %s', (language, line) => {
  expect(project({ 'package.json': '{}' }).cli(['init', '--language', language]).stdout).toContain(`  ${line}\n`);
});

test.each([
  '{{*items}}{{#@first?}}<ul>{{/@first?}}<li>x</li>{{/items}}{{#items?}}</ul>{{/items?}}',
  '{{#items?}}<ul>{{/items?}}{{*items}}<li>x{{#@last?}}</ul>{{/@last?}}{{/items}}',
  '{{*items}}{{#@first?}}<div><ul>{{/@first?}}<li>x{{#@last?}}</ul>{{/@last?}}{{/items}}{{#items?}}</div>{{/items?}}',
  '{{*items}}{{#@first?}}^<ul>{{/@first?}}<li>x</li>{{/items}}',
])('only the ends of a loop pair up with a test of its list: %s', (page) => check({ page }).then(() => undefined));

test('what each item opens is not closed by one end tag after the loop', async () => {
  const page = '{{*items}}<div>{{/items}}{{#items?}}</div>{{/items?}}';
  const found = await engineWith({ page }, { page: Page }).check();
  expect(found.map(({ code }) => code)).toContain('unbalanced-markup');
});
