import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const { compilerOptions } = JSON.parse(readFileSync('tsconfig.json', 'utf8'));

/** Types are checked, and declarations written, by tsc afterwards. */
const typescript = {
  name: 'typescript',
  buildStart: () => rmSync('dist', { recursive: true, force: true }),
  resolveId: (name, importer) => importer && `${path.resolve(path.dirname(importer), name)}.ts`,
  transform: (source, fileName) =>
    ts.transpileModule(source, { fileName, compilerOptions: { ...compilerOptions, module: 'ESNext' } }).outputText,
};

// Node takes longer to find a hundred small files than to run them. Entries share chunks, so Presenter exists once.
export default {
  input: Object.fromEntries(
    ['index', 'redis', 'markdown', 'sanitize', 'testing/index', 'cli/bin', 'cli/lsp-checker'].map((name) => [
      name,
      `lib/${name}.ts`,
    ]),
  ),
  external: (name, importer) => importer !== undefined && !name.startsWith('.') && !path.isAbsolute(name),
  plugins: [typescript],
  output: {
    dir: 'dist',
    format: 'cjs',
    chunkFileNames: 'chunks/[name].js',
    generatedCode: 'es2015',
    hoistTransitiveImports: false,
  },
};
