import { viewsUsedBy } from '../../compiler/identity';
import { reachableFrom } from '../../compiler/traverse';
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
  const idle: Diagnostic[] = [];
  const { allFiles } = library;
  const analysed = (view: View): View => (view.diagnostics, view);
  for (const found of allFiles) {
    views.add(await whenLoaded(() => analysed(library.inFile(found))));
    onProgress?.(views.size, allFiles.length);
  }
  const presented = new Set([...views].map(({ presenter }) => presenter));
  for (const { name, load } of library.presenters.entries()) {
    const found = await whenLoaded(load);
    if (found && 'fault' in found) {
      // Such a file may hold base classes. It is at fault only where a view asks for it, which reports that.
      const { fault, exported } = found;
      if (!exported) faults.push(fault);
      else if (exported.length === 0) idle.push(fault);
      for (const Class of exported ?? []) if (!hasTemplate(Class)) presenters.set(Class, name);
    }
    if (!found || 'fault' in found) continue;
    presenters.set(found.Class, name);
    if (hasTemplate(found.Class) && !presented.has(found.Class))
      views.add(await whenLoaded(() => analysed(library.get(found.Class))));
  }
  const reached = await whenLoaded(() => reachableFrom(views, viewsUsedBy));
  const needed = new Set([...reached].flatMap(({ loadFaults }) => loadFaults));
  const warnings = idle.filter((one) => !needed.has(one)).map((one): Diagnostic => ({ ...one, severity: 'warning' }));
  return { views: [...views], presenters, faults: [...faults, ...needed, ...warnings] };
}
