import type { View } from '../compiler/view';
import { quote, type Fault } from '../errors/diagnostic';
import { locate } from '../errors/locate';
import { listOf } from '../errors/suggest';
import { printOnce, warningAt } from '../errors/warning';
import type { PresenterClass } from '../presenter/presenter';
import { watched } from '../values/promises';
import type { Found } from './folders';
import { Loading } from './loading';
import type { Presenters } from './presenters';
import { formatOf, nameOfTemplate, presenterNamesFor } from './view-names';

/** Knows which HTML views each class serves, to warn where a class alone does not tell which is meant. */
export class ClassViews {
  #names: Map<PresenterClass, string[]> | undefined;

  constructor(private readonly library: { readonly allFiles: readonly Found[]; readonly presenters: Presenters }) {}

  /** `chosen` was found for its class. May throw `Loading`. */
  warnIfAmbiguous(chosen: View): void {
    const { presenter, library, site } = chosen;
    // A template of the class's own is the same under any name.
    if (!library.settings.isWatched || !presenter || Object.hasOwn(presenter, 'template')) return;
    const names = (this.#names ??= this.#read()).get(presenter) ?? [];
    if (names.length < 2) return;
    const fault: Fault = {
      code: 'ambiguous-view',
      message: `${presenter.name || 'This class'} is the presenter of the views ${listOf(names)}. It was rendered by class, which chose ${quote(chosen.name)}.`,
      hint: `Render the view by its name, or give each view a class of its own: export default class extends ${presenter.name || 'Shared'} {}.`,
    };
    try {
      watched((library.settings.onWarning ?? printOnce)(warningAt(site, fault)));
    } catch (thrown) {
      throw locate(thrown, site);
    }
  }

  #read(): Map<PresenterClass, string[]> {
    const { allFiles, presenters } = this.library;
    const byClass = new Map<PresenterClass, string[]>();
    let loading: Loading | undefined;
    for (const name of new Set(allFiles.map(({ relative }) => nameOfTemplate(relative)))) {
      try {
        const found = formatOf(name) === 'html' ? presenters.find(presenterNamesFor(name)) : undefined;
        if (found && 'Class' in found) byClass.set(found.Class, [...(byClass.get(found.Class) ?? []), name].sort());
      } catch (thrown) {
        // Going on lets all the modules load at the same time.
        if (!(thrown instanceof Loading)) throw thrown;
        loading = thrown;
      }
    }
    if (loading) throw loading;
    return byClass;
  }
}
