import type { Fault } from '../errors/diagnostic';
import type { PresenterClass } from '../presenter/presenter';
import type { RuntimeLibrary } from '../runtime/contracts';
import type { View } from './view';

/** A search that found nothing, with what to tell the user. */
export interface NotFound {
  readonly fault: Fault;
}

/** What the compiler needs of the engine, or of the `compile` call, that a view belongs to. */
export interface Library extends RuntimeLibrary {
  readonly settings: RuntimeLibrary['settings'] & {
    readonly escape: 'context' | 'entities';
  };
  /** A partial. Nothing at all means that it prints nothing, as plain Mustache has it. */
  findView(name: string, from: View): View | NotFound | undefined;
  /** The presenter of a block by the file conventions. */
  findBlockPresenter(name: string, from: View): PresenterClass | NotFound;
  /** Says where a view's presenter was looked for. */
  missingPresenterHint(view: View): string;
  /** The file of a presenter, as messages show it. */
  fileOf(Class: PresenterClass): string | undefined;
}
