import { CurlyError } from '../../errors/curly-error';
import { kindOf } from '../../errors/diagnostic';
import type { Site } from '../../errors/locate';
import type { Escaper } from '../../html/escape/escapers';
import type { Output } from '../../html/output';
import { andThen, type MaybeAsync } from '../../values/promises';
import { noteCode, noteName } from '../caching/recording';
import type { RuntimeView } from '../library';
import type { Frame } from '../mustache/frames';
import { isLive, openLive } from '../output/conditions';
import type { Scope } from '../scope';
import type { CompiledView } from '../unit';
import { whenKnown } from '../waiting';
import { include } from './partials';

/** A Mustache tag with a dynamic name. */
export interface ChoosingTag {
  readonly site: Site;
  readonly escaper: Escaper;
  /** The view in which it is written. */
  readonly author: RuntimeView;
  choose(name: string): MaybeAsync<CompiledView | undefined>;
}

/** The name of a view that a value gives. An empty value chooses none. */
export function chosenName(out: Output, scope: Scope, given: unknown): string | undefined {
  const value = isLive(given) ? openLive(out, scope, given) : given;
  if (value === undefined || value === null || value === false || value === '') return undefined;
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  throw new CurlyError('invalid-view-name', `This dynamic name is ${kindOf(value)}, which names no view.`, {
    hint: "Give a string such as 'cards/video', or null for no view.",
  });
}

export function includeChosen(out: Output, scope: Scope, frames: Frame, value: unknown, tag: ChoosingTag): void {
  const chosen = andThen(value, (known) => {
    const name = chosenName(out, scope, known);
    if (name === undefined) return undefined;
    return andThen(tag.choose(name), (view) => {
      if (view) noteName(scope, name, tag.author, view);
      return view;
    });
  });
  whenKnown(out, scope, chosen, tag.site, (later, view) => {
    scope.meter?.step();
    if (!view) return;
    const unit = view.unit({ isMetered: scope.meter !== undefined, isIndented: frames.indent !== undefined });
    const isFindable = view.isFindable && view.library === scope.view.library;
    noteCode(scope, isFindable ? view.name : null, () => view.unit({}).identity().digest);
    const inner = scope.forView(view, {}, frames, tag.site);
    if (frames.indent) inner.spelledByTag = JSON.stringify(frames.indent);
    include(later, inner, unit, tag.escaper);
  });
}
