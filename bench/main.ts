import { cpus } from 'node:os';
import { express } from './sections/express';
import { features, pages, shows } from './sections/pages';
import { check, scaling } from './sections/scaling';
import { start } from './sections/start';

const SECTIONS: Readonly<Record<string, () => Promise<void>>> = {
  pages,
  shows,
  features,
  express,
  start,
  scaling,
  check,
};

async function main(names: readonly string[]): Promise<void> {
  const unknown = names.find((name) => !Object.hasOwn(SECTIONS, name));
  if (unknown) throw new Error(`There is no section ${unknown}. The sections are ${Object.keys(SECTIONS).join(', ')}.`);
  console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}`);
  for (const name of names.length > 0 ? names : Object.keys(SECTIONS)) await SECTIONS[name]();
}

main(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
