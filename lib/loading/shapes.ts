import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { CurlyError, messageOf } from '../errors/curly-error';
import type { PresenterClass } from '../presenter/presenter';
import { hiddenIn, readDeclaredClasses, type DeclaredClass } from '../presenter/reflection/modifiers';
import { fileOf } from '../presenter/reflection/origin';
import { Shape, type ClassFiles } from '../presenter/reflection/shape';
import { readWrittenClasses, type WrittenMembers } from '../presenter/reflection/written';
import { recordedSource } from './built/parameters';
import { agreed, hiddenByRecords, recordsOf } from './built/records';
import { digestOfFile } from './file-digests';
import { shown } from './snapshot';

/** A module is loaded once for each process, so its declarations are read once too. */
const declarations = new Map<string, readonly DeclaredClass[]>();
const writtenClasses = new Map<string, ReadonlyMap<string, WrittenMembers | undefined>>();

export const SOURCE_FILES = { modifiers: readModifiers, members: readMembers };

/** What a built module has recorded of a class takes the place of its file. */
const FILES: ClassFiles = {
  modifiers: (Class, members) =>
    new Map([...(isRecorded(Class) ? [] : readModifiers(Class, members)), ...hiddenByRecords(Class, members)]),
  members: readMembers,
  signature: (Class, name, source) => recordedSource(recordsOf(Class), name, source),
  digest: (Class) =>
    isRecorded(Class)
      ? recordsOf(Class)
          .map(({ digest }) => digest)
          .join()
      : digestOfFile(Class),
};

/** The shapes of presenter classes, with the members that their TypeScript source hides left out. */
export function shapeReader(): (Class: PresenterClass) => Shape {
  const known = new WeakMap<PresenterClass, Shape>();
  const read = (Class: PresenterClass): Shape => {
    // This gives a minified class its name, which the shape keeps.
    recordsOf(Class);
    return new Shape(Class, FILES);
  };
  return (Class) => known.get(Class) ?? known.set(Class, read(Class)).get(Class)!;
}

/** The file of a presenter, as messages show it. */
export function shownFileOf(Class: PresenterClass): string | undefined {
  const file = sourceFileOf(Class);
  return file && shown(file);
}

/** The file of a presenter. In a bundle, that is the one which it was built from. */
export function sourceFileOf(Class: PresenterClass): string | undefined {
  const recorded = agreed(recordsOf(Class), 'file');
  return recorded === undefined ? fileOf(Class) : path.resolve(recorded);
}

function isRecorded(Class: PresenterClass): boolean {
  return recordsOf(Class).length > 0;
}

function readModifiers(Class: PresenterClass, members: readonly string[]): ReadonlyMap<string, string> {
  const file = fileOf(Class);
  if (file === undefined) return new Map();
  if (!declarations.has(file)) declarations.set(file, declaredFor(file));
  return hiddenIn(declarations.get(file)!, Class.name, members);
}

function readMembers(Class: PresenterClass): WrittenMembers | undefined {
  const file = fileOf(Class);
  if (file === undefined) return undefined;
  if (!writtenClasses.has(file)) {
    try {
      writtenClasses.set(file, readWrittenClasses(readFileSync(file, 'utf8'), file));
    } catch {
      // Without the file, each function's own text has to do.
      writtenClasses.set(file, new Map());
    }
  }
  return writtenClasses.get(file)!.get(Class.name);
}

/** The TypeScript that says what is private in a loaded file. */
export function declarationFileOf(loaded: string): string | undefined {
  const candidates = /\.[mc]?tsx?$/.test(loaded)
    ? [loaded]
    : ['.d.$1ts', '.$1ts'].map((ending) => loaded.replace(/\.([mc]?)js$/, ending));
  return candidates.find((one) => /\.[mc]?tsx?$/.test(one) && existsSync(one));
}

function declaredFor(loaded: string): DeclaredClass[] {
  const file = declarationFileOf(loaded);
  if (file === undefined) return [];
  try {
    return readDeclaredClasses(readFileSync(file, 'utf8'), file);
  } catch (cause) {
    // Going on would show a private method to templates.
    throw new CurlyError(
      'invalid-presenter',
      `${shown(file)} cannot be read for its private members: ${messageOf(cause)}`,
      {
        hint: 'Mend that file, or move the presenter to a file of its own.',
        cause,
      },
    );
  }
}
