// Writes the whole blog as blog.cjs and as blog.mjs, in the given folder or in build/. Each runs with nothing beside it.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { build, type Plugin } from 'esbuild';
import { ASSETS } from './files';

const root = path.join(__dirname, '..');
const views = path.join(root, 'build', 'views.mjs');
const folder = process.argv[2] ?? path.join(root, 'build');

/** Express and express-curly are CommonJS, and `require` Node's own modules. */
const REQUIRE =
  "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);";

const assets = [...ASSETS].map(([name, bytes]) => `['${name}', Buffer.from('${bytes.toString('base64')}', 'base64')]`);
const contents = `import built from ${JSON.stringify(views)};
export const VIEWS = { built };
export const ASSETS = new Map([${assets.join(', ')}]);`;

const withoutFiles: Plugin = {
  name: 'without-files',
  setup: ({ onLoad }) =>
    onLoad({ filter: /files\.ts$/ }, ({ path: file }) => (file === require.resolve('./files') ? { contents } : null)),
};

async function main(): Promise<void> {
  const command = ['dist/cli/bin.js', 'build', '--config', 'app/curly.ts', '--out', views];
  execFileSync(process.execPath, command, { cwd: root, stdio: 'inherit' });
  for (const format of ['cjs', 'esm'] as const) {
    await build({
      entryPoints: [path.join(__dirname, 'server.ts')],
      outfile: path.join(folder, format === 'cjs' ? 'blog.cjs' : 'blog.mjs'),
      bundle: true,
      minify: true,
      platform: 'node',
      format,
      banner: { js: format === 'esm' ? REQUIRE : '' },
      plugins: [withoutFiles],
      logLevel: 'warning',
    });
  }
  console.log(`Wrote blog.cjs and blog.mjs in ${folder}.`);
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exit(1);
});
