import type { Expanded, LinkedView } from '../../../compiler/steps';
import type { Span } from '../../../errors/source';
import { isForeign } from '../../../html/places/foreign';
import { BREAKOUT_ELEMENTS, VOID_ELEMENTS } from '../../../html/places/policy';
import { IN_TEXT, type State } from '../../../html/places/state';
import { advance } from '../../../html/places/tokenizer';
import type { Block, Conditional, Expression, Node, Optional, Section, Text } from '../../../syntax/tree';
import { FOREIGN_NAME, OPTIONAL_END } from '../../../html/elements';
import { tagsIn, type Choice, type Outline, type Region, type Tag } from './outline';

export interface Read {
  readonly outline: Outline;
  /** Bodies of components, fills and fragments. They are printed elsewhere or alone, so each must balance by itself. */
  readonly bodies: readonly Outline[];
  /** Whether it ends where elements can stand. */
  readonly isFinished: boolean;
}

interface Cursor {
  readonly state: Readonly<State>;
  /** Where the tag that is being read began. Nothing if it is not to be listed. */
  readonly tagStart?: Pick<Span, 'start' | 'source'>;
}

interface Context {
  readonly region: Region;
  /** The blocks around that have a presenter of their own, on which a name means something else. */
  readonly scope: string;
}

type Items = Array<Outline[number]>;

export function readOutline(view: LinkedView, nodes: readonly Expanded[]): Read {
  const reader = new Reader(view);
  const region = { source: view.source, depth: 0, isLoop: false };
  const [outline, { state }] = reader.read(nodes, { state: IN_TEXT }, { region, scope: '' });
  return { outline, bodies: reader.bodies, isFinished: state.mode === 'data' };
}

const isInTag = ({ mode, element }: Readonly<State>): boolean => element !== '' && mode !== 'rawText';

const placeOf = ({ source, start }: Span): string => `${source?.file}:${start}`;

class Reader {
  readonly bodies: Outline[] = [];
  readonly #included: ReadonlyMap<string, LinkedView>;

  constructor(private readonly view: LinkedView) {
    this.#included = new Map(view.analysis.includes.map((include) => [placeOf(include.span), include.view]));
  }

  read(nodes: readonly Expanded[], cursor: Cursor, context: Context): [Items, Cursor] {
    const items: Items = [];
    for (const node of nodes) {
      if (node.kind === 'text') cursor = this.#text(node, cursor, context.region, items);
      else if (node.kind === 'print') cursor = afterValue(cursor);
      else if ('test' in node || 'value' in node) cursor = this.#choice(node, cursor, context, items);
      else if (node.kind !== 'indent') {
        const start = { state: { ...IN_TEXT, open: cursor.state.open } };
        if ('body' in node && node.body) this.bodies.push(this.read(node.body, start, context)[0]);
        if ('otherwise' in node && node.otherwise) this.bodies.push(this.read(node.otherwise, start, context)[0]);
        if (node.kind !== 'include' && node.kind !== 'resolved') continue;
        const view = this.#included.get(placeOf(node.span));
        if (view && cursor.state.mode === 'data' && !cursor.state.inner) items.push({ kind: 'inclusion', view });
        else if (view?.staticText === undefined) cursor = afterValue(cursor);
        else cursor = { ...cursor, state: advance(cursor.state, view.staticText) };
      }
    }
    return [items, cursor];
  }

  #text({ text, span }: Text, { state, tagStart }: Cursor, region: Region, items: Items): Cursor {
    for (const { 0: piece, index } of text.matchAll(/[<>]|[^<>]+/g)) {
      const before = state;
      state = advance(before, piece);
      if (piece === '<' && (state.mode === 'tagOpen' || state.mode === 'rawText'))
        tagStart = { start: span.start + index, source: span.source };
      if (before.mode === 'rawText' && state.mode === 'data')
        items.push(...tagAt({ state: { ...before, isEndTag: true }, tagStart }, region));
      if (piece !== '>' || !isInTag(before) || isInTag(state)) continue;
      items.push(...tagAt({ state: before, tagStart }, region));
      // `<script />` is one mistake, however much it would take in.
      if (before.mode === 'selfClosing' && state.mode === 'rawText') state = { ...IN_TEXT, open: state.open };
    }
    return { state, tagStart };
  }

  #choice(node: Conditional | Block | Section | Optional, cursor: Cursor, context: Context, items: Items): Cursor {
    const isLoop = node.kind === 'collection';
    const test = context.scope + nameOf('test' in node ? node.test : node.value);
    const branch = (nodes: readonly Node[], scope: string, repeats: boolean): [Items, Cursor, Region] => {
      const region = { ...context.region, depth: context.region.depth + 1, isLoop: repeats };
      return [...this.read(nodes, cursor, { region, scope }), region];
    };
    const body = branch(node.body, isLoop ? `${test}*/` : node.kind === 'context' ? `${test}/` : context.scope, isLoop);
    const otherwise = branch(('otherwise' in node && node.otherwise) || [], context.scope, false);
    // As in `<h{{#big?}}1{{else}}2{{/big?}}>`: the tag ends after the block, but each branch has named its own.
    const namesDiffer = body[1].state.element !== otherwise[1].state.element;
    for (const [own, end, region] of [body, otherwise])
      if (namesDiffer && isInTag(end.state)) own.push(...tagAt(end, region));
    const first = isLoop || node.kind === 'section' ? pairAcrossItems(withEndsTaken(body[0])) : body[0];
    const [yes, no] = 'isInverted' in node && node.isInverted ? [otherwise[0], first] : [first, otherwise[0]];
    // A loop goes the way of a test of its list, unless it matters how many items there are.
    const counts = isLoop && !evensOut(body[0]);
    if (yes.length + no.length > 0) items.push({ kind: 'choice', test: counts ? `${test}*` : test, yes, no });
    return namesDiffer && isInTag(body[1].state) ? { state: body[1].state } : body[1];
  }
}

function nameOf(value: Expression): string {
  if (value.kind === 'item') return '.';
  if (value.kind === 'position') return `@${value.end}`;
  if (value.kind === 'lookup') return value.path.join('.');
  if (value.kind === 'yield') return `yield.${value.name ?? ''}`;
  const given = value.attributes.map(
    ({ name, value }) => `${name}=${typeof value === 'string' ? value : nameOf(value)}`,
  );
  return [value.name, value.identifier ?? [], given.sort()].flat().join(' ');
}

/** A value stands between what comes before and after it, so `<a /{{…}}>` does not close itself. */
function afterValue(cursor: Cursor): Cursor {
  const { mode } = cursor.state;
  return mode === 'beforeAttributeValue' || mode === 'selfClosing'
    ? { ...cursor, state: advance(cursor.state, 'x') }
    : cursor;
}

function tagAt({ state, tagStart }: Cursor, region: Region): Tag[] {
  const { element: name, isEndTag, mode, open } = state;
  const isHtml = isForeign(open) ? BREAKOUT_ELEMENTS.has(name) : name !== 'svg' && name !== 'math';
  const isVoid = isHtml && VOID_ELEMENTS.has(name);
  const isSelfClosed = mode === 'selfClosing' && !isEndTag;
  if (!tagStart || (isSelfClosed && (!isHtml || FOREIGN_NAME.test(name)))) return [];
  const { start, source = region.source } = tagStart;
  const lineStart = start - source.positionOf(start).column + 1;
  const indent = source.text.slice(lineStart, lineStart + 200).search(/\S/);
  const span = { start, end: start + name.length + (isEndTag ? 3 : 1), source };
  return [{ kind: isEndTag ? 'end' : 'start', name, span, region, indent, isSelfClosed, isVoid }];
}

const surplus = (tags: readonly Tag[]): number =>
  tags.reduce((sum, { kind, isVoid }) => sum + (isVoid ? 0 : kind === 'start' ? 1 : -1), 0);

const isAtEnd = (item: Outline[number]): item is Choice =>
  item.kind === 'choice' && /@(?:first|last)$/.test(item.test) && item.no.length === 0;

/** Whether the part of a loop that repeats closes as much as it opens, so that one item can stand for all. */
const evensOut = (body: Outline): boolean =>
  surplus(tagsIn(body.filter((item) => !isAtEnd(item))).filter(({ name }) => !OPTIONAL_END.has(name))) === 0;

/** A loop that runs has one first and one last item. */
function withEndsTaken(body: Outline): Outline {
  return evensOut(body) ? body.flatMap((item) => (isAtEnd(item) ? item.yes : [item])) : body;
}

/**
 * In a loop, one item may open what a later one closes, as under `first?` and `last?`. So a test that only ever opens
 * is taken to go with the next that only ever closes.
 */
function pairAcrossItems(body: Outline): Outline {
  const totals = new Map<string, number>();
  for (const { test, yes, no } of body.filter((item): item is Choice => item.kind === 'choice'))
    totals.set(test, (totals.get(test) ?? 0) + surplus(tagsIn(yes)) - surplus(tagsIn(no)));
  const opening: string[] = [];
  const partners = new Map<string, string>();
  for (const [test, total] of totals) {
    if (total > 0) opening.push(test);
    else if (total < 0 && opening.length > 0) partners.set(test, opening.pop()!);
  }
  return body.map((item) => (item.kind === 'choice' ? { ...item, test: partners.get(item.test) ?? item.test } : item));
}
