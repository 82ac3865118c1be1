import { existsSync, readFileSync } from 'node:fs';
import { NEWER_NODES } from '../../support/nodes';
import { CLI, TSC, TSX, outputOf, project } from '../../support/project';

const VISIT = `
  const server = app.listen(0, '127.0.0.1', async () => {
    const visit = async (url, form) => {
      const response = await fetch('http://127.0.0.1:' + server.address().port + url, form && { method: 'POST', body: new URLSearchParams(form) });
      return response.status + ' ' + (await response.text());
    };
    const steps = [['/'], ['/blog_posts/new'], ['/blog_posts', { title: '', body: 'kept' }], ['/blog_posts', { title: '<a>', body: 'b' }], ['/blog_posts/1/edit'], ['/blog_posts/1', { title: 'c' }], ['/blog_posts'], ['/blog_posts/1/delete', {}]];
    const pages = [];
    for (const step of steps) pages.push(await visit(...step));
    console.log(JSON.stringify(pages));
    process.exit();
  });`;

describe.each([
  ['ts', 'commonjs'],
  ['ts', 'module'],
  ['js', 'commonjs'],
  ['js', 'module'],
])('in a %s project of type %s', (language, type) => {
  const compilerOptions = {
    strict: true,
    module: 'node16',
    target: 'es2022',
    noEmit: true,
    noImplicitOverride: true,
    skipLibCheck: true,
  };
  const site = project({
    'package.json': JSON.stringify({ type }),
    ...(language === 'ts' && { 'tsconfig.json': JSON.stringify({ compilerOptions }) }),
  }).link('express', '@types');
  const run = (file) => outputOf(site.node(language === 'ts' ? [TSX, file] : [file]));
  let advice;

  beforeAll(() => {
    advice = ['init', 'scaffold blog_post title body']
      .map((command) => outputOf(site.cli(command.split(' '))))
      .join('');
    for (const command of [
      'generate posts/show title published-at',
      'generate errors/404',
      'generate api.json id',
      'scaffold sheep class',
    ])
      outputOf(site.cli(command.split(' ')));
  });

  test('what is written passes curly check and the compiler', () => {
    expect(outputOf(site.cli(['check']))).toBe('Checked 15 views: no faults.\n');
    if (language === 'ts') expect(site.node([TSC])).toMatchObject({ status: 0, stdout: '' });
  });

  test.each(['posts/show', 'errors/404', 'api.json'])('the spec of %s passes', (view) =>
    expect(run(`test/${view}.spec.${language}`)).toMatch(/pass 1\b/),
  );

  test('the lines that were printed give an app that lists, adds, edits and deletes', () => {
    const express =
      language === 'js' && type === 'commonjs'
        ? "const express = require('express');"
        : "import express from 'express';";
    const lines = advice.split('\n').filter((line) => line.endsWith(';'));
    site.write({ [`app.${language}`]: [express, 'const app = express();', ...lines, VISIT].join('\n') });
    expect(JSON.parse(run(`app.${language}`))).toEqual(
      [
        /^200[^]*Hello, world/,
        /^200[^]*action="\/blog_posts"/,
        /^422[^]*cannot be empty[^]*kept/,
        /^200[^]*<h1>&lt;a&gt;/,
        /value="&lt;a&gt;"/,
        /<h1>c</,
        /href="\/blog_posts\/1">c</,
        /No blog posts yet/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });
});

test('nothing is overwritten, or half written, without --force', () => {
  const site = project({ 'views/a.curly': 'mine' });
  expect(site.cli(['generate', 'a'])).toMatchObject({ status: 1, stderr: expect.stringContaining('--force') });
  expect([readFileSync(site.at('views/a.curly'), 'utf8'), existsSync(site.at('presenters'))]).toEqual(['mine', false]);
  outputOf(site.cli(['generate', 'a', 'title', '--force']));
  expect(readFileSync(site.at('views/a.curly'), 'utf8')).toBe('<h1>{{title}}</h1>\n');
});

test.each([
  'generate ../a',
  'generate a layout',
  'generate a b b',
  "generate a b'c",
  'scaffold post',
  'scaffold post id',
  'scaffold post a:colour',
  'scaffold post a:select',
  'scaffold post a:select:b,',
  'scaffold post a:text:b',
  'scaffold post a a:text',
])('`%s` is wrong use', (command) => {
  const site = project();
  expect([site.cli(command.split(' ')).status, existsSync(site.at('views'))]).toEqual([2, false]);
});

test('code goes under src where the compiler is set up for that', () => {
  const site = project({ 'tsconfig.json': '{ "include": ["src"] }' });
  expect(outputOf(site.cli(['init']))).toContain("createCurly({ presenters: 'src/presenters' })");
});

for (const { name, node, describe } of NEWER_NODES) {
  describe(`where ${name} runs the TypeScript itself`, () => {
    const compilerOptions = { module: 'nodenext', noEmit: true, allowImportingTsExtensions: true };
    test.each([
      ['module', { scripts: { start: 'node --watch app.ts' } }, {}],
      ['module', {}, { 'tsconfig.json': JSON.stringify({ compilerOptions }) }],
      ['commonjs', {}, { 'tsconfig.json': JSON.stringify({ compilerOptions }) }],
      [undefined, {}, {}],
    ])('the app and the spec run under the type %s, with %j', (type, manifest, files) => {
      const site = project({
        'package.json': JSON.stringify({ type, devDependencies: { typescript: '*' }, ...manifest }),
        ...files,
      }).link('express');
      const run = (...args) => outputOf(site.run(node, args));
      const advice = run(CLI, 'init') + run(CLI, 'scaffold', 'blog_post', 'title', 'body');
      const express = type === 'commonjs' ? "const express = require('express');" : "import express from 'express';";
      const lines = advice.split('\n').filter((line) => line.endsWith(';'));
      site.write({ 'app.ts': [express, 'const app = express();', ...lines, VISIT].join('\n') });
      expect(JSON.parse(run('app.ts'))[3]).toMatch(/^200[^]*<h1>&lt;a&gt;/);
      run(CLI, 'generate', 'posts/show', 'title');
      expect(run('--test')).toMatch(/pass 1\b/);
    });
  });
}
