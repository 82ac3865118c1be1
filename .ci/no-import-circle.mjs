import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const known = new Map();

function resolve(from, name) {
  const stem = path.resolve(path.dirname(from), name);
  return name.startsWith('.') ? [`${stem}.ts`, path.join(stem, 'index.ts')].find(existsSync) : undefined;
}

function importsIn(file, text) {
  const { importedFiles } = ts.preProcessFile(text, true, true);
  return importedFiles
    .map(({ fileName, pos }) => ({ target: resolve(file, fileName), pos }))
    .filter(({ target }) => target);
}

function importsOf(file) {
  const text = readFileSync(file, 'utf8');
  if (known.get(file)?.text !== text) known.set(file, { text, imports: importsIn(file, text) });
  return known.get(file).imports;
}

/** The shortest chain of imports from one file to another. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, steps] of chains) {
    if (file === to) return steps;
    for (const { target } of importsOf(file)) if (!chains.has(target)) chains.set(target, [...steps, target]);
  }
  return undefined;
}

/** A rule for ESLint. The `no-cycle` of eslint-plugin-import passes over imports of types, and this one counts them. */
export const noImportCircle = {
  meta: { type: 'problem', schema: [] },
  create: ({ filename, sourceCode, report, cwd }) => ({
    Program() {
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const circle = chain(target, filename)?.map((file) => path.relative(cwd, file));
        if (circle)
          report({
            loc: sourceCode.getLocFromIndex(pos),
            message: `This import leads back here: ${circle.join(' → ')}.`,
          });
      }
    },
  }),
};
