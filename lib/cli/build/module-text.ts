import { existsSync } from 'node:fs';
import path from 'node:path';
import { BUILT_FORMAT, type HeldFolder } from '../../loading/built/format';
import { TYPESCRIPT, isEsModule, readableTsconfigIn, type Tsconfig } from '../../loading/modules/project-files';
import { allowsTsEndings } from '../generators/node-typescript';
import type { Gathered } from './gather';

export const HEADING = '// Written by `curly build`. Edit the sources, and run that again.';

const IMPORTED = /^(?:import|const) .*?presenter\d+ .*?(".*")\)?;\r?$/gm;

/** The source of the module `out`, in the language and the kind of module that its name and its project ask for. */
export function moduleText(out: string, { imports, views, presenters, classes }: Gathered): string {
  const tsconfig = readableTsconfigIn(path.dirname(out));
  const isTypeScript = TYPESCRIPT.test(out);
  const { verbatimModuleSyntax, module = '' } = tsconfig?.options ?? {};
  const mustRequire = verbatimModuleSyntax && (/^(?:node|commonjs)/i.test(module) || out.endsWith('.cts'));
  const requires = !isEsModule(out) && (!isTypeScript || mustRequire);
  const lines = imports.flatMap((file, index) => {
    const from = JSON.stringify(specifierOf(file, out, tsconfig));
    const line = requires
      ? `${isTypeScript ? 'import' : 'const'} presenter${index} = require(${from});`
      : `import * as presenter${index} from ${from};`;
    return isTypeScript && !TYPESCRIPT.test(file) ? ['// @ts-ignore: JavaScript may have no types.', line] : [line];
  });
  const type = '{ readonly format: number; readonly [part: string]: unknown }';
  return [
    HEADING,
    '/* eslint-disable */',
    ...lines,
    '',
    ...(isTypeScript ? [] : [`/** @type {${type}} */`]),
    '// prettier-ignore',
    `const built${isTypeScript ? `: ${type}` : ''} = {`,
    `  format: ${BUILT_FORMAT},`,
    `  modules: () => ${list(imports.map((_, index) => `presenter${index}`))},`,
    `  views: ${list(views.map(folderText))},`,
    `  presenters: ${list(presenters.map(folderText))},`,
    `  classes: ${list(classes.map((record) => JSON.stringify(record)))},`,
    '};',
    '',
    // It serves `require(…)` and `require(…).default` alike.
    requires
      ? `${isTypeScript ? 'export' : 'module.exports'} = { ...built, default: built };`
      : 'export default built;',
    '',
  ].join('\n');
}

/** Whether a module that `moduleText` wrote imports a file that is gone, and so can no longer be loaded. */
export function importsMissingFile(out: string, text: string): boolean {
  return [...text.matchAll(IMPORTED)].some(([, from]) => {
    const file = path.resolve(path.dirname(out), JSON.parse(from) as string);
    return ![file, `${file}.ts`, file.replace(/js$/, 'ts')].some((one) => existsSync(one));
  });
}

function specifierOf(file: string, out: string, tsconfig: Tsconfig | undefined): string {
  const relative = path.relative(path.dirname(out), file).split(path.sep).join('/').normalize();
  const named = relative.startsWith('../') ? relative : `./${relative}`;
  const isCompiled = tsconfig && (TYPESCRIPT.test(out) || tsconfig.options.allowJs || tsconfig.options.checkJs);
  if (!TYPESCRIPT.test(file) || !isCompiled || allowsTsEndings(tsconfig)) return named;
  // In CommonJS, ts-node and Jest do not take `.js` for `.ts`.
  return isEsModule(out) || !file.endsWith('.ts') ? named.replace(/ts$/, 'js') : named.replace(/\.ts$/, '');
}

function folderText([root, files]: HeldFolder<unknown>): string {
  const entries = files.map((file) => JSON.stringify(file));
  return `[${JSON.stringify(root)}, ${list(entries, '    ')}]`;
}

function list(items: readonly string[], indent = '  '): string {
  return items.length === 0 ? '[]' : `[\n${items.map((item) => `${indent}  ${item},\n`).join('')}${indent}]`;
}
