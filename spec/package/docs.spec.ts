import { existsSync, readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { ERROR_CODES } from '../../lib/errors/codes';
import { examplesIn, settingsOfExamples } from '../support/examples';
import { ROOT, TSC, TSX, outputOf, project } from '../support/project';

const PAGES = [
  'README.md',
  ...readdirSync(path.join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(path.join(ROOT, page), 'utf8');

/** What the examples take for granted. */
const AMBIENT = `
  interface Post { id: number; title: string; locked: boolean; updatedAt: Date; comments: Comment[] }
  interface Comment { authorName: string; body: string }
  declare function loadPost(id: string): Promise<Post>;
  declare function loadComments(id: number): Promise<Comment[]>;
  declare const app: import('express').Express;
  declare const curly: import('express-curly').Curly;`;

const RESULT = /^(.*); \/\/ => (.*)$/gm;
const withAssertions = (code) =>
  `import { deepStrictEqual } from 'node:assert';\n${code.replace(RESULT, 'deepStrictEqual($1, $2);')}`;

describe.each(PAGES.filter((page) => examplesIn(page).length > 0))('the examples of %s', (page) => {
  const examples = examplesIn(page);
  const runnable = examples.filter(({ code }) => code.includes('// => '));
  const site = project({
    ...Object.fromEntries(
      examples.map((one) => [one.file, runnable.includes(one) ? withAssertions(one.code) : one.code]),
    ),
    'ambient.d.ts': AMBIENT,
    ...settingsOfExamples(),
  }).link('@types', 'express', 'mustache', 'redis', 'zod');

  // The libraries of the recipes are installed only by recipes.slow.ts, which checks the types there.
  if (page !== 'docs/recipes.md')
    test('have the right types', () => expect(site.node([TSC])).toMatchObject({ status: 0, stdout: '' }));

  for (const { file } of runnable)
    test(`give the results that they show (${file}), and no warning`, () =>
      expect(site.node([TSX, file])).toMatchObject({ status: 0, stdout: '', stderr: '' }));

  if (examples.some(({ language }) => language === 'html')) {
    test('pass curly check', () => {
      expect(outputOf(site.cli(['check']))).toContain(
        `Checked ${examples.filter(({ language }) => language === 'html').length} view`,
      );
    });
  }
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (file) =>
    [...textOf(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...textOf(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)].filter(([, target, anchor]) => {
    const file = target ? path.join(path.dirname(page), target) : page;
    return !existsSync(path.join(ROOT, file)) || (anchor && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('every error code is documented', () => {
  const rows = ['compile', 'warnings', 'cli'].flatMap((page) => textOf(`docs/${page}.md`).match(/^\|[^|]*/gm));
  expect(ERROR_CODES.filter((code) => !rows.some((row) => row.includes(`\`${code}\``)))).toEqual([]);
});
