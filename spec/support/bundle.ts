import { readFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { outputOf, project } from './project';

const REQUIRE =
  "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);";

/** Bundles and minifies a project's `main.ts`, runs that in a folder that holds nothing else, and reads its JSON. */
export function runBundled(site, format: 'cjs' | 'esm' = 'cjs', target = 'node20') {
  const name = format === 'cjs' ? 'main.cjs' : 'main.mjs';
  buildSync({
    entryPoints: [site.at('main.ts')],
    outfile: site.at('dist', name),
    bundle: true,
    minify: true,
    platform: 'node',
    format,
    target,
    banner: { js: format === 'esm' ? REQUIRE : '' },
    logLevel: 'error',
  });
  return JSON.parse(outputOf(project({ [name]: readFileSync(site.at('dist', name)) }).node([name])));
}
