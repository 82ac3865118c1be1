import { createHook } from 'node:async_hooks';
import { Presenter, compile, html } from 'express-curly';
import { engineWith } from '../support/project';
import { failureOf, gate, later, showing } from '../support/render';

test('50 items all start before their gate opens, and print in order', async () => {
  const { open, opened } = gate();
  const started = [];
  class Item extends Presenter.presents('item') {
    async value() {
      started.push(this.props.item);
      await opened;
      return later(this.props.item, 50 - this.props.item);
    }
  }
  const items = [...Array(50).keys()];
  const page = compile('{{*items}}{{value}},{{/items}}', showing({ items }, { nested: { item: Item } })).render();
  await later();
  expect(started).toEqual(items);
  open();
  expect(await page).toBe(`${items},`);
});

test('100,000 async items do not overflow the stack', async () => {
  class Item extends Presenter {
    async value() {
      return 'x';
    }
  }
  const Page = showing({ items: Array(100_000).fill(0) }, { nested: { item: Item } });
  expect(await compile('{{*items}}{{value}}{{/items}}', Page).render()).toBe('x'.repeat(100_000));
});

test('pending output can be returned, put in markup, or awaited', async () => {
  const part = compile('<i>{{value}}</i>', showing({ value: () => later('<') }));
  class Page extends Presenter {
    returned() {
      return this.render(part);
    }
    wrapped() {
      return html`<b>${this.render(part)}</b>`;
    }
    async awaited() {
      return String(await this.render(part)).length;
    }
    tooSoon() {
      return String(this.render(part));
    }
  }
  expect(await compile('{{returned}} {{wrapped}} {{awaited}}', Page).render()).toBe(
    '<i>&lt;</i> <b><i>&lt;</i></b> 11',
  );
  expect((await failureOf(compile('{{too_soon}}', Page).render())).code).toBe('still-pending');
});

test('setup runs once for each instance, before its template', async () => {
  const log = [];
  class Item extends Presenter.presents('item') {
    async setup() {
      log.push(`setup ${await later(this.props.item)}`);
    }
    value() {
      log.push(`value ${this.props.item}`);
    }
  }
  await compile(
    '{{*items}}{{value}}{{value}}{{/items}}',
    showing({ items: [1, 2] }, { nested: { item: Item } }),
  ).render();
  for (const item of [1, 2])
    expect(log.filter((line) => line.endsWith(item))).toEqual([`setup ${item}`, `value ${item}`, `value ${item}`]);
});

test('a render that meets no promise makes none, on a miss or a hit', () => {
  class Item extends Presenter.presents('item') {
    setup() {
      this.contentFor('seen', 'x');
    }
    cacheKey() {
      return this.props.item;
    }
  }
  const Page = showing({ items: [1, 2], box: (block) => html`<b>${block(1)}</b>` }, { nested: { item: Item } });
  const template = compile('{{*items}}{{< card}}{{.}}{{/card}}{{/items}}{{@box}}{{.}}{{/box}}{{yield.seen}}', Page, {
    partials: { card: '[{{yield}}]' },
  });
  let promises = 0;
  const hook = createHook({ init: (_id, type) => void (type === 'PROMISE' && promises++) }).enable();
  const pages = [template.renderSync(), template.renderSync()];
  const made = promises;
  Promise.resolve();
  hook.disable();
  expect([pages, made, promises]).toEqual([['[1][2]<b>1</b>xx', '[1][2]<b>1</b>xx'], 0, 1]);
});

test('renderSync says so when it meets a promise', () => {
  expect(() => compile('{{a}}', showing({ a: () => later(1) })).renderSync()).toThrow('await template.render');
});

test('a failure ends the render though another method never answers', async () => {
  const Page = showing({ never: () => new Promise(() => {}), boom: () => Promise.reject(new Error('boom')) });
  expect((await failureOf(compile('{{never}}{{boom}}', Page).render())).message).toBe('boom');
});

test("interleaved renders never see each other's blocks or locals", async () => {
  class Page extends Presenter.presents('n') {
    async fill() {
      await later(0, (this.props.n * 7) % 5);
      this.contentFor('title', this.props.n);
      return this.context.locals.n;
    }
  }
  const curly = engineWith({ page: '{{fill}}', 'layouts/application': '{{yield.title}}:{{yield}}' }, { page: Page });
  const numbers = [...Array(100).keys()];
  expect(await Promise.all(numbers.map((n) => curly.render('page', { n })))).toEqual(numbers.map((n) => `${n}:${n}`));
});

test('content blocks keep document order, whatever finishes first', async () => {
  class Page extends Presenter {
    async add(turns) {
      await later(0, Number(turns));
      this.contentFor('list', turns);
    }
  }
  const curly = engineWith(
    { page: '{{add.5}}{{$list}}-{{/list}}{{add.1}}{{add.3}}', 'layouts/application': '{{yield.list}}' },
    { page: Page },
  );
  expect(await curly.render('page')).toBe('5-13');
});
