import { CurlyError } from '../../errors/curly-error';
import { kindOf } from '../../errors/diagnostic';
import type { Escaper } from '../../html/escape/escapers';
import { toHtml, type Html } from '../../html/html';
import { Output } from '../../html/output';
import { Pending, settle } from '../../html/parts';
import { laterHtml } from '../../html/write';
import type { Props } from '../../presenter/props';
import { watchMembers } from '../../values/promises';
import { enterThroughCache } from '../caching/cached-unit';
import { noteCode, noteName } from '../caching/recording';
import { PLACE_OF_FORMAT, isFeed } from '../library';
import { Meter } from '../meter';
import { printOutput } from '../output/print';
import type { Scope } from '../scope';
import type { CompiledView, Unit } from '../unit';

/** Renders a view in a scope that was made for it. A view with limits of its own starts counting here. */
export function enterView(out: Output, scope: Scope, unit: Unit): void {
  const meter = startMeter(scope);
  if (meter) enterMetered(out, scope, unit, meter);
  else enterThroughCache(out, scope, unit);
}

/** Gives the scope a meter for its view's limits, unless one around it counts for those already. */
export function startMeter(scope: Scope): Meter | undefined {
  if (!scope.view.hasLimits) return undefined;
  const { limits } = scope.view.library.settings;
  return scope.meter?.holds(limits) ? undefined : (scope.meter = new Meter(limits, scope.meter));
}

function enterMetered(out: Output, scope: Scope, unit: Unit, meter: Meter): void {
  const own = out.fork();
  enterThroughCache(own, scope, unit);
  const output = own.finish();
  const settled = meter.race(settle(output));
  if (settled) out.add(new Pending(settled.then(() => output)));
  else out.append(output);
}

/** A partial. Where the place is not the one that its format is made for, its output is escaped like a value. */
export function include(out: Output, scope: Scope, unit: Unit, escaper: Escaper): void {
  const place = PLACE_OF_FORMAT[scope.view.format];
  if (place === escaper.name) return enterView(out, scope, unit);
  const own = out.fork();
  enterView(own, scope, unit);
  const isMarkup = place === 'xml' || (place === 'text' && escaper.name === 'xml' && isFeed(scope.parent!.view));
  const isTextOfXml = escaper.name.startsWith('xml') && !isMarkup;
  printOutput(out, scope.parent!, toHtml(own, isTextOfXml ? 'none' : place), escaper, scope.site!);
}

/** `this.render`. */
export function renderForPresenter(caller: Scope, target: unknown, props: object): Html {
  if (typeof props !== 'object' || props === null) {
    throw new CurlyError('invalid-value', `this.render was given ${kindOf(props)} as props.`, {
      hint: "Give an object: this.render('posts/card', { post }).",
    });
  }
  watchMembers(props);
  const renderView = (view: CompiledView): Html => {
    const { render, meter } = caller;
    if (render.failure) throw render.failure;
    const scope = caller.forView(view, props as Props);
    scope.isSealed = true;
    meter?.step();
    const unit = view.unit({ isMetered: meter !== undefined });
    const isFindable = view.isFindable && view.library === caller.view.library;
    noteCode(caller, isFindable ? view.name : null, () => unit.identity().digest);
    if (typeof target === 'string') noteName(caller, target, caller.view, view);
    const own = new Output(render.schemes);
    enterView(own, scope, unit);
    return toHtml(own, PLACE_OF_FORMAT[view.format]);
  };
  const view = (caller.view as CompiledView).viewFor(target);
  return view instanceof Promise ? laterHtml(view.then(renderView)) : renderView(view);
}
