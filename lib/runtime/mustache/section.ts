import { CurlyError } from '../../errors/curly-error';
import type { Site } from '../../errors/locate';
import { ESCAPERS, type EscaperName } from '../../html/escape/escapers';
import { Html, toHtml } from '../../html/html';
import { raw } from '../../html/literal';
import type { Output } from '../../html/output';
import { Fills, fillsIn } from '../../html/parts';
import { itemValues, type ItemNames } from '../../presenter/names';
import { Presenter } from '../../presenter/presenter';
import type { Shape } from '../../presenter/reflection/shape';
import { digest } from '../../values/digest';
import { isThenable } from '../../values/promises';
import { enterThroughCache } from '../caching/cached-unit';
import { watchProps } from '../caching/inputs';
import { noteCode, type Recording } from '../caching/recording';
import { runBody } from '../enter';
import { itemsOf } from '../output/blocks';
import { isLive, isTruthy, openLive } from '../output/conditions';
import { print } from '../output/print';
import { printedForm } from '../printers';
import type { Scope } from '../scope';
import type { Body, Identity, Start, Unit } from '../unit';
import { defer } from '../waiting';
import { isWatched } from '../warn';
import { adopt, needsAdoption, noteUse } from './adopt';
import { Frame } from './frames';
import { shapeOf } from './lookup';

/** A compiled Mustache section. */
export interface CompiledSection {
  body: Body;
  /** The inverted section next to it. */
  otherwise?: Body;
  readonly isSingle: boolean;
  readonly site: Site;
  /** The presenter that plain items are wrapped in, and the props that it gets them as. */
  readonly wrapper: { readonly shape: Shape; readonly names: ItemNames; readonly start: Start } | undefined;
  /** For section functions: the body's source, the escaper of its place if it has one, and a compiler of other text. */
  readonly text: string;
  readonly escaper: EscaperName | undefined;
  compile(text: string): Body;
  identity(): Identity;
}

type SectionFunction = (text: string, render: (text: string) => string) => unknown;

/** The items for which a section's body is rendered, or a promise of a value to try again with. */
export function sectionItems(out: Output, scope: Scope, value: unknown, site: Site): unknown[] | PromiseLike<unknown> {
  if (Array.isArray(value)) return value.some(isThenable) ? scope.render.all(value) : value;
  if (isThenable(value)) return value;
  if (!isTruthy(out, scope, value)) return [];
  if (!isIterable(value)) return [value];
  const items = itemsOf(scope, value, site);
  return Array.isArray(items) ? sectionItems(out, scope, items, site) : items;
}

export function isIterable(value: unknown): boolean {
  return typeof value === 'object' && value !== null && (Symbol.iterator in value || Symbol.asyncIterator in value);
}

export function renderSection(out: Output, scope: Scope, frame: Frame, value: unknown, section: CompiledSection): void {
  const { body, site, wrapper } = section;
  if (isLive(value)) value = openLive(out, scope, value);
  if (value === true) return body(out, scope, undefined, frame);
  if (typeof value === 'function') return callSectionFunction(out, scope, frame, value as SectionFunction, section);
  const items = sectionItems(out, scope, value, site);
  if (!Array.isArray(items)) return renderSectionLater(out, scope, frame, items, section);
  if (items.length === 0) return section.otherwise?.(out, scope, scope.presenter, frame);
  if (section.isSingle && items.length > 1) throw cannotRepeat(site);
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    scope.meter?.step();
    if (item instanceof Presenter) enterInstance(out, scope.forPresenter(item, frame, site), section);
    else if (wrapper) {
      const inner = scope.forBlock(itemValues(wrapper.names, item, index, items.length), frame, site);
      enterItem(out, inner, unitFor(section, wrapper.shape, wrapper.start));
    } else body(out, scope, undefined, new Frame(item, frame));
  }
}

function cannotRepeat({ subject }: Site): CurlyError {
  return new CurlyError('unsafe-place', `${subject} gave several items to a section that cannot be repeated.`, {
    hint: 'Its body leaves a tag or a quote open. Close that inside the section, or give one value.',
  });
}

function renderSectionLater(
  out: Output,
  scope: Scope,
  frame: Frame,
  value: PromiseLike<unknown>,
  section: CompiledSection,
): void {
  defer(out, scope, value, section.site, (later, known) => renderSection(later, scope, frame, known, section));
}

/** Renders the body on a presenter that a method returned. */
function enterInstance(out: Output, scope: Scope, section: CompiledSection): void {
  const presenter = scope.presenter!;
  const shape = shapeOf(scope, presenter);
  const unit = unitFor(section, shape, adopt);
  noteUse(scope, presenter, shape);
  // Which class a method returns is not known before it runs, so no key around this one covers its code.
  noteCode(scope, null, () => unit.identity().digest);
  if (needsAdoption(presenter, shape)) enterItem(out, scope, unit);
  else runBody(out, scope, unit);
}

function enterItem(out: Output, scope: Scope, unit: Unit): void {
  const { indent } = scope.item as Frame;
  if (indent) scope.spelledByTag = JSON.stringify(indent);
  enterThroughCache(out, scope, unit);
}

const units = new WeakMap<CompiledSection, WeakMap<object, Unit>>();

function unitFor(section: CompiledSection, shape: Shape, start: Start): Unit {
  const known = units.get(section) ?? new WeakMap<object, Unit>();
  const key = start === adopt ? shape : start;
  let unit = known.get(key);
  if (unit) return unit;
  let identity: Identity | undefined;
  unit = {
    shape,
    start,
    isCacheable: shape.isCacheable,
    body(out, scope, presenter, outer) {
      const recording = scope.recording as Recording | undefined;
      if (isWatched(scope)) watchProps(scope, presenter);
      section.body(out, scope, undefined, new Frame(presenter, outer as Frame, undefined, recording));
    },
    identity: () => (identity ??= { ...section.identity(), digest: digest(section.identity().digest + shape.digest) }),
  };
  units.set(section, known.set(key, unit));
  return unit;
}

/** As in mustache.js: the function gets the body's source and a way to render it, and returns markup. */
function callSectionFunction(
  out: Output,
  scope: Scope,
  frame: Frame,
  call: SectionFunction,
  section: CompiledSection,
): void {
  const { escaper, site } = section;
  if (!escaper) {
    throw new CurlyError(
      'unsafe-place',
      `${site.subject} gave a section function, whose result cannot be escaped in this place.`,
      {
        hint: 'Move the section into text or into a quoted attribute.',
      },
    );
  }
  const rendered = new Map<string, string>();
  const render = (text: string): string => {
    const own = out.fork();
    (text === section.text ? section.body : section.compile(String(text)))(own, scope, undefined, frame);
    const output = toHtml(own);
    const written = output.toString();
    const result = new Html(written, escaper).toString();
    if (typeof output.output !== 'string') out.add(new Fills(fillsIn(output.output)));
    rendered.set(result, written);
    return result;
  };
  const result = call.call(frame.value, section.text, render);
  // What `render` gave is escaped for this place already. Its pieces get back the marks that the function did not see.
  const value = rendered.has(result as string)
    ? new Html(rendered.get(result as string)!, escaper)
    : unescaped(scope, result);
  print(out, scope, value, ESCAPERS[escaper], site);
}

/** `{{{…}}}`. */
export function unescaped(scope: Scope, given: unknown): unknown {
  const value = printedForm(scope, given);
  if (isThenable(value)) return scope.render.once(value).then((result) => unescaped(scope, result));
  if (Array.isArray(value)) return value.map((item) => unescaped(scope, item));
  const { untrusted, unescaped: filter } = scope.view.library.settings;
  if (isLive(value) && !untrusted) return unescaped(scope, value.plain());
  if (typeof value !== 'string' || untrusted) return value;
  return raw(filter ? filter(value) : value);
}
