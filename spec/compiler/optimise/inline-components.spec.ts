import { Presenter, optional } from 'express-curly';
import fc from 'fast-check';
import { engines } from '../../../lib/engine/engine';
import { asInProduction } from '../../support/environment';
import { engineWith, project } from '../../support/project';
import { failureOf, later, showing } from '../../support/render';
import { seeded } from '../../support/seeded';

asInProduction();

class Any extends Presenter.presents({ given: optional('-'), row: optional(0) }) {
  static get nested() {
    return { row: Any };
  }
  name() {
    return `${this.props.given}${this.props.row}`;
  }
  slow() {
    return later(this.name());
  }
  isOdd() {
    return this.props.row % 2 === 1;
  }
  isLate() {
    return later(this.props.row !== 1);
  }
  rows() {
    return [1, 2];
  }
}

const joined = (piece) => fc.array(piece, { maxLength: 3 }).map((pieces) => pieces.join(''));
const branch = (tests, inner) =>
  fc.tuple(fc.constantFrom(...tests), inner, inner).map(([test, a, b]) => `{{#${test}?}}${a}{{else}}${b}{{/${test}?}}`);
const tagOf = (view, body) =>
  fc
    .tuple(fc.constantFrom('', ' given=@name', ' given=@slow'), body)
    .map(([given, text]) => `{{< ${view}${given}}}${text}{{/${view}}}`);
const value = fc.constantFrom(
  't',
  ' ',
  '{{name}}',
  '{{slow}}',
  '{{> part}}',
  '{{> titled}}',
  '{{*rows}}{{name}}{{#@last?}}.{{/@last?}}{{/rows}}',
);
const fill = joined(value).map((text) => `{{$s}}${text}{{/s}}`);
const bodyWith = (more) => joined(fc.oneof(value, fill, more, branch(['odd', 'late'], joined(fc.oneof(value, fill)))));
const yields = fc.constantFrom('[{{yield}}]', '({{yield.s}})', '{{#yield.s?}}<{{!}}b>{{yield.s}}{{/yield.s?}}');
const componentWith = (more) =>
  joined(fc.oneof(value, yields, yields, more, branch(['odd', 'late', 'yield'], joined(fc.oneof(value, yields)))));

/** Code that counts its steps takes nothing in, so it is the reference. */
test('an inlined component gives the same page', async () => {
  const site = project({
    'views/part.curly': '{{name}}',
    'views/titled.curly': '{{$title}}{{name}}{{/title}}',
    'views/layouts/application.curly': '{{yield.title}}|{{yield}}',
  });
  const presenters = Object.fromEntries(['page', 'outer', 'inner', 'part', 'titled'].map((name) => [name, Any]));
  const page = tagOf(
    'outer',
    bodyWith(fc.oneof(tagOf('inner', bodyWith(value)), fc.constant('{{#@first?}}f{{/@first?}}'))),
  );
  let inlined = 0;
  await fc.assert(
    fc.asyncProperty(page, componentWith(tagOf('inner', bodyWith(value))), componentWith(value), async (...sources) => {
      site.write({
        'views/page.curly': `{{*rows}}${sources[0]}{{/rows}}`,
        'views/outer.curly': sources[1],
        'views/inner.curly': sources[2],
      });
      const [tuned, plain] = [undefined, { steps: 1e9 }].map((limits) => site.curly({ presenters, limits }));
      expect(await tuned.render('page')).toBe(await plain.render('page'));
      if (engines.get(tuned).pages().library.get('page').program({}).code('').includes('const caller')) inlined++;
    }),
    seeded(400),
  );
  expect(inlined).toBeGreaterThan(100);
});

test('a method with a memory is called in the order of its template', async () => {
  let count = 0;
  const templates = { page: '{{< card}}{{$s}}{{n}}{{/s}}{{n}}{{/card}}', card: '{{yield}}{{yield.s}}' };
  expect(await engineWith(templates, { page: showing({ n: () => ++count }) }).render('page')).toBe('21');
});

test('the stack of a failure names the tag of each inlined component', async () => {
  const templates = {
    page: '\n{{< outer}}x{{/outer}}',
    outer: '\n\n{{< inner}}{{yield}}{{/inner}}',
    inner: '{{a}}{{yield}}',
  };
  const inner = showing({ a: () => JSON.parse('{') });
  const { stack } = await failureOf(engineWith(templates, { inner }).render('page'));
  expect(stack.match(/\w+\.curly:\d+:\d+/g)).toEqual(['inner.curly:1:3', 'outer.curly:3:5', 'page.curly:2:5']);
});
