import type { View } from '../../compiler/view';
import type { Diagnostic } from '../../errors/diagnostic';
import type { FileLibrary } from '../../loading/file-library';
import { hasTemplate } from '../../loading/inline-view';
import { whenLoaded } from '../../loading/loading';
import type { PresenterClass } from '../../presenter/presenter';

/** Everything in a library, loaded. */
export interface Survey {
  readonly views: readonly View[];
  /** Each presenter, with the name that its file or its entry in the map gives it. */
  readonly presenters: ReadonlyMap<PresenterClass, string>;
  /** The faults of presenters that could not be loaded. */
  readonly faults: readonly Diagnostic[];
}

export type Progress = (done: number, total: number) => void;

/** Loads and analyses every view and presenter. Nothing is rendered. */
export async function survey(library: FileLibrary, onProgress?: Progress): Promise<Survey> {
  const views = new Set<View>();
  const presenters = new Map<PresenterClass, string>();
  const faults: Diagnostic[] = [];
  const { allFiles } = library;
  const analysed = (view: View): View => (view.diagnostics, view);
  for (const found of allFiles) {
    views.add(await whenLoaded(() => analysed(library.inFile(found))));
    onProgress?.(views.size, allFiles.length);
  }
  const presented = new Set([...views].map(({ presenter }) => presenter));
  for (const { name, load } of library.presenters.entries()) {
    const found = await whenLoaded(load);
    if (found && 'fault' in found) faults.push(found.fault);
    if (!found || 'fault' in found) continue;
    presenters.set(found.Class, name);
    if (hasTemplate(found.Class) && !presented.has(found.Class))
      views.add(await whenLoaded(() => analysed(library.get(found.Class))));
  }
  return { views: [...views], presenters, faults };
}
