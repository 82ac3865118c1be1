import { Presenter, optional } from 'express-curly';
import { renderView } from 'express-curly/testing';
import { engineWith } from '../../support/project';
import { later } from '../../support/render';

const presenter = (members, statics = {}) => {
  const Class = class Sample extends Presenter.presents({ id: optional(), lang: optional() }) {};
  Object.assign(Class.prototype, members);
  return Object.assign(Class, statics);
};

/** The messages of the warnings for two visitors, who differ in `lang` alone. */
async function warningsFor(templates, presenters, options = {}, first: object = { lang: 'en' }) {
  const messages = [];
  const curly = engineWith(templates, presenters, {
    onWarning: ({ code, message }) => messages.push(`${code} ${message}`),
    ...options,
  });
  for (const locals of [first, first, { lang: 'de' }]) await curly.render('page', { id: 1, ...locals });
  return messages;
}

const byId = {
  cacheKey() {
    return this.props.id;
  },
};
const fromProp = {
  text() {
    return this.props.lang;
  },
};
const fromLocal = {
  async text() {
    await later();
    return this.context.locals.lang;
  },
};
const once = (kind) => [expect.stringMatching(new RegExp(`^uncovered-input Sample .* the ${kind} .lang.`))];

describe.each([
  ['prop', fromProp],
  ['local', fromLocal],
])('a %s that differs on a hit', (kind, reads) => {
  const page = presenter({ ...byId, ...reads });

  test('warns', async () => expect(await warningsFor({ page: '{{text}}' }, { page })).toEqual(once(kind)));

  test('warns if it was absent', async () =>
    expect(await warningsFor({ page: '{{text}}' }, { page }, {}, {})).toEqual(once(kind)));

  test.each(['{{> part}}', '{{*rows}}{{text}}{{/rows}}'])('warns from inside %s', async (source) => {
    const part = presenter(reads);
    const outer = presenter({ ...byId, rows: () => [1] }, { nested: { row: part } });
    expect(await warningsFor({ page: source, part: '{{text}}' }, { page: outer, part })).toEqual(once(kind));
  });

  test('warns for the fragment around one that covers it and is a hit', async () => {
    const part = presenter({ ...reads, cacheKey: reads.text });
    const templates = { page: '{{> part}}{{#later?}}{{> outer}}{{/later?}}', outer: '{{> part}}', part: '{{text}}' };
    const presenters = { page: presenter({ later: () => later(true, 9) }), outer: presenter(byId), part };
    expect(await warningsFor(templates, presenters)).toEqual(once(kind));
  });

  test('is covered by cacheScope, even where that gives the same', async () =>
    expect(
      await warningsFor({ page: '{{text}}' }, { page }, { cacheScope: ({ locals }) => locals.lang.length }),
    ).toEqual([]));
});

test.each([
  ['setup', { setup: fromProp.text, text: () => '' }],
  [
    'live',
    {
      text() {
        return this.context.live('lang');
      },
    },
  ],
  ['no method', { text: () => '' }],
])('what %s reads does not count', async (_, members) => {
  const part = presenter({ text: () => '' });
  const page = presenter({ ...byId, ...members, rows: () => [1] }, { nested: { row: part } });
  const templates = { page: '{{text}}{{> part}}{{*rows}}{{text}}{{/rows}}', part: '{{text}}' };
  expect(await warningsFor(templates, { page, part })).toEqual([]);
});

test('a prop that the tag of a partial gives is not that of the page', async () => {
  const presenters = { page: presenter(byId), part: presenter(fromProp) };
  expect(await warningsFor({ page: '{{> part lang=en}}', part: '{{text}}' }, presenters)).toEqual([]);
});

test('reading the request warns on each hit, unless the key reads it too', async () => {
  const page = presenter({
    ...byId,
    text() {
      return this.context.req?.path;
    },
  });
  expect(await warningsFor({ page: '{{text}}' }, { page })).toEqual(
    Array(2).fill(expect.stringContaining('context.req')),
  );
  expect(await warningsFor({ page: '{{text}}' }, { page }, { cacheScope: ({ res }) => res?.statusCode ?? 0 })).toEqual(
    [],
  );
});

test('props and locals stay plain', async () => {
  const page = presenter(
    {
      ...byId,
      text() {
        const { locals } = this.context;
        locals.added = 2;
        return [structuredClone(this.props).id, Object.keys(structuredClone(locals)), this.context.live('added')];
      },
    },
    { template: '{{text}}' },
  );
  const cache = { get() {}, set() {} };
  expect((await renderView(page, { id: 1 }, { cache, strict: true })).html).toBe('1idadded2');
});

test.each([
  [{ id: 1 }, { id: 2 }, 1],
  [{ id: 1, seen: 1 }, { id: 1, seen: 2 }, 0],
  [{ name: 'a' }, { name: 'b' }, 0],
])('a hit made for the object %j and served for %j warns %i times', async (first, second, count) => {
  const codes = [];
  const page = presenter({
    ...byId,
    text() {
      return typeof this.props.lang;
    },
  });
  const curly = engineWith({ page: '{{text}}' }, { page }, { onWarning: ({ code }) => codes.push(code) });
  for (const lang of [first, second]) await curly.render('page', { id: 1, lang });
  expect(codes).toEqual(Array(count).fill('uncovered-input'));
});
