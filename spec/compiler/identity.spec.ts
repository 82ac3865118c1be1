import { presenterSource, project } from '../support/project';

const cached = (members = '') =>
  presenterSource(`cacheKey() { return 1; } run() { return this.context.locals.run; } ${members}`);

const FILES = {
  'views/outer.curly': '{{run}}{{> middle}}',
  'views/middle.curly': '{{> leaf}}',
  'views/leaf.curly': '{{x}}',
  'views/literal.curly': '{{run}}{{part}}',
  'views/dynamic.curly': '{{run}}{{part}}',
  'views/above.curly': '{{run}}{{> dynamic}}',
  'views/declared.curly': '{{run}}',
  'views/apart.curly': '{{run}}',
  'presenters/base.js': presenterSource("x() { return ''; }"),
  'presenters/leaf.js': "module.exports = class extends require('./base') {};",
  'presenters/outer.js': cached(),
  'presenters/literal.js': cached("part() { return this.render('leaf'); }"),
  'presenters/dynamic.js': cached("async part() { return this.render(['le', 'af'].join('')); }"),
  'presenters/above.js': cached(),
  'presenters/declared.js': cached("static dependsOn = ['leaf'];"),
  'presenters/apart.js': cached(),
};
const VIEWS = ['outer', 'literal', 'dynamic', 'above', 'declared', 'apart'];

/** Renders with one copy of the project, then with an edited one on the same store. Gives the views that missed. */
async function missesAfter(edits) {
  const cache = new Map();
  const [before, after] = [project(FILES).curly({ cache }), project({ ...FILES, ...edits }).curly({ cache })];
  const missed = [];
  for (const view of VIEWS) await before.render(view, { run: 'old' });
  for (const view of VIEWS) if ((await after.render(view, { run: 'new' })).startsWith('new')) missed.push(view);
  return missed;
}

test('the same code in another folder agrees on every key', async () => expect(await missesAfter({})).toEqual([]));

test.each([
  ['a template', { 'views/leaf.curly': '{{x}}!' }],
  ['a presenter', { 'presenters/leaf.js': "module.exports = class extends require('./base') { y() {} };" }],
  ['a base class', { 'presenters/base.js': presenterSource("x() { return '!'; }") }],
  ['a function beside a base class', { 'presenters/base.js': `${FILES['presenters/base.js']} function help() {}` }],
  ['a version', { 'presenters/leaf.js': `${FILES['presenters/leaf.js']} module.exports.version = 2;` }],
])('editing %s changes the keys of all that contains it, and no others', async (_, edits) => {
  expect(await missesAfter(edits)).toEqual(VIEWS.filter((view) => view !== 'apart'));
});

test('an edit outside a cached block leaves its items cached', async () => {
  const site = project({
    'views/page.curly': 'a{{*items}}{{run}}{{/items}}',
    'presenters/page.js': presenterSource('items() { return [1]; }'),
    'presenters/item.js': cached(),
  });
  const curly = site.curly();
  await curly.render('page', { run: 'old' });
  site.write({ 'views/page.curly': 'bb{{*items}}{{run}}{{/items}}' });
  expect(await curly.render('page', { run: 'new' })).toBe('bbold');
  site.write({ 'views/page.curly': 'bb{{*items}}{{run}}!{{/items}}' });
  expect(await curly.render('page', { run: 'new' })).toBe('bbnew!');
});
