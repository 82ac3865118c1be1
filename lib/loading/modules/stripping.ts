import { readFileSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { isImported } from './copies';
import { onlyStripsTypes } from './host';
import { outlineOf, type Outline } from './outline';
import { TYPESCRIPT, erasesBareFields, readableTsconfigIn } from './project-files';

const outlines = new Map<string, { source: string; outline: Outline }>();

/**
 * Whether Node would load this file without complaint, and yet change what it or one of its imports means. That shows
 * only once a method is called, which is too late to load it in another way. Imports that the app has stay as they are.
 */
export function strippingAlters(root: string): boolean {
  if (!onlyStripsTypes()) return false;
  const files = new Set([root]);
  for (const file of files) {
    const { hasModuleSyntax, usesCommonJsNames, bareFields, imports } = outlineOfFile(file);
    const isAltered =
      (hasModuleSyntax && usesCommonJsNames) ||
      (bareFields.some(({ isDerived }) => isDerived) && erasesBareFields(readableTsconfigIn(path.dirname(file))));
    if (isAltered && (file === root || !isImported(file))) return true;
    for (const name of imports.filter((one) => one.startsWith('.') && TYPESCRIPT.test(one))) {
      const imported = path.resolve(path.dirname(file), name);
      if (statSync(imported, { throwIfNoEntry: false })?.isFile()) files.add(realpathSync(imported));
    }
  }
  return false;
}

function outlineOfFile(file: string): Outline {
  const source = readFileSync(file, 'utf8');
  let known = outlines.get(file);
  if (known?.source !== source) outlines.set(file, (known = { source, outline: outlineOf(source) }));
  return known.outline;
}
