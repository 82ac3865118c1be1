import { Presenter, compile, optional } from 'express-curly';
import { z } from 'zod';
import { engineWith } from '../../support/project';
import { failureOf, later, showing } from '../../support/render';

const mustache = (source, values) => compile(source, showing(values), { syntax: 'mustache' });

describe.each(['{{user.name}}', '{{#user}}{{name}}{{/user}}'])('a presenter that a method returns to %s', (source) => {
  test('is refused in a second render if it has a use for its context', async () => {
    class User extends Presenter {
      name() {
        return this.context.locals.who;
      }
    }
    const template = mustache(source, { user: new User() });
    expect(await template.render({ who: 'Ann' })).toBe('Ann');
    expect(await failureOf(template.render({ who: 'Bob' }))).toMatchObject({
      code: 'invalid-presenter',
      message: expect.stringContaining('make a new instance'),
    });
  });

  test('serves any number of renders if it has none', () => {
    const template = mustache(source, { user: new (showing({ name: () => /* in the context menu */ 'Ann' }))() });
    expect([template.renderSync(), template.renderSync()]).toEqual(['Ann', 'Ann']);
  });

  test('is set up once, and every tag waits for that', async () => {
    let count = 0;
    const User = showing({
      async setup() {
        this.loaded = await later(++count);
      },
      name() {
        return this.loaded;
      },
    });
    expect(await mustache(source.repeat(3), { user: new User() }).render()).toBe('111');
  });

  test('is not set up again if the engine made it', () => {
    let count = 0;
    const values = {
      setup: () => ++count,
      name: () => count,
      user() {
        return this;
      },
    };
    expect(mustache(source, values).renderSync()).toBe('1');
  });

  test('is covered by the key of the fragment around it', async () => {
    const texts = new Map();
    const cache = { get: (key) => texts.get(key), set: (key, text) => texts.set(key, text) };
    const renderWith = (User) =>
      compile(source, showing({ cacheKey: 1, user: () => new User() }), { syntax: 'mustache', cache }).render();
    expect(await renderWith(showing({ name: () => 'old' }))).toBe('old');
    expect(await renderWith(showing({ name: () => 'new' }))).toBe('new');
  });
});

test.each([optional(1), z.number().default(1)])('a constructor need not pass the context on', async (n) => {
  class Page extends Presenter.presents({ n }) {
    constructor(props) {
      super(props);
      this.contentFor('title', 'T');
    }
    who() {
      return this.context.locals.who;
    }
  }
  const curly = engineWith({ page: '{{who}}', 'layouts/application': '{{yield.title}} {{yield}}' }, { page: Page });
  expect(await curly.render('page', { who: 'Ann' })).toBe('T Ann');
});

test('a function that is handed the presenter fills blocks in document order', async () => {
  const addScript = (presenter) => presenter.contentFor('js', 'b');
  const part = showing({
    widget() {
      addScript(this);
    },
  });
  const views = {
    page: '{{$js}}a{{/js}}{{> part}}{{$js}}c{{/js}}',
    part: '{{widget}}',
    'layouts/application': '{{yield.js}}',
  };
  expect(await engineWith(views, { part }).render('page')).toBe('abc');
});

test.each([Object.seal, Object.freeze])('a class under %p keeps its private methods', (lock) => {
  class Locked extends Presenter.presents('post') {
    private combination() {
      return 1234;
    }
  }
  expect(() => compile('{{combination}}', lock(Locked) as any)).toThrow('is private');
});
