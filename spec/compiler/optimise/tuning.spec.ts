import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { Presenter, compile, optional } from 'express-curly';
import fc from 'fast-check';
import { asInProduction } from '../../support/environment';
import { engineWith } from '../../support/project';
import { failureOf, later, showing } from '../../support/render';
import { seeded } from '../../support/seeded';

asInProduction();

/** Code that counts its steps is generated with no text joined and no partial taken in, so it is the reference. */
test('tuned code gives the same page as plain code', async () => {
  class Node extends Presenter.presents({
    item: optional('-'),
    itemCounter: optional(0),
    one: optional('-'),
    label: optional('-'),
  }) {
    static get nested() {
      return { item: Node, one: Node, none: Needy, slow: Node };
    }
    props_() {
      return Object.values(this.props).join('/');
    }
    soon() {
      return later('soon');
    }
    isOn() {
      return true;
    }
    isOff() {
      return later(false);
    }
    items() {
      return ['a', 2];
    }
    nones() {
      return [];
    }
    slows() {
      return later([later(1), 2]);
    }
    one() {
      return this.props.item;
    }
  }
  class Needy extends Presenter.presents('item') {
    item() {
      return this.props.item;
    }
  }
  const { body } = fc.letrec((tie) => ({
    body: fc
      .array(fc.oneof({ maxDepth: 3 }, tie('leaf'), tie('block')), { maxLength: 3 })
      .map((nodes) => nodes.join('')),
    leaf: fc.constantFrom(
      'a',
      'bc',
      'x'.repeat(401),
      '{{props_}}',
      '{{soon}}',
      '{{> leaf}}',
      '{{> leaf label=@soon}}',
      '{{> leaf label=l item=@props_}}',
      '{{> text}}',
      '{{> needy}}',
      '{{one:props_}}',
    ),
    block: fc
      .tuple(
        fc.constantFrom('#on?', '#off?', '^on?', '*items', '*slows', '@one', '#one:on?'),
        tie('body'),
        fc.option(tie('body')),
      )
      .map(
        ([tag, inner, otherwise]) =>
          `{{${tag}}}${inner}${otherwise === null ? '' : `{{else}}${otherwise}`}{{/${tag.slice(1)}}}`,
      ),
  }));
  const partials = { leaf: '({{props_}}{{#off?}}!{{/off?}})', text: 't', needy: '[{{item}}]' };
  await fc.assert(
    fc.asyncProperty(body, async (source) => {
      const engine = (options) =>
        engineWith(
          { ...partials, page: `-${source}{{*nones}}n{{else}}e{{/nones}}.` },
          { page: Node, leaf: Node, needy: Needy },
          options,
        );
      const [tuned, plain] = await Promise.all(
        [{}, { limits: { steps: 1e9 } }].map((options) => engine(options).render('page', { label: 'local' })),
      );
      expect(tuned).toBe(plain);
    }),
    seeded(200),
  );
});

test('text is joined across the edges of conditionals and loops', () => {
  const { code } = compile(
    '<ul>{{*items}}<li>{{.}}{{#.?}}!{{/.?}}<br>{{.}}</li>{{/items}}</ul>',
    showing({ items: [] }),
  );
  for (const piece of ['"<ul><li>"', '"</li><li>"', '"</li></ul>"', '"!<br>"']) expect(code).toContain(piece);
});

test("an error in a partial that was taken in names the partial's line", async () => {
  const curly = engineWith({ page: '{{> part}}', part: '\n{{value}}' }, { part: showing({ value: {} }) });
  expect((await failureOf(curly.render('page'))).diagnostics).toMatchObject([
    { file: expect.stringMatching(/part\.curly$/), line: 2 },
  ]);
});

test.each([
  [
    'only methods',
    class extends Presenter {
      own() {
        return 'ok';
      }
    },
  ],
  [
    'a field',
    class extends Presenter {
      word = 'ok';
      own() {
        return this.word;
      }
    },
  ],
  [
    'a private method',
    class extends Presenter {
      #word() {
        return 'ok';
      }
      own() {
        return this.#word();
      }
    },
  ],
  [
    'a base with a field',
    class extends new Function('Base', "return class extends Base { word = 'ok' }")(Presenter).presents() {
      own() {
        return this.word;
      }
    },
  ],
])('a presenter with %s is a whole instance of its class', (_, Class: any) => {
  Class.prototype.same = function () {
    return this instanceof Class && this.constructor === Class;
  };
  expect(compile('{{own}} {{same}}', Class).renderSync()).toBe('ok true');
});

test('a template that has rendered often still waits, fills, fails and is published', async () => {
  class Page extends Presenter.presents('value') {
    value() {
      return this.props.value;
    }
  }
  const template = compile('{{#value?}}{{value}}{{else}}{{yield.a}}{{$a}}filled{{/a}}{{/value?}}', Page);
  for (let round = 0; round < 200; round++) expect(template.renderSync({ value: round + 1 })).toBe(String(round + 1));
  expect(template.renderSync({ value: 0 })).toBe('filled');
  expect(await template.render({ value: later('<') })).toBe('&lt;');
  expect(() => template.renderSync({ value: later(1) })).toThrow('renderSync cannot wait');
  expect((await failureOf(template.render({} as any))).diagnostics).toMatchObject([{ code: 'missing-prop', line: 1 }]);
  const listener = jest.fn();
  subscribe('express-curly:render', listener);
  template.renderSync({ value: 1 });
  unsubscribe('express-curly:render', listener);
  expect(listener).toHaveBeenCalledTimes(1);
});
