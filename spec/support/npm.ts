import { readdirSync } from 'node:fs';
import { ROOT, outputOf, project } from './project';

export const slowly = { timeout: 800_000 };

/** The path of a fresh tarball of the package. */
export function packed() {
  const folder = project();
  outputOf(folder.run('npm', ['pack', '--pack-destination', folder.root], { cwd: ROOT, ...slowly }));
  return folder.at(readdirSync(folder.root)[0]);
}

export function install(site, packages) {
  outputOf(site.run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...packages], slowly));
}
