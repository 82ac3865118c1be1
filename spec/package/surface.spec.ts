import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Presenter, compile, createCurly } from 'express-curly';
import ts from 'typescript';
import { encodeEntry, decodeEntry } from '../../lib/cache/entry';
import { ERROR_CODES } from '../../lib/errors/codes';
import { ESCAPERS } from '../../lib/html/escape/escapers';
import { RESERVED_NAMES } from '../../lib/presenter/reserved';
import { ROOT, outputOf, project } from '../support/project';
import { showing } from '../support/render';

// These snapshots are promises to users. A name may be added to them, and none may go.

test('the exports, with the members of their types', () => {
  const entries = Object.entries<any>(require('../../package.json').exports).filter(([, { types }]) => types);
  const program = ts.createProgram(
    entries.map(([, { types }]) => path.join(ROOT, types)),
    { module: ts.ModuleKind.Node16, skipLibCheck: true },
  );
  const checker = program.getTypeChecker();
  const describe = (alias) => {
    const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
    const hasMembers = symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
    const members = hasMembers
      ? checker
          .getDeclaredTypeOfSymbol(symbol)
          .getProperties()
          .map(({ name }) => name)
          .filter((name) => /^[a-z]/.test(name))
      : [];
    return [alias.name, ...members.sort()].join(' ');
  };
  const exportsOf = (file) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path.join(ROOT, file))));
  expect(
    Object.fromEntries(entries.map(([name, { types }]) => [name, exportsOf(types).map(describe).sort()])),
  ).toMatchSnapshot();
});

test('the values that require and import give', () => {
  const script = `const required = require('express-curly');
    import('express-curly').then((imported) => console.log(Object.keys(required).filter((name) => imported[name] === required[name]).sort().join(' ')));`;
  expect(outputOf(project().link().node(['-e', script])).trim()).toMatchSnapshot();
});

test('the error codes, the reserved names, and the escapers that entries name', () => {
  expect({ codes: ERROR_CODES, reserved: RESERVED_NAMES, escapers: Object.keys(ESCAPERS) }).toMatchSnapshot();
});

test('the commands and their flags', () => {
  const flagsOf = (command) =>
    outputOf(project().cli([command, '--help']))
      .match(/(?<=^ {2})--[\w-]+/gm)
      .join(' ');
  expect(
    ['check', 'render', 'list', 'init', 'generate', 'scaffold', 'build', 'lsp'].map(
      (command) => `${command} ${flagsOf(command)}`,
    ),
  ).toMatchSnapshot();
});

describe('an entry stored in format 1', () => {
  const { key, stored } = JSON.parse(readFileSync(path.join(__dirname, 'entry-format-1.json'), 'utf8'));

  test('is written again as it was read', () => expect(encodeEntry(key, decodeEntry(key, stored))).toBe(stored));

  test('is served whole', () => {
    class Page extends Presenter {
      cacheKey() {
        return 1;
      }
    }
    const cache = { get: (asked) => stored.replace(key, asked), set() {} };
    const page = compile('{{< inner}}body{{/inner}}{{yield.title}}{{yield.head}}', {
      cache,
      partials: { inner: compile('', Page) },
    });
    expect(page.renderSync({ token: 'a&b' })).toBe(
      '<form>é<a href="/x?t=a%26b">body</a>T&amp;<meta content="a&amp;b">',
    );
  });
});

describe('an entry stored in format 2', () => {
  const { key, stored, versions } = JSON.parse(readFileSync(path.join(__dirname, 'entry-format-2.json'), 'utf8'));
  const pageWith = (standing) => {
    const cache = { get: (asked) => (asked in versions ? standing[asked] : stored.replace(key, asked)), set() {} };
    return compile('rendered', showing({ cacheKey: 1 }), { cache }).renderSync({ token: 'a&b' });
  };

  test('is written again as it was read', () => expect(encodeEntry(key, decodeEntry(key, stored))).toBe(stored));

  test('is served while its versions stand', () =>
    expect([pageWith(versions), pageWith({})]).toEqual(['<p>é a&amp;b</p>', 'rendered']));
});

test('an engine has the documented methods', () => {
  expect(Object.keys(createCurly()).sort()).toEqual([
    'cache',
    'check',
    'data',
    'engine',
    'errorPage',
    'install',
    'liveReload',
    'preload',
    'render',
    'stream',
  ]);
});
