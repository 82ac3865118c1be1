import { CurlyError } from '../../errors/curly-error';
import type { Settings } from '../../runtime/library';
import { FileLibrary } from '../file-library';
import { PresenterFiles } from '../presenter-files';
import type { Presenters } from '../presenters';
import type { Snapshot } from '../snapshot';
import { REBUILD, type Contents } from './format';
import { HeldFolders } from './held-folders';

/** The views of a built module. `views` are the folders that the app names, and `map` is its map of presenters. */
export function builtLibrary(
  contents: Contents,
  views: readonly string[],
  map: Presenters | undefined,
  snapshot: Snapshot,
  settings: Settings,
): FileLibrary {
  if (contents.views.length === 0) {
    throw new CurlyError('invalid-option', 'The `built` module is empty, since no build has succeeded yet.', {
      hint: REBUILD,
    });
  }
  const templates = new HeldFolders(contents.views, views, snapshot);
  const files = new HeldFolders(contents.presenters, [], snapshot);
  const modules = contents.modules();
  const presenters = map ?? new PresenterFiles(files, (file) => ({ exports: modules[files.contentOf(file)] }));
  return new FileLibrary(templates, presenters, settings, (file) => templates.contentOf(file));
}
