import type { Diagnostic } from '../errors/diagnostic';
import type { PresenterClass } from '../presenter/presenter';

/** A presenter that was found, or the fault of the file in which it should be. */
export type FoundPresenter =
  | { readonly Class: PresenterClass; readonly file?: string }
  | {
      readonly fault: Diagnostic;
      /** Set where the file is sound, and only has no one presenter to give: those that it does export. */
      readonly exported?: readonly PresenterClass[];
    };

/** Where presenters come from: folders, or a map. A method may throw `Loading`. */
export interface Presenters {
  /** The presenter of the first of these names that has one. */
  find(names: readonly string[]): FoundPresenter | undefined;
  /** Says where `find` looked. */
  hintFor(names: readonly string[]): string;
  /** Everything that may be a presenter, by the name of its view. */
  entries(): Array<{ readonly name: string; load(): FoundPresenter | undefined }>;
  /** The names under which a class is likely to be found. */
  namesOf(Class: PresenterClass): string[];
}
