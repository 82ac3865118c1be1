import { AsyncLocalStorage } from 'node:async_hooks';
import { Presenter, attributes, compile, html, optional, raw } from 'express-curly';
import fc from 'fast-check';
import { asInProduction } from '../../support/environment';
import { project } from '../../support/project';
import { later } from '../../support/render';
import { seeded } from '../../support/seeded';

const LEVELS = 3;
const NAMES = ['v0', 'v1', 'v2', 'v3', 'layouts/application'];
const MARK = /mark\d/;

/** Tags whose output depends on the visitor only through live values, yields and the key. */
const LEAVES = [
  ...['x', '{{now}}', '{{soon}}', '{{team}}', '{{fill_now}}', '{{fill_soon}}', '{{fill_root}}'],
  ...['{{token}}', '<a href="/?t={{token}}">', '{{#admin?}}A{{else}}a{{/admin?}}', '<i {{switches}}>'],
  ...['<script>f({{state}})</script>', '{{text_now}}', '{{text_soon}}', '{{from_root}}'],
  ...['{{second.compile}}', '{{second.cached}}', '{{second.render}}', '{{second.locals}}', '{{second.data}}'],
  ...['{{yield}}', '{{yield.a}}', '<i title="{{yield.b}}">'],
];

function body(level, depth = 0) {
  const next = `v${level + 1}`;
  const calls = level < LEVELS ? [`{{> ${next}}}`, `{{via.${next}}}`] : [];
  const leaf = fc.oneof(fc.constantFrom(...LEAVES), fc.constantFrom(...calls, ...calls, 'x'));
  const openers = ['$a', '$b', '*items', '@box', '#yield.a?', ...(level < LEVELS ? [`< ${next}`] : [])];
  const block = () =>
    fc
      .tuple(fc.constantFrom(...openers), body(level, depth + 1))
      .map(([open, inner]) => `{{${open}}}${inner}{{/${open.slice(1).trim()}}}`);
  return fc
    .array(depth > 1 ? leaf : fc.oneof(leaf, leaf, block()), { minLength: 1, maxLength: 3 })
    .map((nodes) => nodes.join(''));
}

const hooks = fc.record({
  isCached: fc.boolean(),
  isSlow: fc.boolean(),
  fillsInSetup: fc.boolean(),
  expires: fc.boolean(),
});
const view = (level) => fc.record({ source: body(level), own: hooks, item: hooks });

class Given extends Presenter.presents('given') {
  given() {
    return this.props.given;
  }
  own() {
    return this.context.live('token');
  }
}
class CachedGiven extends Given {
  cacheKey() {
    return 1;
  }
}
const ownEngine = new AsyncLocalStorage<any>();

/** Its methods that fill are on a class of their own, so that a caller's class need not mention `contentFor`. */
const filling = (Base, name, fillsInSetup) =>
  class extends Base {
    async setup() {
      if (fillsInSetup) this.contentFor('a', `(setup ${name})`);
    }
    fillNow() {
      this.contentFor('a', html`<b>${this.token()}</b>`);
    }
    async fillSoon() {
      this.contentFor('b', await later(`"${name}`));
    }
  };

function presenterFor(name, { isCached, isSlow, fillsInSetup, expires }, nested?) {
  class Generated extends Presenter.presents({ rootPresenter: optional() }) {
    static get nested() {
      return { item: nested ?? Result, box: nested ?? Result };
    }
    static version = name;
    cacheKey() {
      return isCached ? [name, this.context.locals.team] : null;
    }
    cacheDuration() {
      return expires ? 1000 : null;
    }
    cacheOptions() {
      return { staleWhileRevalidate: '1h' };
    }
    now() {
      return `<${name}`;
    }
    soon() {
      return later(name, name.length);
    }
    team() {
      return this.context.locals.team;
    }
    token() {
      return this.context.live('token');
    }
    isAdmin() {
      return this.context.live('admin');
    }
    switches() {
      return attributes({ disabled: this.isAdmin(), title: this.token() });
    }
    state() {
      return { token: this.token() };
    }
    textNow() {
      return String(this.token()).length + String(this.token());
    }
    async textSoon() {
      return later().then(() => this.textNow());
    }
    fromRoot() {
      return (this.props.rootPresenter ?? this).render('given', { given: 1 });
    }
    fillRoot() {
      this.props.rootPresenter?.fillNow();
    }
    fillNow() {}
    fillSoon() {}
    async second(way) {
      const { curly, lone, cached } = ownEngine.getStore();
      const props = { given: this.token(), layout: false };
      if (way === 'compile' || way === 'cached') return raw(await (way === 'cached' ? cached : lone).render(props));
      if (way === 'data') return (await curly.data('given', props)).given;
      return raw(
        await curly.render('given', way === 'locals' ? { ...this.context.locals, ...props, given: 1 } : props),
      );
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
  }
  const Result =
    isSlow || name === 'v0' || name === 'layouts/application' ? filling(Generated, name, fillsInSetup) : Generated;
  return Result;
}

const STORES = {
  'at once': (entries) => ({ get: (key) => entries.get(key), set: (key, text) => entries.set(key, text) }),
  later: (entries) => ({ get: (key) => later(entries.get(key)), set: (key, text) => later(entries.set(key, text)) }),
  failing(entries) {
    let calls = 0;
    const sometimes = async (work) => (++calls % 7 === 0 ? Promise.reject(Object.create(null)) : work());
    return {
      get: (key) => sometimes(() => entries.get(key)),
      set: (key, text) => sometimes(() => entries.set(key, text)),
    };
  },
};

asInProduction();
afterEach(() => jest.restoreAllMocks());

test('each visitor gets the page that no cache would give, and no entry holds a mark of theirs', async () => {
  const site = project({ 'views/given.curly': '{{given}}{{own}}' });
  const views = fc.tuple(view(0), view(1), view(2), view(3), view(1));
  let stored = 0;
  await fc.assert(
    fc.asyncProperty(views, fc.constantFrom(...Object.keys(STORES)), fc.boolean(), async (drawn, store, isWatched) => {
      const sourceOf = ({ source }, index) => source + (index === 4 ? '{{yield}}{{yield.a}}{{yield.b}}' : '');
      site.write(Object.fromEntries(drawn.map((one, index) => [`views/${NAMES[index]}.curly`, sourceOf(one, index)])));
      const classes = drawn.map(({ own, item }, index) => [
        NAMES[index],
        presenterFor(NAMES[index], own, presenterFor(`item${index}`, item)),
      ]);
      const presenters = { given: Given, ...Object.fromEntries(classes) };
      const entries = new Map();
      const [oracle, cached] = [false, STORES[store](entries)].map((cache) => {
        const onWarning = cache && isWatched ? () => {} : undefined;
        const curly = site.curly({ presenters, cache, reload: false, onCacheError() {}, onWarning });
        const own = {
          curly,
          lone: compile('{{given}}', Given),
          cached: compile('{{given}}', CachedGiven, { cache: cache && STORES['at once'](entries) }),
        };
        return (locals) => ownEngine.run(own, () => curly.render('v0', locals));
      });
      const now = jest.spyOn(Date, 'now');
      // One object serves a whole round, as in a loop that sends mails.
      const reused = {};
      for (const [round, time] of [0, 10, 5000, 10_000, 10_010].entries()) {
        now.mockReturnValue(time);
        const visitors = [1, 2, 3].map((n) => ({
          token: `mark${n}${round}'&`,
          admin: (n + round) % 2 === 0,
          team: `t${n % 2}`,
        }));
        const pages = [];
        if (round % 2 === 0) for (const visitor of visitors) pages.push(await cached(Object.assign(reused, visitor)));
        else pages.push(...(await Promise.all(visitors.map(cached))));
        expect(pages).toEqual(await Promise.all(visitors.map(oracle)));
        await later(0, 2);
        expect([...entries].filter((entry) => MARK.test(entry.join()))).toEqual([]);
      }
      stored += entries.size;
    }),
    seeded(150),
  );
  expect(stored).toBeGreaterThan(100);
});
