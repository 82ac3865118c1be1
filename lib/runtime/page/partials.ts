import { CurlyError } from '../../errors/curly-error';
import { kindOf } from '../../errors/diagnostic';
import type { Site } from '../../errors/locate';
import type { EscaperName } from '../../html/escape/escapers';
import { Html, append, appendAll, laterHtml, toHtml } from '../../html/html';
import { Fills, Pending, fillsIn, settle, withoutFills, type Part } from '../../html/parts';
import type { Presenter } from '../../presenter/presenter';
import type { Props } from '../../presenter/props';
import { ignore } from '../../values/promises';
import { Content, groupFills } from '../content/content';
import { PLACE_OF_FORMAT, type Body, type RuntimeView, type Unit } from '../contracts';
import { enter } from '../enter';
import { Meter } from '../limits';
import { printOutput } from '../print';
import type { Scope } from '../scope';

/** Renders a view in a scope made for it. A view with limits of its own starts counting here. */
export function enterView(
  tail: string,
  parts: Part[],
  scope: Scope,
  unit: Unit,
  item: unknown,
  site: Site | undefined,
): string {
  return (scope.view.hasLimits && !scope.stage.meter ? enterMetered : enter)(tail, parts, scope, unit, item, site);
}

function enterMetered(
  tail: string,
  parts: Part[],
  scope: Scope,
  unit: Unit,
  item: unknown,
  site: Site | undefined,
): string {
  const meter = new Meter(scope.view.library.settings.limits);
  scope.stage = { ...scope.stage, meter };
  const own: Part[] = [];
  own.push(enter('', own, scope, unit, item, site));
  const settled = settle(own);
  if (settled) return append(tail, parts, new Pending(meter.race(settled).then(() => own)));
  meter.checkTime();
  return appendAll(tail, parts, own);
}

/** A partial. Where the place is not the one that its format is made for, its output is escaped like a value. */
export function include(
  tail: string,
  parts: Part[],
  scope: Scope,
  unit: Unit,
  item: unknown,
  escaper: EscaperName,
  site: Site,
): string {
  const place = PLACE_OF_FORMAT[scope.view.format];
  if (place === escaper) return enterView(tail, parts, scope, unit, item, site);
  const own: Part[] = [];
  const output = toHtml(own, enterView('', own, scope, unit, item, site), escaper === 'xml' ? 'none' : place);
  return printOutput(tail, parts, scope.parent!, output, escaper, site);
}

/** Renders the body of a component on the caller, and gives the component's scope that as its content. */
export function wrap(parts: Part[], scope: Scope, presenter: Presenter | undefined, item: unknown, body: Body): void {
  const caller = scope.parent!;
  const content = new Content(caller.view.format, false, caller.stage.capture);
  scope.stage = { ...scope.stage, content };
  const own: Part[] = [];
  const tail = body('', own, caller, presenter, item);
  const place = PLACE_OF_FORMAT[caller.view.format];
  if (own.length === 0) return void (content.body = new Html(tail, place));
  own.push(tail);
  const sort = (): Part[] => {
    const fills = fillsIn(own);
    const bare = (value: string | Html): string | Html =>
      typeof value === 'string' || typeof value.content === 'string' ? value : htmlOf(value.content, value.place);
    content.body = htmlOf(own, place);
    content.blocks = groupFills(
      fills.filter((one) => one.forComponent).map((one) => ({ ...one, value: bare(one.value) })),
    );
    content.ready = undefined;
    // Fills for the layout count once, however often the component yields.
    return [new Fills(fills.filter((one) => !one.forComponent))];
  };
  const settled = settle(own);
  if (!settled) return void parts.push(...sort());
  const sorted = settled.then(sort);
  content.ready = sorted.then(ignore);
  content.ready.catch(ignore);
  parts.push(new Pending(sorted));
}

function htmlOf(parts: readonly Part[], place: Html['place']): Html {
  const kept = withoutFills(parts);
  return new Html(kept.every((part) => typeof part === 'string') ? kept.join('') : kept, place);
}

/** `this.render`. */
export function renderForPresenter(caller: Scope, target: unknown, props: object): Html {
  if (typeof props !== 'object' || props === null) {
    throw new CurlyError('invalid-value', `this.render was given ${kindOf(props)} as props.`, {
      hint: "Give an object: this.render('posts/card', { post }).",
    });
  }
  const { library } = caller.view;
  const renderView = (view: RuntimeView): Html => {
    const { render, capture, meter } = caller.stage;
    if (render.failure) throw render.failure;
    render.handsOutOutput = true;
    const scope = caller.forView(view, props as Props);
    scope.isSealed = true;
    meter?.step();
    const unit = view.unit({ isMetered: meter !== undefined });
    capture?.reach(view.isFindable && view.library === library ? view.name : null, unit.identity().digest, library);
    const own: Part[] = [];
    return toHtml(own, enterView('', own, scope, unit, undefined, view.site), PLACE_OF_FORMAT[view.format]);
  };
  const view = library.viewFor(target, caller.view);
  return view instanceof Promise ? laterHtml(view.then(renderView)) : renderView(view);
}
