import { Presenter, optional, required } from 'express-curly';
import { z } from 'zod';
import { engineWith, presenterSource, project } from '../../support/project';
import { showing } from '../../support/render';

describe('a prop that only a loop gives', () => {
  function check(page, props, own = {}) {
    class Genre extends Presenter.presents({ genre: required(), ...props }) {
      name() {}
    }
    class Page extends Presenter.presents(own) {
      static nested = { genre: Genre };
      genre() {}
      genres() {}
    }
    return engineWith({ page, row: '{{name}}', via: '{{> row}}' }, { page: Page, row: Genre }).check();
  }

  test.each([
    ['{{genre:name}}', 'genreCounter', required(), 'optional()'],
    ['{{genre:name}}', 'genre_counter', z.number(), 'optional()'],
    ['{{@genre}}{{name}}{{/genre}}', 'genreTotal', required(), 'optional()'],
    ['{{> row genre=@genre}}', 'genreCounter', required(), 'optional()'],
    ['{{*genres}}{{name}}{{/genres}}', 'genreIndex', required(), '`genreCounter`, which counts from 1'],
    ['{{*genres}}{{> via}}{{/genres}}', 'genreIndex', required(), '`genreCounter`, which counts from 1'],
  ])('is warned of: %s needing %s', async (page, prop, spec, remedy) => {
    expect(await check(page, { [prop]: spec })).toMatchObject([
      {
        code: 'missing-prop',
        severity: 'warning',
        message: expect.stringContaining(prop),
        hint: expect.stringContaining(remedy),
      },
    ]);
  });

  test.each([
    ['{{*genres}}{{name}}{{> via}}{{/genres}}', { genreCounter: required(), genre_total: required() }, {}],
    ['{{genre:name}}', { genreCounter: optional(), genreTotal: z.number().default(1) }, {}],
    ['{{genre:name}}', { genreTotal: required() }, { genreTotal: required() }],
    ['{{genre:name}}', { visitCounter: required(), pageIndex: required() }, {}],
    ['{{> row genre=@genre genre_counter=1}}', { genreCounter: required(), genreTotal: optional() }, {}],
  ])('is not, where it is given or optional: %s', async (page, props, own) => {
    expect(await check(page, props, own)).toEqual([]);
  });

  test('is looked for in views that include themselves', async () => {
    const tree = showing({ nodes: [] });
    expect(await engineWith({ tree: '{{*nodes}}{{> tree}}{{/nodes}}' }, { tree }).check()).toEqual([]);
  });
});

describe('a file that has no one presenter to give', () => {
  const bases = `const { Presenter } = require('express-curly');
exports.Page = class Page extends Presenter {};
exports.Admin = class Admin extends exports.Page {};`;
  const check = (files) =>
    project({
      'views/home.curly': 'Home',
      'presenters/home.js': "module.exports = class Home extends require('./base').Admin {};",
      'presenters/base.js': bases,
      ...files,
    })
      .curly()
      .check();

  test('is no finding while it holds the bases of others', async () => expect(await check({})).toEqual([]));

  test.each([bases, 'exports.help = 1;'])('is a warning where nothing uses it', async (source) => {
    const found = await check({ 'presenters/other_presenter.js': source });
    expect(new Set(found.map(({ severity }) => severity))).toEqual(new Set(['warning']));
  });

  test.each([
    { 'views/base.curly': 'Base' },
    { 'views/home.curly': '{{> base}}' },
    { 'views/a.curly': '{{part}}', 'presenters/a.js': presenterSource("part() { return this.render('base'); }") },
  ])('is a fault where a view asks for it: %j', async (files) => {
    expect(await check(files)).toMatchObject([{ code: 'invalid-presenter', severity: 'error' }]);
  });
});
