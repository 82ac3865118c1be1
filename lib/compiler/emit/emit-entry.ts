import { locate } from '../../errors/locate';
import type { Part } from '../../html/parts';
import type { Props } from '../../presenter/props';
import { finishRoot } from '../../runtime/page/layer';
import { Scope } from '../../runtime/scope';
import { runTopLevel } from '../../runtime/top-level';
import type { MaybeAsync } from '../../values/promises';
import type { View } from '../view';
import { Module } from './program';

export type Entry = (props: Props, onPending: OnPending) => MaybeAsync<string>;

/** What a render gives where its text is not known at once. */
export type OnPending = (scope: Scope, text: Promise<string>) => MaybeAsync<string>;

/**
 * A whole render of a lone template with a plain presenter, which must have rendered before. The general way in is
 * shared by all templates, so V8 cannot take any of them into it, and a small one spends a tenth of its time there.
 */
export function entryOf(view: View): Entry | undefined {
  const { shape, make, body } = view.plainUnit;
  if (!shape?.isPlain || !make || view.hasLimits) return undefined;
  const finish = (scope: Scope, parts: Part[], tail: string, onPending: OnPending): MaybeAsync<string> => {
    const text = runTopLevel(view.name, scope, () => finishRoot(scope, parts, tail));
    return typeof text === 'string' ? text : onPending(scope, text);
  };
  const fail = (scope: Scope, error: unknown): MaybeAsync<string> =>
    runTopLevel(view.name, scope, () => {
      throw locate(error, view.site);
    });
  const module = new Module();
  const k = (value: unknown): string => module.constant(value);
  module.declare(`function entry(props, onPending) {
  const c = new ${k(Scope)}(undefined, undefined, props, ${k(view)}, 1), o = [];
  let s;
  try { s = ${k(body)}("", o, c, c.presenter = ${k(make)}(c), undefined); } catch (error) { return ${k(fail)}(c, error); }
  return o.length === 0 && c.stageIfMade === undefined ? s : ${k(finish)}(c, o, s, onPending);
}`);
  return module.finish<Entry>('entry').instantiate();
}
