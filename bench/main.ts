import { cpus } from 'node:os';
import { editor } from './sections/editor';
import { EXPRESS_CHOICES, express } from './sections/express';
import { features, pages, shows } from './sections/pages';
import { check, scaling } from './sections/scaling';
import { start } from './sections/start';
import { stream } from './sections/stream';
import { types } from './sections/types';

const SECTIONS: Readonly<Record<string, (chosen: readonly string[]) => Promise<void>>> = {
  pages,
  shows,
  features,
  express,
  stream,
  start,
  scaling,
  check,
  types,
  editor,
};

async function main(words: readonly string[]): Promise<void> {
  const names = words.filter((word) => Object.hasOwn(SECTIONS, word));
  const chosen = words.filter((word) => !names.includes(word));
  const unknown = chosen.find((word) => !names.includes('express') || !EXPRESS_CHOICES.includes(word));
  if (unknown)
    throw new Error(
      `There is no section ${unknown}. The sections are ${Object.keys(SECTIONS).join(', ')}. After express, you can choose among ${EXPRESS_CHOICES.join(', ')}.`,
    );
  console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}`);
  for (const name of names.length > 0 ? names : Object.keys(SECTIONS)) await SECTIONS[name](chosen);
}

main(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
