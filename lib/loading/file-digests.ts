import { readFileSync, statSync } from 'node:fs';
import type { PresenterClass } from '../presenter/presenter';
import { fileOf } from '../presenter/reflection/origin';
import { digest } from '../values/digest';

/** A source map may name the folder in which the code was built. */
const SOURCE_MAP = /^\/\/[#@] source(?:Mapping)?URL=.*$/gm;

const ofClass = new WeakMap<PresenterClass, string>();
const ofFile = new Map<string, { readonly stamp: string; readonly digest: string }>();

/** Stands for the text of the file that a class came from, and never for its path. Empty where there is no file. */
export function digestOfFile(Class: PresenterClass): string {
  // The class keeps the code that it was loaded with, so a later edit must not reach its keys.
  if (!ofClass.has(Class)) ofClass.set(Class, read(fileOf(Class)));
  return ofClass.get(Class)!;
}

export function digestOfCode(text: string): string {
  return digest(text.replace(SOURCE_MAP, ''));
}

function read(file: string | undefined): string {
  if (file === undefined) return '';
  const known = ofFile.get(file);
  try {
    const { mtimeMs, size } = statSync(file);
    const stamp = `${mtimeMs} ${size}`;
    if (known?.stamp === stamp) return known.digest;
    const now = digestOfCode(readFileSync(file, 'utf8'));
    // After an edit, a class of this file may be of either text, so its keys are those of neither.
    ofFile.set(file, { stamp, digest: known && known.digest !== now ? digest(known.digest + now) : now });
    return ofFile.get(file)!.digest;
  } catch {
    // Code from `eval`, or from a bundler's memory, names a file that is not there.
    return known?.digest ?? '';
  }
}
