import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { View } from '../../compiler/view';
import type { Diagnostic } from '../../errors/diagnostic';
import type { Contents, HeldFolder } from '../../loading/built/format';
import type { FileLibrary } from '../../loading/file-library';
import type { Found } from '../../loading/folders';
import { whenLoaded } from '../../loading/loading';
import { nearest } from '../../loading/modules/project-files';
import { PresenterFiles } from '../../loading/presenter-files';
import { decodeSavedText } from '../../loading/saved-text';
import { ClassRecords } from './class-records';
import { inOrder, portablePath } from './portable';

/** What a built module holds, with the files that it imports in place of their modules. */
export interface Gathered extends Omit<Contents, 'modules'> {
  readonly imports: readonly string[];
}

/** Reads a library that has been checked, and whose `views` these are, for the module `out`. */
export async function gather(
  library: FileLibrary,
  views: readonly View[],
  out: string,
): Promise<Gathered & { readonly warnings: readonly Diagnostic[] }> {
  const manifest = nearest(path.dirname(out), 'package.json');
  const root = manifest ? path.dirname(manifest) : process.cwd();
  const hold = <Content>(
    roots: readonly string[],
    all: ReadonlyArray<readonly [Found, Content]>,
  ): Array<HeldFolder<Content>> =>
    roots.map((folder) => {
      const own = all.filter(([{ file, relative }]) => file === path.join(folder, relative));
      return [
        portablePath(root, folder),
        inOrder(own.map(([{ relative }, content]) => [relative.normalize(), content])),
      ];
    });
  const records = new ClassRecords(root);
  const { presenters, templates, allFiles } = library;
  // The app itself imports the classes of a map.
  const files = presenters instanceof PresenterFiles ? presenters : undefined;
  const imported: Found[] = [];
  for (const [, entry] of inOrder(
    (files?.entries() ?? []).map((one) => [portablePath(root, one.file), one] as const),
  )) {
    const found = await whenLoaded(entry.load);
    if (!found || ('fault' in found && !found.exported?.length)) continue;
    if ('Class' in found) records.add(found.Class, [imported.length]);
    imported.push(entry);
  }
  for (const { load } of presenters.entries()) {
    const found = await whenLoaded(load);
    for (const Class of !found ? [] : 'Class' in found ? [found.Class] : (found.exported ?? [])) records.add(Class);
  }
  for (const { analysis } of views) for (const { Class } of analysis.shapes) records.add(Class);
  return {
    imports: imported.map(({ file }) => file),
    views: hold(
      templates.roots,
      allFiles.map((found) => [found, decodeSavedText(readFileSync(found.file), found.file)]),
    ),
    presenters: hold(
      files?.folders.roots ?? [],
      imported.map((found, index) => [found, index]),
    ),
    classes: records.all(out),
    warnings: records.warnings,
  };
}
