import {
  IMPORTS,
  MISTAKES,
  ONLY_UNTYPED,
  RIGHT,
  WRONG,
  proofOf,
  tsconfig,
  typedProject,
} from '../../support/typed-project';

test.each([
  ['strict', {}],
  ['loose', { strict: false }],
  [
    'pedantic',
    { noUncheckedIndexedAccess: true, noUnusedLocals: true, exactOptionalPropertyTypes: true, composite: true },
  ],
])('right code raises no alarm under a %s tsconfig', (_, options) => {
  const { found, summary } = proofOf(
    typedProject({ ...RIGHT, 'tsconfig.json': tsconfig(options) }),
    '--config=curly.ts',
  );
  expect(found).toEqual([]);
  expect(summary).toMatch(ONLY_UNTYPED);
});

test.each([true, false])(
  "each wrong type is found at its tag, and no error of the project's own (strict: %s)",
  (strict) => {
    const { status, found, summary } = proofOf(typedProject({ ...WRONG, 'tsconfig.json': tsconfig({ strict }) }));
    expect([status, found]).toEqual([1, MISTAKES]);
    expect(summary).not.toContain('unproved');
  },
);

test('a finding names the method, its type and what the tag needs, in each format', () => {
  const site = typedProject({
    ...WRONG,
    'presenters/page_presenter.ts': WRONG['presenters/page_presenter.ts'].replace(/nested:.* = /, 'nested = '),
  });
  const message = 'Page.due() gives `Date`, but the tag needs something printable.';
  expect(proofOf(site).diagnostics.map((one) => one.message)).toEqual(
    expect.arrayContaining([
      message,
      'Page.later() gives `Promise<string | Date[]>`, which may hold `Date`, but the tag needs something printable.',
      'Page delegates `title` to `post`, but `{ heading: string; }` has no such member.',
      'An item of Page.rows() gives `number`, but the prop `row` of Row needs `string`.',
    ]),
  );
  expect(site.cli(['check', '--types']).stdout).toContain(`views/page.curly:1:3 wrong-type\n${message}`);
  expect(site.cli(['check', '--types', '--format', 'github']).stdout).toContain(
    `line=1,col=3,title=wrong-type::${message}`,
  );
});

test('the ordinary mistakes of an app are each found before a request, or are none', () => {
  const site = typedProject({
    'views/page.curly': '{{due}}{{author}}{{*total}}{{/total}}{{*genres}}{{place}}{{/genres}}{{title}}<div><p>',
    'presenters/page_presenter.ts': `${IMPORTS}
class Genre extends Presenter.presents({ genre: required<string>(), genreIndex: required<number>() }) { place() { return this.props.genreIndex; } }
export default class Page extends Presenter.presents({ book: required<{ name: string }>() }) {
  static nested = { genre: Genre };
  static delegates = { book: ['title'] };
  due() { return new Date(); } author() { return { name: '' }; } total() { return 3; } genres() { return ['']; }
}`,
    'views/option.curly': '<option selected="{{chosen}}">',
    'presenters/option_presenter.ts': `${IMPORTS}export default class extends Presenter { chosen() { return false; } }`,
  });
  expect(proofOf(site).found).toEqual(
    ['due', 'author', 'total', 'genres missing-prop', 'title', '<div unbalanced-markup'].map(
      (tag) => `page.curly ${tag}`,
    ),
  );
  expect(site.cli(['render', 'option']).stdout).not.toContain('selected');
});

test('Mustache and natural templates are proved as far as they are bound', () => {
  const presenter = `${IMPORTS}export default class extends Presenter {
  due() { return new Date(); } post() { return { title: '', at: new Date() }; } open() { return true; } rows() { return [{ due: '', at: new Date() }]; }
}`;
  const { found, summary } = proofOf(
    typedProject({
      'views/a.mustache':
        '{{due}}{{post.title}}{{post.at}}{{#open}}{{{due}}}{{/open}}{{#rows}}{{due}}{{at}}{{/rows}}{{^rows}}{{/rows}}',
      'presenters/a_presenter.ts': presenter,
      'views/b.curly.html': '<p data-curly="due"></p>',
      'presenters/b_presenter.ts': presenter,
      'views/d.curly': '{{> c}}',
      'views/c.mustache': '{{plain}}',
    }),
  );
  expect(found).toEqual([...['due', 'post.at', 'due', 'at'].map((tag) => `a.mustache ${tag}`), 'b.curly.html due']);
  expect(summary).toContain(
    'Left 1 tag unproved, because Mustache finds the name only at run time.\n  views/c.mustache:1:',
  );
});

test('what cannot be stated is counted, with the reason and the place', () => {
  const { status, found, summary } = proofOf(
    typedProject({
      'views/page.curly':
        '{{t.a}}\n{{*live}}{{/live}}\n{{#odd?}}{{> row row=@either}}{{/odd?}}\n{{lost}}\n{{pick.c}}\n{{*cells}}{{a}}{{/cells}}',
      'presenters/page_presenter.ts': `${IMPORTS}import type { Lost } from './nowhere';
export default class extends Presenter {
  static exposesHelpers = ['t'];
  static nested: any = { cell: class extends Presenter { a() { return 1; } } };
  live() { return this.context.live('list'); } odd() { return true; } either(): string | number { return 1; }
  lost(): Lost { return 1; } pick(key: 'a' | 'b') { return key; } cells() { return [1]; }
}`,
      'views/row.curly': '',
      'presenters/row_presenter.ts': WRONG['presenters/row_presenter.ts'],
      'views/plain.curly': '{{a}}',
      'presenters/plain_presenter.js': "module.exports = class extends require('express-curly').Presenter { a() {} };",
    }),
  );
  expect([status, found]).toEqual([0, []]);
  const reasons = [
    'helper has no type',
    'typed as Html',
    'only a part',
    '`any` or `unknown`',
    'does not take',
    'cannot be reached',
  ];
  for (const [index, reason] of reasons.entries())
    expect(summary).toMatch(new RegExp(`Left 1 tag unproved, because .*${reason}.*\n  views/page.curly:${index + 1}:`));
  expect(summary).toMatch(/not under `checkJs`.\n {2}views\/plain.curly:1:/);
});

/** A page with one tag for each method. */
const pageOf = (methods: Record<string, string>, head = '', tag = (name: string) => `{{${name}}}`) => ({
  'views/page.curly': Object.keys(methods).map(tag).join('\n'),
  'presenters/page_presenter.ts': `${IMPORTS}${head}
export default class extends Presenter { ${Object.entries(methods)
    .map(([name, rest]) => `${name}()${rest}`)
    .join('\n')} }`,
});
const inScript = (name: string) => `<script>x = {{${name}}}</script>`;
const giving = (values: Record<string, string>) =>
  Object.fromEntries(Object.entries(values).map(([name, code]) => [name, `{ return ${code}; }`]));

test.each([true, false])("the shape of a printer's class is no proof (strict: %s)", (strict) => {
  const values = {
    ...{ literal: "{ name: '' }", wider: 'new User()' },
    ...{ plain: "{ email: '' }", fn: '() => 1', date: 'new Date()' },
    ...{ slug: 'new Slug()', tags: '[new Tag()]', heir: 'new SubId()', box: 'new Box(1)' },
  };
  const site = typedProject({
    ...pageOf(
      giving(values),
      "import { Slug, Tag, Id, Box } from '../curly.js'; class User { name = ''; age = 1; } class SubId extends Id { more = 1; }",
    ),
    'tsconfig.json': tsconfig({ strict }),
    'curly.ts': `import { createCurly } from 'express-curly';
export class Slug { toString() { return ''; } } export class Tag { name = ''; } export class Id { #hex = ''; }
export class Box<T> { constructor(public held: T) {} }
export const curly = createCurly({ printers: [[Slug, String], [Tag, String], [Id, String], [Box, String]] });`,
  });
  const { found, summary } = proofOf(site, '--config=curly.ts');
  expect(found).toEqual(['plain', 'fn', 'date'].map((tag) => `page.curly ${tag}`));
  expect(summary).toMatch(
    /^Proved the types of 4 tags.\nLeft 2 tags unproved, because the type has the shape.*\n.*:1:\d+, .*:2:\d+\n$/,
  );
});

test('a built-in object that JSON would print as {} is no data', () => {
  const refused = {
    ...{ error: 'new Error()', inner: '{ all: [new TypeError()] }', pattern: '/a/', weak: 'new WeakMap()' },
    ...{ bytes: 'new ArrayBuffer(1)', format: 'new Intl.NumberFormat()' },
  };
  const fine = { told: "{ name: '', message: '', stack: '' }", own: 'new Failure()' };
  const page = pageOf(giving({ ...refused, ...fine }), 'class Failure extends Error { status = 404; }', inScript);
  expect(proofOf(typedProject(page))).toMatchObject({
    found: Object.keys(refused).map((tag) => `page.curly ${tag}`),
    summary: 'Proved the types of 2 tags.\n',
  });
});

test.each([true, false])('null and a recursive type of JSON are proved (strict: %s)', (strict) => {
  const site = typedProject({
    ...pageOf(
      { none: ': null { return null; }', json: ': Json { return 1; }' },
      'type Json = string | number | null | Json[] | { [key: string]: Json };',
    ),
    'views/page.curly': `{{none}}{{#none?}}{{/none?}}${inScript('none')}${inScript('json')}`,
    'tsconfig.json': tsconfig({ strict }),
  });
  expect(proofOf(site)).toMatchObject({ found: [], summary: 'Proved the types of 4 tags.\n' });
});
