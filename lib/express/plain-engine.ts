import { choicesIn, type Engine, type ViewsSetting } from '../engine/engine';
import type { Pages } from '../engine/page';
import { CurlyError } from '../errors/curly-error';
import { shown } from '../loading/snapshot';
import { isTemplateFile } from '../loading/view-names';
import type { Layer } from '../runtime/page/layer';
import { callBack, guarded, type RenderCallback } from './callback';
import { localsOfPlainEngine } from './locals';

export type ViewEngine = (file: string, options: object, callback: (error: unknown, text?: string) => void) => void;

/** The function for `app.engine`. Express has found the file already, and may have found it anywhere. */
export function plainEngine(engine: Engine): ViewEngine {
  // Express calls it on its View, whose `root` is the app's setting. Unlike `options.settings`, no local can replace that.
  return function render(
    this: { root?: ViewsSetting } | undefined,
    file: string,
    options: object,
    callback: RenderCallback,
  ) {
    callBack<Layer>(
      () => {
        const pages = engine.pages(this?.root);
        const locals = localsOfPlainEngine(options);
        return engine.render(pages, nameOf(pages, file), locals, choicesIn(locals));
      },
      (error, rendered) => guarded(callback)(error, rendered?.text.toString()),
    );
  };
}

function nameOf({ library }: Pages, file: string): string {
  const found = library.templates.locate(file);
  if (found && isTemplateFile(file)) return found.relative;
  if (found) {
    throw new CurlyError('invalid-view-name', `The ending of ${shown(file)} does not tell its syntax.`, {
      hint: 'Rename it to end in .curly, .mustache or .curly.html.',
    });
  }
  throw new CurlyError('invalid-view-name', `${shown(file)} lies outside the views folder.`, {
    hint: `Add its folder to the engine's \`views\`, which is ${library.templates.roots.map(shown).join(', ')}.`,
  });
}
