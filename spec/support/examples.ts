import { readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from './project';

/** The code blocks of a page. One whose first line is a comment with a path is that file. */
export function examplesIn(page) {
  const text = readFileSync(path.join(ROOT, page), 'utf8');
  return [...text.matchAll(/^```(ts|js|html)\n([^]*?)^```$/gm)].map(([, language, code], index) => {
    const named = /^(?:\/\/|\{\{!|<!--) (\S+\.\w+)(?: \}\}| -->)?\n/.exec(code)?.[1];
    return { code, language, file: named ?? `example-${index}.${language}` };
  });
}

/** The files that make a folder of examples a strict TypeScript project. */
export function settingsOfExamples(moreOptions = {}) {
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    checkJs: true,
    noEmit: true,
    module: 'node16',
    target: 'es2022',
    lib: ['es2023'],
    types: ['node'],
    skipLibCheck: true,
    ...moreOptions,
  };
  return { 'package.json': '{ "type": "module" }', 'tsconfig.json': JSON.stringify({ compilerOptions }) };
}
