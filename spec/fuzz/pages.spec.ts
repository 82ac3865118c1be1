import { Presenter, optional } from 'express-curly';
import fc from 'fast-check';
import { inEnvironment } from '../support/environment';
import { project } from '../support/project';
import { later } from '../support/render';
import { seeded } from '../support/seeded';
import { finalDocument, reading } from '../support/streams';
import { VIEWS, expected, sites, spell } from './sites';

const ENDINGS = { curly: '.curly', mustache: '.mustache', natural: '.curly.html' };
const ROWS = [{ label: 'é' }, { label: '2' }];
/** Past this many runs a view is emitted again. */
const HOT = 52;

/** Only a cached view reads data that changes, since only its tag is on the fragments around it. */
function presenterFor(name, { isCached, isSlow }, stocks) {
  const Base = Presenter.presents({ rows: optional() }).shows({
    rows: ['label', { twice: ({ label }) => later(label + label) }],
    own: () => `<${name}`,
    soon: () => later(`&${name}`, name.length),
    day: () => new Date(0),
    yes: () => true,
    no: () => false,
    late: () => later(true, 2),
  });
  class Plain extends Base {
    rows() {
      return isSlow ? later(ROWS) : ROWS;
    }
    stock() {
      return isSlow ? later(stocks[name]) : stocks[name];
    }
    token() {
      return this.context.live('token');
    }
  }
  class Cached extends Plain {
    cacheKey() {
      return name;
    }
    cacheOptions() {
      return { tags: [name] };
    }
  }
  return isCached ? Cached : Plain;
}

const visit = fc.record({ isStream: fc.boolean(), token: fc.constantFrom('one&', '<two', 'три') });
const round = fc.record({
  changed: fc.subarray(VIEWS, { maxLength: 2 }),
  visits: fc.array(visit, { minLength: 1, maxLength: 3 }),
});
const setting = fc.record({
  environment: fc.constantFrom('development', 'production'),
  isRemote: fc.boolean(),
  warmings: fc.constantFrom(0, 0, 0, HOT),
});

test('any site in any mix of syntaxes gives each visitor the right page, cached, invalidated, streamed or whole', async () => {
  const seen = { swaps: 0, hits: 0 };
  await fc.assert(
    fc.asyncProperty(sites, setting, fc.array(round, { minLength: 2, maxLength: 4 }), async (site, how, rounds) => {
      const stocks = Object.fromEntries(VIEWS.map((name) => [name, 0]));
      const entries = new Map();
      const get = (key) => ((seen.hits += Number(entries.has(key))), entries.get(key));
      const set = (key, text) => entries.set(key, text);
      const complaints = [];
      const complain = (complaint) => complaints.push(complaint);
      const files = VIEWS.map((name) => [`views/${name}${ENDINGS[site[name].syntax]}`, spell(site[name])]);
      const curly = inEnvironment(how.environment, () =>
        project(Object.fromEntries(files)).curly({
          presenters: Object.fromEntries(VIEWS.map((name) => [name, presenterFor(name, site[name], stocks)])),
          printers: [[Date, (date) => date.getUTCFullYear()]],
          cache: how.isRemote
            ? { get: (key) => later(get(key)), set: (key, text) => later(set(key, text)) }
            : { get, set },
          cacheTimeout: 60_000,
          reload: false,
          onCacheError: complain,
          onStreamError: complain,
          onWarning: how.environment === 'production' ? undefined : complain,
        }),
      );
      const pageFor = (token) =>
        expected(site, (name) => ({
          ...{ own: `<${name}`, soon: `&${name}`, stock: stocks[name], day: 1970 },
          ...{ token, yes: true, no: false, late: true, rows: ROWS },
        }));
      const see = async ({ isStream, token }) => {
        if (!isStream) return expect(await curly.render('page', { token })).toBe(pageFor(token));
        const page = await reading(curly.stream('page', { token })).whole;
        seen.swaps += Number(page.includes('<template'));
        expect(finalDocument(page)).toBe(finalDocument(pageFor(token)));
      };

      for (let run = 0; run < how.warmings; run++) await see({ isStream: run % 2 === 0, token: 'warm' });
      for (const { changed, visits } of rounds) {
        for (const name of changed) if (site[name].isCached) stocks[name]++;
        await curly.cache.invalidate(...changed);
        await Promise.all(visits.map(see));
      }
      expect(complaints).toEqual([]);
    }),
    seeded(200),
  );
  expect(seen.swaps).toBeGreaterThan(10);
  expect(seen.hits).toBeGreaterThan(200);
});
