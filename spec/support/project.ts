import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createCurly } from 'express-curly';

export const ROOT = path.join(__dirname, '..', '..');
export const TSX = require.resolve('tsx/cli');
export const TSC = path.join(ROOT, 'node_modules/typescript/bin/tsc');
export const CLI = path.join(ROOT, 'dist/cli/bin.js');

const made = [];
afterAll(() => made.forEach((root) => rmSync(root, { recursive: true, force: true })));

/** A project in a temporary folder. */
export function project(files = {}) {
  const root = realpathSync(mkdtempSync(path.join(tmpdir(), 'curly-')));
  made.push(root);
  const at = (...names) => path.join(root, ...names);
  const self = {
    root,
    at,
    write(more) {
      for (const [name, content] of Object.entries<any>(more)) {
        mkdirSync(path.dirname(at(name)), { recursive: true });
        writeFileSync(at(name), content);
      }
      return self;
    },
    /** Lets a process of its own import the build, and these of our dependencies. */
    link(...packages) {
      mkdirSync(at('node_modules'), { recursive: true });
      symlinkSync(ROOT, at('node_modules/express-curly'));
      for (const name of packages) symlinkSync(path.join(ROOT, 'node_modules', name), at('node_modules', name));
      return self;
    },
    curly: (options = {}) => createCurly({ views: at('views'), presenters: at('presenters'), ...options }),
    run: (program, args, options = {}) =>
      spawnSync(program, args, { cwd: root, encoding: 'utf8', timeout: 110_000, maxBuffer: 2 ** 28, ...options }),
    node: (args, options = {}) => self.run(process.execPath, args, options),
    cli: (args, options = {}) => self.node([CLI, ...args], options),
  };
  return self.write(files);
}

/** An engine for these templates, named from the views folder, and a map of presenters. */
export function engineWith(templates, presenters = {}, options = {}) {
  const files = Object.entries(templates).map(([name, source]) => [
    `views/${/\.(curly|mustache)/.test(name) ? name : `${name}.curly`}`,
    source,
  ]);
  return project(Object.fromEntries(files)).curly({ presenters, ...options });
}

/** The source of a CommonJS presenter. */
export function presenterSource(members = '', props = '') {
  return `const { Presenter, html, optional } = require('express-curly');\nmodule.exports = class Sample extends Presenter.presents(${props}) {\n${members}\n};\n`;
}

/** The output of a process that must succeed. */
export function outputOf({ status, stdout, stderr }) {
  if (status !== 0) throw new Error(`The process ended with ${status}:\n${stdout}\n${stderr}`);
  return stdout;
}
