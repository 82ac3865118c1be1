import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { Presenter, compile, html } from 'express-curly';
import fc from 'fast-check';
import { engineWith, project } from '../../support/project';
import { failureOf, gate, later, showing } from '../../support/render';
import { seeded } from '../../support/seeded';

test('uncached, cold and warm renders of any tree of views give the same bytes', async () => {
  const LEVELS = 3;
  const body = (level, depth = 0) => {
    const leaves = [
      'x',
      '{{now}}',
      '{{soon}}',
      '{{fill_now}}',
      '{{fill_soon}}',
      '{{token}}',
      '<a href="/?t={{token}}">',
      '{{yield}}',
      '{{yield.a}}',
      '<i title="{{yield.b}}">',
    ];
    const next = `v${level + 1}`;
    const calls = level < LEVELS ? [`{{> ${next}}}`, `{{via.${next}}}`] : [];
    const wrappers = [
      ['$a', 'a'],
      ['$b', 'b'],
      ['*items', 'items'],
      ['@box', 'box'],
      ['#yield.a?', 'yield.a?'],
      ...(level < LEVELS ? [[`< ${next}`, next]] : []),
    ];
    const leaf = fc.constantFrom(...leaves, ...calls, ...calls);
    const node =
      depth > 1
        ? leaf
        : fc.oneof(
            leaf,
            fc
              .tuple(fc.constantFrom(...wrappers), body(level, depth + 1))
              .map(([[open, close], inner]) => `{{${open}}}${inner}{{/${close}}}`),
          );
    return fc.array(node, { maxLength: 3 }).map((nodes) => nodes.join(''));
  };
  const hooks = fc.record({ isCached: fc.boolean(), isSlow: fc.boolean(), fillsInSetup: fc.boolean() });
  const view = (level) => fc.record({ source: body(level), own: hooks, item: hooks });

  const presenterFor = (name, { isCached, isSlow, fillsInSetup }, nested?) =>
    class Generated extends Presenter {
      static get nested() {
        return { item: nested ?? Generated, box: nested ?? Generated };
      }
      static version = name;
      setup() {
        if (fillsInSetup) this.contentFor('a', `(setup ${name})`);
        return isSlow ? later() : undefined;
      }
      cacheKey() {
        return isCached ? name : null;
      }
      now() {
        return `<${name}`;
      }
      soon() {
        return later(name, name.length);
      }
      fillNow() {
        this.contentFor('a', html`<b>${this.token()}</b>`);
      }
      async fillSoon() {
        this.contentFor('b', await later(`"${name}`));
      }
      token() {
        return this.context.live('token');
      }
      items() {
        return [1, 2];
      }
      box(block) {
        return html`[${block(1)}]`;
      }
      via(target) {
        return this.render(target);
      }
    };

  const site = project();
  await fc.assert(
    fc.asyncProperty(fc.tuple(view(0), view(1), view(2), view(3), view(1)), fc.boolean(), async (views, isRemote) => {
      const names = ['v0', 'v1', 'v2', 'v3', 'layouts/application'];
      site.write(
        Object.fromEntries(
          views.map(({ source }, index) => [
            `views/${names[index]}.curly`,
            source + (index === 4 ? '{{yield}}{{yield.a}}{{yield.b}}' : ''),
          ]),
        ),
      );
      const presenters = Object.fromEntries(
        views.map(({ own, item }, index) => [
          names[index],
          presenterFor(names[index], own, presenterFor(`item${index}`, item)),
        ]),
      );
      const entries = new Map();
      const cache = isRemote
        ? { get: (key) => later(entries.get(key)), set: (key, text) => later(entries.set(key, text)) }
        : entries;
      const [plain, cached] = [false, cache].map((store) => site.curly({ presenters, cache: store, reload: false }));
      for (const [page, token] of [
        ['v0', 'one&'],
        ['v0', 'two"'],
        ['v1', 'three'],
        ['v0', ''],
      ]) {
        expect(await cached.render(page, { token })).toBe(await plain.render(page, { token }));
      }
    }),
    seeded(250),
  );
});

test('a cached layout and a cached wrapper yield the current content', async () => {
  const once = jest.fn(() => 'shell');
  const Shell = showing({ cacheKey: 1, shell: () => once() });
  const views = {
    'layouts/application': '{{shell}}({{yield.title}}|{{yield}})',
    box: '{{shell}}[{{yield}}]',
    page: '{{$title}}{{n}}{{/title}}{{< box}}{{n}}{{/box}}',
  };
  const curly = engineWith(views, {
    'layouts/application': Shell,
    box: Shell,
    page: showing({
      n() {
        return this.context.locals.n;
      },
    }),
  });
  expect([await curly.render('page', { n: 1 }), await curly.render('page', { n: 2 })]).toEqual([
    'shell(1|shell[1])',
    'shell(2|shell[2])',
  ]);
  expect(once).toHaveBeenCalledTimes(2);
});

describe('a live local', () => {
  const templateWith = (source, token, cache = new Map()) =>
    compile(source, showing({ cacheKey: 1, token }), { cache });

  test('is escaped for its place, and never stored', () => {
    const cache = new Map();
    const template = templateWith(
      '<a href="?t={{token}}" title="{{token}}"><script>f({{token}})</script>',
      function () {
        return this.context.live('csrf');
      },
      cache,
    );
    template.renderSync({ csrf: 'secret' });
    expect(template.renderSync({ csrf: '"&' })).toBe(
      '<a href="?t=%22%26" title="&quot;&amp;"><script>f("\\"\\u0026")</script>',
    );
    expect([cache.size, [...cache].join().includes('secret')]).toEqual([1, false]);
  });

  test('that was turned into a string keeps the fragment out of the cache', () => {
    const template = templateWith('{{token}}', function () {
      return `${this.context.live('csrf')}!`;
    });
    expect(['a', 'b'].map((csrf) => template.renderSync({ csrf }))).toEqual(['a!', 'b!']);
  });
});

test('setup runs on hits, and methods do not', () => {
  const [setup, value] = [jest.fn(), jest.fn()];
  const template = compile('{{value}}', showing({ cacheKey: 1, setup, value: () => value() }));
  for (let n = 0; n < 3; n++) template.renderSync();
  expect([setup.mock.calls.length, value.mock.calls.length]).toEqual([3, 1]);
});

describe('concurrent misses', () => {
  test('200 on one key call the methods once', async () => {
    const value = jest.fn(() => later('v', 3));
    const template = compile('{{value}}', showing({ cacheKey: 1, value: () => value() }));
    expect(await Promise.all(Array.from({ length: 200 }, () => template.render()))).toEqual(Array(200).fill('v'));
    expect(value).toHaveBeenCalledTimes(1);
  });

  test('a failure is neither stored nor handed to those who waited', async () => {
    const value = jest
      .fn(() => later('v'))
      .mockImplementationOnce(() => later().then(() => Promise.reject(new Error('once'))));
    const template = compile('{{value}}', showing({ cacheKey: 1, value: () => value() }));
    expect(await Promise.all([failureOf(template.render()), template.render()])).toMatchObject([
      { message: 'once' },
      'v',
    ]);
    expect(await template.render()).toBe('v');
  });

  test('two renders that need each other do not deadlock', async () => {
    const { open, opened } = gate();
    class Node extends Presenter.presents('id', 'next') {
      static template = '{{id}}{{next}}';
      cacheKey() {
        return this.props.id;
      }
      id() {
        return this.props.id;
      }
      async next() {
        await opened;
        return this.props.next && this.render(Node, { id: this.props.next, next: null });
      }
    }
    const curly = engineWith({}, { node: Node });
    const pages = Promise.all([
      curly.render('node', { id: 'a', next: 'b' }),
      curly.render('node', { id: 'b', next: 'a' }),
      curly.render('node', { id: 'c', next: 'c' }),
    ]);
    open();
    expect(await pages).toEqual([expect.stringMatching(/^ab/), expect.stringMatching(/^ba/), 'cc']);
  });
});

test('renders, hits and misses are published', async () => {
  const seen = [];
  const names = ['express-curly:render', 'express-curly:cache:hit', 'express-curly:cache:miss'];
  const listen = (message, name) => seen.push([name, message]);
  const curly = engineWith({ page: '' }, { page: showing({ cacheKey: 1 }) });
  for (const name of names) subscribe(name, listen);
  await curly.render('page');
  await curly.render('page');
  const error = await failureOf(curly.render('nope'));
  for (const name of names) unsubscribe(name, listen);
  const [view, key, durationMs] = ['page', expect.stringMatching(/^curly:/), expect.any(Number)];
  expect(seen).toEqual([
    [names[2], { view, key }],
    [names[0], { view, durationMs }],
    [names[1], { view, key, stale: false }],
    [names[0], { view, durationMs }],
    [names[0], { view: 'nope', durationMs, error }],
  ]);
});

describe('what a key cannot know of', () => {
  const Author = showing({
    cacheKey: 1,
    isOn: true,
    name() {
      return this.context.locals.run;
    },
  }).presents('author');
  const Page = showing(
    {
      author: 1,
      title() {
        return this.context.locals.run;
      },
    },
    { nested: { author: Author } },
  );
  const pagesOf = (source, options = {}) =>
    ['a', 'b'].map(
      (
        (template) => (run) =>
          template.renderSync({ run })
      )(compile(source, Page, options)),
    );

  test('a shorthand block that uses the outer presenter is not cached', () => {
    expect(pagesOf('{{#author:on?}}{{name}}{{/author:on?}}')).toEqual(['a', 'a']);
    expect(pagesOf('{{#author:on?}}{{title}}{{/author:on?}}')).toEqual(['a', 'b']);
  });

  test('nor is a Mustache section that does', () => {
    expect(pagesOf('{{#author}}{{name}}{{/author}}', { syntax: 'mustache' })).toEqual(['a', 'a']);
    expect(pagesOf('{{#author}}{{title}}{{/author}}', { syntax: 'mustache' })).toEqual(['a', 'b']);
  });

  test('the attributes that a tag spells out are part of the key', () => {
    const icon = compile(
      '{{size}}',
      showing({
        cacheKey: 1,
        size() {
          return this.props.size;
        },
      }).presents('size'),
    );
    expect(compile('{{> icon size=s}}{{> icon size=l}}', { partials: { icon } }).renderSync()).toBe('sl');
  });
});
