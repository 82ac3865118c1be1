import { Presenter, compile, optional, required } from 'express-curly';
import * as v from 'valibot';
import { z } from 'zod';
import { engineWith } from '../support/project';
import { failureOf } from '../support/render';

const dumping = (...declared): any =>
  class Dump extends Presenter.presents(...declared) {
    dump() {
      return JSON.stringify(this.props).replaceAll('"', '');
    }
  };

test('only declared props are handed over', () => {
  expect(compile('{{dump}}', dumping('a')).renderSync({ a: null, b: 2 })).toBe('{a:null}');
});

test('defaults apply to undefined, and a function sees the other props', () => {
  const Page = dumping({ next: optional(({ page }) => page + 1), page: optional(1) });
  expect(new Page().props).toEqual({ page: 1, next: 2 });
  expect(compile('{{dump}}', Page).renderSync({ page: 0 })).toBe('{next:1,page:0}');
});

test('declarations chain through subclasses without changing the base', () => {
  const Base = dumping('a');
  expect(new (Base.presents({ b: required() }))({ a: 1, b: 2 }).dump()).toBe('{a:1,b:2}');
  expect(new Base({ a: 1, b: 2 }).dump()).toBe('{a:1}');
});

test('a missing prop names itself, the view and the remedy', async () => {
  const curly = engineWith({ page: '\n{{> part}}', part: '{{dump}}' }, { part: dumping('post') });
  expect(await failureOf(curly.render('part'))).toMatchObject({
    code: 'missing-prop',
    message: expect.stringMatching(/part\.curly[^]*`post`[^]*optional\(\)/),
  });
  expect(await failureOf(curly.render('page'))).toMatchObject({ code: 'missing-prop', diagnostics: [{ line: 2 }] });
});

test('no prop is found on a prototype', async () => {
  expect((await failureOf(compile('', dumping('toString')).render({}))).code).toBe('missing-prop');
});

test.each([
  ['zod', z.coerce.number().min(1).default(1)],
  ['valibot', v.optional(v.pipe(v.unknown(), v.transform(Number), v.number(), v.minValue(1)), 1)],
  [
    'async zod',
    z.coerce
      .number()
      .refine(async (page) => page >= 1)
      .default(1),
  ],
])('a %s schema checks, converts and defaults', async (_, page) => {
  const template = compile('{{dump}}', dumping({ page }));
  expect([await template.render({ page: '02' }), await template.render({})]).toEqual(['{page:2}', '{page:1}']);
  expect(await failureOf(template.render({ page: '0' }))).toMatchObject({
    code: 'invalid-prop',
    message: expect.stringContaining('page: '),
  });
});

test('a prop comes from the tag, then the enclosing block, then the locals', async () => {
  class Page extends Presenter {
    items() {
      return ['block'];
    }
  }
  const curly = engineWith(
    { page: '{{> part}}{{*items}}{{> part}}{{> part item=tag}}{{/items}}', part: '{{dump}}' },
    { page: Page, part: dumping('item') },
  );
  expect(await curly.render('page', { item: 'local' })).toBe('{item:local}{item:block}{item:tag}');
});

test('this.render hands over only what it is given', async () => {
  class Page extends Presenter {
    part() {
      return this.render('part', { a: 1 });
    }
  }
  const curly = engineWith(
    { page: '{{part}}', part: '{{dump}}' },
    { page: Page, part: dumping({ a: optional(), b: optional() }) },
  );
  expect(await curly.render('page', { b: 2 })).toBe('{a:1}');
});

test('parentPresenter and rootPresenter can be declared', () => {
  class Cell extends Presenter.presents('parentPresenter', 'rootPresenter') {
    names() {
      return `${this.props.parentPresenter.constructor.name} ${this.props.rootPresenter.constructor.name}`;
    }
  }
  class Row extends Presenter {
    static nested = { cell: Cell };
    cells() {
      return [1];
    }
  }
  class Table extends Presenter {
    static nested = { row: Row };
    rows() {
      return [1];
    }
  }
  expect(compile('{{*rows}}{{*cells}}{{names}}{{/cells}}{{/rows}}', Table).renderSync()).toBe('Row Table');
});

test('a presenter works with no engine', () => {
  class Page extends Presenter.presents('n') {
    price() {
      return this.context.helpers.money(this.props.n) + this.context.locals.unit;
    }
  }
  expect(new Page({ n: 2 }, { helpers: { money: (n) => `${n}.00` }, locals: { unit: '€' } }).price()).toBe('2.00€');
  expect(() => new Page({} as any)).toThrow('needs the prop `n`');
});

test('a constructor, and the fields of a subclass, see the props', () => {
  class Row extends Presenter.presents('row') {
    doubled = this.props.row * 2;
    constructor(props, context) {
      super(props, context);
      this.doubled += this.context.locals.extra;
    }
    value() {
      return this.doubled;
    }
  }
  class Page extends Presenter {
    static nested = { row: Row };
    rows() {
      return [1, 2];
    }
  }
  expect(compile('{{*rows}}{{value}},{{/rows}}', Page).renderSync({ extra: 10 } as any)).toBe('12,14,');
});

test('a wrong declaration says how to write one', () =>
  expect(() => Presenter.presents({ page: 1 } as any)).toThrow('optional(1)'));
