import { CurlyError } from '../../errors/curly-error';
import type { MaybeAsync } from '../../values/promises';
import type { Chosen, LinkedView } from '../steps';
import { extended, refusalToExtend } from './parents';

/** The checked view that a dynamic name stands for. Nothing is kept by the name, which may be a visitor's. */
export function chooseView(
  { view: author, overrides, isExtending }: Chosen,
  name: string,
): MaybeAsync<LinkedView | undefined> {
  return author.library.whenLoaded(() => {
    const found = author.library.findView(name, author);
    if (!found) return undefined;
    if ('fault' in found) throw CurlyError.of(found.fault);
    const refusal = refusalToExtend(found, name, author);
    if (refusal && isExtending) throw CurlyError.of(refusal);
    const view = (refusal ? found : extended(found, { overrides, entered: [], spent: { tags: 0, bytes: 0 } })).ready();
    if (view.analysis.unfinished) throw CurlyError.from([view.analysis.unfinished]);
    return view;
  });
}
