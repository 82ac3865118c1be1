import { propFor } from '../compiler/check/link';
import { chooseView } from '../compiler/inherit/choose';
import type { Block, Chosen, Include, LinkedView, Print, Section, Step, Value } from '../compiler/steps';
import { slotsFedBy } from '../compiler/withholding';
import { locate } from '../errors/locate';
import { ESCAPERS } from '../html/escape/escapers';
import { toJson } from '../html/escape/script';
import { Html, plainOf } from '../html/html';
import { Output } from '../html/output';
import { isWhiteSpace } from '../html/parts';
import { written } from '../html/write';
import { NO_NAMES, itemValues } from '../presenter/names';
import { Presenter } from '../presenter/presenter';
import { describeMember } from '../presenter/reflection/call';
import type { Shape } from '../presenter/reflection/shape';
import { testYield, yieldValue } from '../runtime/content/yields';
import { startPresenter } from '../runtime/enter';
import { isLimit } from '../runtime/limits';
import { leastSizeOf } from '../runtime/meter';
import { startAdopted } from '../runtime/mustache/adopt';
import { Frame, framesOfCaller, rootFrame } from '../runtime/mustache/frames';
import { frameWith, lookUp, shapeOf, walk } from '../runtime/mustache/lookup';
import { yieldsData } from '../runtime/mustache/own-words';
import { isIterable, sectionItems } from '../runtime/mustache/section';
import { itemsOf } from '../runtime/output/blocks';
import { callMember } from '../runtime/output/calls';
import { isTruthy } from '../runtime/output/conditions';
import { chosenName } from '../runtime/page/chosen';
import { startMeter } from '../runtime/page/partials';
import { printedForm } from '../runtime/printers';
import { openRecursion } from '../runtime/recursion';
import type { Scope } from '../runtime/scope';
import { isWatched } from '../runtime/warn';
import { checkTested } from '../runtime/warnings/tests';
import { isThenable, watched } from '../values/promises';
import { DataNode } from './node';
import { Slot, contentOf, textIn } from './slots';

/** Where the walk stands. `node` takes the values of the current presenter or item. */
interface Cursor {
  readonly scope: Scope;
  readonly presenter: Presenter | undefined;
  readonly item: unknown;
  readonly node: DataNode;
  readonly slot: Slot | undefined;
}

/** The values that a view refers to, nested as its blocks are. Branches that are not taken are left out. */
export async function dataOf(scope: Scope): Promise<unknown> {
  const root = new DataNode();
  const walker = new DataWalk();
  await walker.view(scope, undefined, root, undefined);
  for (const [slot, error] of walker.failures) if (slot.isShown) throw error;
  return root.toJson() ?? {};
}

class DataWalk {
  /** What failed in the bodies of components, which counts only if they are yielded. */
  readonly failures: Array<[Slot, Error]> = [];
  /** Takes fills, which have no part in data. */
  readonly #out = new Output();
  readonly #nodes = new WeakMap<Frame, DataNode>();

  async view(scope: Scope, frames: Frame | undefined, node: DataNode, slot: Slot | undefined): Promise<void> {
    if (scope.render.failure) throw scope.render.failure;
    const meter = startMeter(scope);
    const walked = this.#view(scope, frames, node, slot);
    return meter ? meter.race(walked) : walked;
  }

  async #view(scope: Scope, frames: Frame | undefined, node: DataNode, slot: Slot | undefined): Promise<void> {
    const isRecursion = openRecursion(scope);
    const view = scope.view as LinkedView;
    await this.#start(scope, view.shape);
    const { presenter } = scope;
    const item = view.syntax === 'mustache' ? rootFrame(scope, presenter, frames) : undefined;
    for (let frame = item; frame && !this.#nodes.has(frame); frame = frame.parent) this.#nodes.set(frame, node);
    await this.#steps(view.analysis.steps, { scope, presenter, item, node, slot });
    if (isRecursion) scope.render.openRecursions--;
  }

  async #start(scope: Scope, shape: Shape | undefined): Promise<void> {
    return shape && (scope.presenter ? startAdopted : startPresenter)(this.#out, scope, shape);
  }

  async #steps(steps: readonly Step[], cursor: Cursor): Promise<void> {
    const { render, meter } = cursor.scope;
    if (render.failure) throw render.failure;
    // Each step of the walk holds promises until it ends.
    meter?.wait(steps.length);
    await Promise.all(
      steps.map((step) =>
        this.#step(step, cursor).catch((error: unknown) => {
          const located = locate(error, {
            source: (cursor.scope.view as LinkedView).source,
            span: step.span,
            subject: '',
          });
          if (!cursor.slot || isLimit(located)) throw located;
          for (const name of slotsFedBy([step], undefined)) {
            const slot = name === undefined ? cursor.slot : cursor.slot.sibling(name);
            slot.hasContent = true;
            this.failures.push([slot, located]);
          }
        }),
      ),
    );
    meter?.wait(-steps.length);
  }

  async #step(step: Step, cursor: Cursor): Promise<void> {
    if (step.kind === 'text' && cursor.slot) cursor.slot.hasContent ||= !isWhiteSpace(step.text);
    if (step.kind === 'text' || step.kind === 'indent') return;
    if (step.kind === 'fill')
      return this.#steps(step.body, {
        ...cursor,
        slot: step.forComponent ? cursor.slot?.sibling(step.name) : cursor.slot,
      });
    if (step.kind === 'print') return this.#print(step, cursor);
    if (step.kind === 'include') return this.#include(step, cursor);
    if (step.kind === 'chosen') return this.#chosen(step, cursor);
    if (step.kind === 'section') return this.#section(step, cursor);
    if (step.kind === 'collection' || step.kind === 'context') return this.#block(step, cursor);
    if (step.kind !== 'branch') return this.#steps(step.body, cursor);
    const node = this.#nodeFor(step.value, cursor);
    const value = await (step.value.kind === 'yield'
      ? testYield(cursor.scope, step.value.name)
      : this.#evaluate(step.value, cursor));
    if (isWatched(cursor.scope))
      checkTested(cursor.scope, value, {
        source: (cursor.scope.view as LinkedView).source,
        span: step.span,
        subject: 'The method',
      });
    const holds = isTruthy(this.#out, cursor.scope, value);
    node?.setTest(holds);
    return this.#steps(holds ? step.body : step.otherwise, cursor);
  }

  async #print({ value: given, escaper, span }: Print, cursor: Cursor): Promise<void> {
    const asData = given.kind === 'yield' ? given.asData : undefined;
    const isData = asData && yieldsData(cursor.scope, cursor.item as Frame, { ...cursor.scope.view.site, span });
    const value = isData ? asData.value : given;
    const node = this.#nodeFor(value, cursor);
    const subject = value.kind === 'call' ? describeMember(value.shape, value.member) : 'The tag';
    const { content } = cursor.scope;
    const isYield = value.kind === 'yield' && !value.isPredicate;
    // A slot that prints nothing still has its empty lists and false tests.
    const evaluated = isYield ? content.read(value.name) : this.#evaluate(value, cursor);
    const shown = ESCAPERS[escaper].takesData ? evaluated : printedForm(cursor.scope, await evaluated);
    const result = await settled(shown, cursor.slot);
    cursor.scope.meter?.spend(leastSizeOf(result));
    // What could not be printed is refused here too, so that no whole object gets out by accident.
    if (!ESCAPERS[escaper].takesData) written(result, 'none', subject);
    node?.setValue(typeof result === 'bigint' ? String(result) : JSON.parse(toJson(result, subject)), cursor.slot);
    if (cursor.slot) cursor.slot.hasContent ||= isYield ? content.has(value.name) : !isWhiteSpace(String(result ?? ''));
  }

  async #block(step: Block, cursor: Cursor): Promise<void> {
    const node = this.#nodeFor(step.value, cursor) ?? new DataNode();
    const values: unknown[] = [];
    const block = (value: unknown = null): Html => (values.push(watched(value)), new Html(''));
    const result = plainOf(await this.#evaluate(step.value, cursor, block));
    const site = { source: (cursor.scope.view as LinkedView).source, span: step.span, subject: 'The method' };
    let items = values;
    if (step.kind === 'collection') items = (await itemsOf(cursor.scope, result, site)) as unknown[];
    else if (step.escaper === undefined && (result ?? false) !== false) items = [result];
    // The attribute of a natural template is a test too.
    if (step.names === NO_NAMES) node.setTest(items.length > 0);
    cursor.scope.meter?.wait(items.length);
    const nodes =
      step.kind === 'collection' || items.length > 1 ? node.asList(items.length) : items.map(() => node.asObject());
    if (items.length === 0) return this.#steps(step.otherwise, cursor);
    const known = await Promise.all(items);
    await Promise.all(
      known.map(async (item, index) => {
        cursor.scope.meter?.step();
        const scope = cursor.scope.forBlock(itemValues(step.names, item, index, items.length));
        if (step.kind === 'collection') scope.atIndex(index, items.length);
        await this.#start(scope, step.shape);
        scope.meter?.wait(-1);
        await this.#steps(step.body, {
          scope,
          presenter: scope.presenter,
          item,
          node: nodes[index],
          slot: cursor.slot,
        });
      }),
    );
  }

  async #section(step: Section, cursor: Cursor): Promise<void> {
    const node = this.#nodeFor(step.value, cursor) ?? new DataNode();
    const value = plainOf(await this.#evaluate(step.value, cursor));
    node.setTest(isTruthy(this.#out, cursor.scope, value));
    if (value === true || typeof value === 'function') return this.#steps(step.body, cursor);
    const site = { source: (cursor.scope.view as LinkedView).source, span: step.span, subject: 'The section' };
    const items = (await sectionItems(this.#out, cursor.scope, value, site)) as unknown[];
    cursor.scope.meter?.wait(items.length);
    const nodes = isIterable(value) ? node.asList(items.length) : items.map(() => node.asObject());
    if (items.length === 0) return this.#steps(step.otherwise, cursor);
    await Promise.all(
      items.map(async (item, index) => {
        cursor.scope.meter?.step();
        const own = item instanceof Presenter ? item : undefined;
        const values = step.wrapper ? itemValues(step.wrapper.names, item, index, items.length) : {};
        const scope = own ? cursor.scope.forPresenter(own) : cursor.scope.forBlock(values);
        await this.#start(scope, own ? shapeOf(scope, own) : step.wrapper?.shape);
        scope.meter?.wait(-1);
        const frame = new Frame(scope.presenter ?? item, cursor.item as Frame);
        this.#nodes.set(frame, nodes[index]);
        await this.#steps(step.body, {
          scope,
          presenter: undefined,
          item: frame,
          node: nodes[index],
          slot: cursor.slot,
        });
      }),
    );
  }

  async #include(step: Include, cursor: Cursor): Promise<void> {
    const { view } = step;
    cursor.scope.meter?.step();
    const isFromMustache = cursor.item instanceof Frame;
    // mustache.js renders a partial in its caller's context, so that is where its values must be.
    const node =
      isFromMustache || view.takesData ? cursor.node : cursor.node.childFor(view.name, step).usedIn(cursor.slot);
    const attributes = step.attributes.map(async ({ name, value }) => [
      propFor(view, name),
      typeof value === 'string' ? value : await this.#evaluate(value, cursor),
    ]);
    const values = Object.fromEntries(await Promise.all(attributes)) as Record<string, unknown>;
    const frames = isFromMustache
      ? (cursor.item as Frame)
      : framesOfCaller(cursor.scope, cursor.presenter, cursor.item);
    const scope = cursor.scope.forView(view, values);
    if (step.body) {
      const slot = new Slot(new Map(), cursor.slot);
      await this.#steps(step.body, { ...cursor, slot });
      scope.ownContent = contentOf(slot, cursor.scope);
    }
    await this.view(scope, frames, node, cursor.slot);
  }

  async #chosen(step: Chosen, cursor: Cursor): Promise<void> {
    const { scope, item, node, slot } = cursor;
    scope.meter?.step();
    const name = chosenName(this.#out, scope, await this.#evaluate(step.value, cursor));
    this.#nodeFor(step.value, cursor)?.setValue(name ?? null, slot);
    const view = name === undefined ? undefined : await chooseView(step, name);
    if (view) await this.view(scope.forView(view, {}), item as Frame, node, slot);
  }

  /** The node that takes a value. In Mustache it lies in the context where the name is found. */
  #nodeFor(value: Value, { scope, node, item, slot }: Cursor): DataNode | undefined {
    const descend = (from: DataNode, path: readonly string[]): DataNode =>
      path.reduce((parent, name) => parent.child(name).usedIn(slot), from);
    if (value.kind === 'call')
      return descend(node, [...(item instanceof Frame ? value.label.split('.') : [value.label]), ...value.path]);
    if (value.kind === 'yield' || value.kind === 'position') return undefined;
    if (value.kind !== 'lookup' || value.path.length === 0) return node;
    const frame = frameWith(scope, item as Frame, value.path[0], value.skips);
    return frame && descend(this.#nodes.get(frame)!, value.path);
  }

  #evaluate(value: Value, { scope, presenter, item }: Cursor, block?: unknown): unknown {
    const out = this.#out;
    if (value.kind === 'item' || value.kind === 'faulty') return item;
    if (value.kind === 'yield') return value.isPredicate ? testYield(scope, value.name) : yieldValue(scope, value.name);
    if (value.kind === 'position') return scope.isAt(value.end);
    if (value.kind === 'lookup') {
      const [first, ...rest] = value.path;
      return first === undefined
        ? (item as Frame).value
        : walk(out, scope, lookUp(out, scope, item as Frame, first, value.skips), rest);
    }
    scope.meter?.step();
    let owner = scope;
    for (let hop = 0; hop < value.hops; hop++) owner = owner.parent!;
    const result = callMember(out, scope, value.hops === 0 ? presenter! : owner.presenter!, value, block);
    return walk(out, scope, isThenable(result) ? scope.render.once(result) : result, value.path);
  }
}

async function settled(value: unknown, slot: Slot | undefined): Promise<unknown> {
  const known = plainOf(isThenable(value) ? await value : value);
  if (known instanceof Html) return textIn(slot, known);
  return Array.isArray(known) ? Promise.all(known.map((item) => settled(item, slot))) : known;
}
