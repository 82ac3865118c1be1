import { digest } from '../../cache/key';
import { CurlyError } from '../../errors/curly-error';
import type { Site } from '../../errors/locate';
import type { EscaperName } from '../../html/escape/escapers';
import { Html, toHtml } from '../../html/html';
import { Fills, fillsIn, type Part } from '../../html/parts';
import { itemValues, type ItemNames } from '../../presenter/names';
import { Presenter } from '../../presenter/presenter';
import type { Shape } from '../../presenter/reflection/shape';
import { isThenable } from '../../values/promises';
import { isTruthy, itemsOf } from '../blocks';
import { digestOfShape } from '../caching/recording';
import type { Body, Identity, Make, Unit } from '../contracts';
import { defer } from '../defer';
import { enter } from '../enter';
import { print, unescaped } from '../print';
import type { Scope } from '../scope';
import { noteUse } from './adopt';
import { Frame, shapeOf } from './lookup';

/** A compiled Mustache section. */
export interface Section {
  readonly body: Body;
  readonly site: Site;
  /** The presenter that plain items are wrapped in, and the props that it gets them as. */
  readonly wrapper: { readonly shape: Shape; readonly names: ItemNames; readonly make: Make | undefined } | undefined;
  /** For section functions: the body's source, the escaper of its place if it has one, and a compiler of other text. */
  readonly text: string;
  readonly escaper: EscaperName | undefined;
  compile(text: string): Body;
  identity(): Identity;
}

type SectionFunction = (text: string, render: (text: string) => string) => unknown;

/** The items for which a section's body is rendered, or a promise of a value to try again with. */
export function sectionItems(scope: Scope, value: unknown, site: Site): unknown[] | PromiseLike<unknown> {
  if (Array.isArray(value)) return value.some(isThenable) ? Promise.all(value) : value;
  if (isThenable(value)) return value;
  if (!isTruthy(scope, value)) return [];
  if (!isList(value)) return [value];
  const items = itemsOf(scope, value, site);
  return Array.isArray(items) ? sectionItems(scope, items, site) : items;
}

export function isList(value: unknown): boolean {
  return typeof value === 'object' && value !== null && (Symbol.iterator in value || Symbol.asyncIterator in value);
}

export function renderSection(
  tail: string,
  parts: Part[],
  scope: Scope,
  frame: Frame,
  value: unknown,
  section: Section,
): string {
  const { body, site, wrapper } = section;
  if (value === true) return body(tail, parts, scope, undefined, frame);
  if (typeof value === 'function')
    return callSectionFunction(tail, parts, scope, frame, value as SectionFunction, section);
  const items = sectionItems(scope, value, site);
  if (!Array.isArray(items)) {
    return defer(tail, parts, scope, items, site, (later, own, known) =>
      renderSection(later, own, scope, frame, known, section),
    );
  }
  const { meter } = scope.stage;
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    meter?.step();
    if (item instanceof Presenter) {
      const unit = unitFor(section, shapeOf(scope, item));
      noteUse(scope, item, unit.shape!);
      // Which class a method returns is not known before it runs, so no key around this one covers its code.
      scope.stage.capture?.reach(null, unit.identity().digest, scope.view.library);
      tail = enterItem(tail, parts, scope.forBlock({}, item), unit, frame, site);
    } else if (wrapper) {
      const values = itemValues(wrapper.names, item, index, items.length);
      tail = enterItem(tail, parts, scope.forBlock(values), unitFor(section, wrapper.shape), frame, site);
    } else tail = body(tail, parts, scope, undefined, new Frame(item, frame));
  }
  return tail;
}

function enterItem(tail: string, parts: Part[], scope: Scope, unit: Unit, frame: Frame, site: Site): string {
  if (frame.indent) scope.spelledByTag = JSON.stringify(frame.indent);
  return enter(tail, parts, scope, unit, frame, site);
}

const units = new WeakMap<Section, WeakMap<Shape, Unit>>();

function unitFor(section: Section, shape: Shape): Unit {
  const known = units.get(section) ?? new WeakMap<Shape, Unit>();
  let unit = known.get(shape);
  if (unit) return unit;
  let identity: Identity | undefined;
  unit = {
    shape,
    make: shape === section.wrapper?.shape ? section.wrapper.make : undefined,
    body(tail, parts, scope, presenter, outer) {
      const frame = new Frame(
        presenter,
        outer as Frame,
        undefined,
        shape.isCacheable ? scope.stage.capture : undefined,
      );
      return section.body(tail, parts, scope, undefined, frame);
    },
    identity: () =>
      (identity ??= { ...section.identity(), digest: digest(section.identity().digest + digestOfShape(shape)) }),
  };
  units.set(section, known.set(shape, unit));
  return unit;
}

/** As in mustache.js: the function gets the body's source and a way to render it, and returns markup. */
function callSectionFunction(
  tail: string,
  parts: Part[],
  scope: Scope,
  frame: Frame,
  call: SectionFunction,
  section: Section,
): string {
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
  const rendered = new Set<string>();
  const render = (text: string): string => {
    const own: Part[] = [];
    const body = text === section.text ? section.body : section.compile(String(text));
    const output = toHtml(own, body('', own, scope, undefined, frame));
    const result = output.toString();
    if (own.length > 0) parts.push(new Fills(fillsIn(own)));
    rendered.add(result);
    return result;
  };
  const result = call.call(frame.value, section.text, render);
  // What `render` gave is escaped for this place already.
  const value = rendered.has(result as string) ? new Html(result as string, escaper) : unescaped(scope, result);
  return print(tail, parts, scope, value, escaper, site);
}
