import { Presenter, compile, html, optional } from 'express-curly';
import { engineWith } from '../../support/project';
import { failureOf, later, showing } from '../../support/render';

class Card extends Presenter.presents({ title: optional('untitled') }) {
  title() {
    return this.props.title;
  }
}
const card = '({{title}}:{{yield}}{{#yield.foot?}}/{{yield.foot}}{{/yield.foot?}})';

describe.each([
  ['sync', (value) => value],
  ['async', (value) => () => later(value)],
])('with %s methods', (_, given) => {
  const Page = showing({ name: given('<'), items: given([1, 2]), on: given(true) });
  const run = (page, more = {}) => engineWith({ page, card, ...more }, { page: Page, card: Card }).render('page');

  test.each([
    ['{{< card title=@name}}{{name}}{{$foot}}{{name}}{{/foot}}{{/card}}', '(&lt;:&lt;/&lt;)'],
    ['{{< card title=a}}{{$foot}}1{{/foot}}{{/card}}{{< card title=b}}{{/card}}', '(a:/1)(b:)'],
    ['{{< card title=a}}{{< card title=b}}{{$foot}}in{{/foot}}{{/card}}{{/card}}', '(a:(b:/in))'],
    ['{{< card title=a}}{{$foot}}out{{/foot}}{{< card title=b}}{{/card}}{{/card}}', '(a:(b:)/out)'],
    ['{{*items}}{{< card title=@.}}{{$foot}}{{.}}{{/foot}}{{/card}}{{/items}}', '(1:/1)(2:/2)'],
    ['{{< card}}{{#on?}}{{*items}}{{$foot}}{{.}}{{/foot}}{{/items}}{{/on?}}{{/card}}', '(untitled:/12)'],
  ])('%s gives %s', async (page, expected) => expect(await run(page)).toBe(expected));

  test("a slot is not the layout's block of that name", async () => {
    const page = '{{< card}}{{$foot}}{{name}}{{/foot}}{{/card}}{{$foot}}page{{/foot}}';
    expect(await run(page, { 'layouts/application': '{{yield}}|{{yield.foot}}' })).toBe('(untitled:/&lt;)|page');
  });

  test('a component can pass its body and slots on', async () => {
    const outer = '{{< card}}[{{yield}}]{{$foot}}{{yield.note}}{{/foot}}{{/card}}';
    expect(await run('{{< outer}}{{name}}{{$note}}{{name}}{{/note}}{{/outer}}', { outer })).toBe(
      '(untitled:[&lt;]/&lt;)',
    );
  });

  test('a presenter can read what it wraps', async () => {
    class Box extends Presenter {
      static template = '{{inside}}';
      inside() {
        return html`<b>${this.yield()}</b>${this.yield('none') ?? '-'}`;
      }
    }
    expect(await engineWith({ page: '{{< box}}{{name}}{{/box}}' }, { page: Page, box: Box }).render('page')).toBe(
      '<b>&lt;</b>-',
    );
  });
});

test('an attribute that the component does not declare is reported', async () => {
  const faults = await engineWith({ page: '{{< card titel=a}}{{/card}}', card }, { card: Card }).check();
  expect(faults).toMatchObject([{ code: 'wrong-attribute', column: 10, hint: 'Did you mean `title`?' }]);
});

test('one class is a component, with or without an engine', async () => {
  class Badge extends Presenter.presents('label', 'tone') {
    static template = '<b class="{{tone}}">{{label}}</b>';
    label() {
      return this.props.label;
    }
    tone() {
      return this.props.tone;
    }
  }
  const warning = compile(Badge).with({ tone: 'warn' });
  expect(warning.renderSync({ label: 'a' })).toBe('<b class="warn">a</b>');
  expect(warning.with({ label: 'b' }).renderSync({ tone: 'ok' })).toBe('<b class="ok">b</b>');
  expect(compile('{{> warning label=c}}', { partials: { warning } }).renderSync()).toBe('<b class="warn">c</b>');
  const page = showing({
    own() {
      return this.render(Badge, { label: 'e', tone: 'f' });
    },
  });
  expect(
    await engineWith({ page: '{{> ui/badge label=d tone=t}}{{own}}' }, { page, 'ui/badge': Badge }).render('page'),
  ).toBe('<b class="t">d</b><b class="f">e</b>');
});

describe('a view that includes itself', () => {
  class Tree extends Presenter.presents('node') {
    cacheKey() {
      return this.props.node.id;
    }
    id() {
      return this.props.node.id;
    }
    nodes() {
      return this.props.node.children;
    }
  }
  const curly = () => engineWith({ tree: '({{id}}{{*nodes}}{{> tree}}{{/nodes}})' }, { tree: Tree });

  test('compiles, checks and caches', async () => {
    const engine = curly();
    const node = { id: 1, children: [{ id: 2, children: [{ id: 3 }] }, { id: 4 }] };
    expect(await engine.check()).toEqual([]);
    expect([await engine.render('tree', { node }), await engine.render('tree', { node: { id: 2 } })]).toEqual([
      '(1(2(3))(4))',
      '(2(3))',
    ]);
  });

  test('hits renderDepth if it never ends', async () => {
    const node: any = { id: 1 };
    node.children = [node];
    expect((await failureOf(curly().render('tree', { node }))).code).toBe('limit-render-depth');
    expect((await failureOf(engineWith({ loop: 'x{{> loop}}' }).render('loop'))).message).toContain('256 deep');
  });
});

test('a block that nothing prints is warned of', async () => {
  const faults = await engineWith(
    { page: '{{< card}}{{$fot}}lost{{/fot}}{{$foot}}{{/foot}}{{/card}}', card },
    { card: Card },
  ).check();
  expect(faults).toMatchObject([{ code: 'unused-block', severity: 'warning', hint: 'Did you mean `foot`?' }]);
});

describe('a slot whose name the layout prints too', () => {
  const check = (templates) =>
    engineWith({
      'layouts/application': '{{yield.title}}{{yield}}',
      page: '{{$title}}a{{/title}}{{< box}}{{$title}}b{{/title}}{{/box}}',
      ...templates,
    }).check();

  test('is warned of if its component does not print it', async () =>
    expect(await check({ box: '{{yield.heading}}' })).toMatchObject([
      {
        code: 'unused-block',
        column: 34,
        message: expect.stringContaining('`box`'),
        hint: expect.stringContaining('It prints `heading`.'),
      },
    ]));

  test.each([{ box: '{{yield.title}}' }, { box: '{{< frame}}{{yield.title}}{{/frame}}', frame: '{{yield}}' }])(
    'is right for %j',
    async (templates) => expect(await check(templates)).toEqual([]),
  );
});

test('a slot that code outside its component may print is not warned of', async () => {
  const slot = (presenter, name) => presenter.yield(name);
  class Rendering extends Presenter {
    foot() {
      return this.render('inner');
    }
  }
  class Handing extends Presenter {
    foot() {
      return slot(this, 'foot');
    }
  }
  const templates = { page: '{{< box}}{{$foot}}F{{/foot}}{{/box}}', box: '{{foot}}', inner: '{{yield.foot}}' };
  for (const box of [Rendering, Handing]) {
    const curly = engineWith(templates, { box });
    expect([await curly.render('page'), await curly.check()]).toEqual(['F', []]);
  }
});
