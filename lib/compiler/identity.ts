import { namedViewsOf } from '../presenter/reflection/named-views';
import { Shape } from '../presenter/reflection/shape';
import type { Identity } from '../runtime/unit';
import { digest } from '../values/digest';
import type { LinkedView, Step } from './steps';
import { allSteps, reachableFrom, shapeMadeBy, valuesOf } from './traverse';

/** Changes with the escapers, or with anything else in this package that changes what a template prints. */
const OUTPUT_VERSION = 4;

const ownDigests = new WeakMap<LinkedView, string>();

/** The views that a presenter's code names in `this.render('…')` or `dependsOn`. Others are noted as they are reached. */
function viewsNamedBy(shape: Shape, from: LinkedView): LinkedView[] {
  return [...namedViewsOf(shape.Class).rendered, ...shape.statics.dependsOn].flatMap((name) => {
    const found = from.library.findView(name, from);
    return found && !('fault' in found) ? [found] : [];
  });
}

export function viewsUsedBy(view: LinkedView): LinkedView[] {
  const { includes, shapes } = view.analysis;
  return [...includes.map((include) => include.view), ...shapes.flatMap((shape) => viewsNamedBy(shape, view))];
}

export function identityOfView(view: LinkedView, fragment: string | undefined, isIndented: boolean): Identity {
  return identify(JSON.stringify([view.name, fragment, isIndented]), [view], [], []);
}

/** A block's key covers its own body only, so that an edit elsewhere in the view leaves it alone. */
export function identityOfBlock(view: LinkedView, steps: readonly Step[], shape: Shape | undefined): Identity {
  const all = allSteps(steps);
  const called = all.flatMap(valuesOf).map((value) => (value.kind === 'call' ? value.shape : undefined));
  const shapes = [...new Set([shape, ...all.map(shapeMadeBy), ...called])].filter((one) => one !== undefined);
  const included = all.flatMap((step) => (step.kind === 'include' ? [step.view] : []));
  const own = JSON.stringify(
    [view.name, settingsOf(view), shapes.map((one) => codeOf(one, view)), steps],
    (key, value: unknown) => {
      if (key === 'span' || key === 'place' || key === 'shared' || key === 'asData') return undefined;
      if (key === 'view' || key === 'member') return (value as { name: string }).name;
      return value instanceof Shape ? shapes.indexOf(value) : typeof value === 'symbol' ? value.description : value;
    },
  );
  return identify(own, [...included, ...shapes.flatMap((one) => viewsNamedBy(one, view))], all, shapes);
}

function identify(
  own: string,
  starts: readonly LinkedView[],
  steps: readonly Step[],
  shapes: readonly Shape[],
): Identity {
  const views = [...reachableFrom(starts, viewsUsedBy)];
  const asks = (step: Step): boolean => step.kind !== 'print' && valuesOf(step).some(({ kind }) => kind === 'yield');
  const readsYield = (shape: Shape): boolean => shape.mayYield;
  return {
    digest: digest([OUTPUT_VERSION, own, ...views.map(ownDigest)].join('\n')),
    asksForContent:
      steps.some(asks) ||
      shapes.some(readsYield) ||
      views.some(({ analysis }) => analysis.shapes.some(readsYield) || allSteps(analysis.steps).some(asks)),
  };
}

function ownDigest(view: LinkedView): string {
  let known = ownDigests.get(view);
  if (known === undefined) {
    const shapes = view.analysis.shapes.map((shape) => codeOf(shape, view));
    const parents = view.analysis.parents.map(({ name, source }) => [name, source.text]);
    const inherited = view.inherited ? [view.inherited.overrides] : [];
    known = digest(JSON.stringify([view.name, view.source.text, settingsOf(view), shapes, ...parents, ...inherited]));
    ownDigests.set(view, known);
  }
  return known;
}

function settingsOf({ syntax, format, library }: LinkedView): unknown[] {
  const { escape, untrusted, urlSchemes, unescaped, trim, printers } = library.settings;
  const printing = printers.map(([Class, print]) => [Class.name, String(print), print.name]);
  return [syntax, format, escape, untrusted, urlSchemes, String(unescaped), trim, printing];
}

function codeOf(shape: Shape, view: LinkedView): string {
  const exposed = [...shape.members.values()].filter(({ kind }) => kind === 'helper');
  return [shape.digest, ...exposed.map(({ name }) => String(view.library.settings.helpers[name]))].join('\n');
}
