import type { EscaperName } from '../escape/escapers';
import { STATIC_PIECE } from '../escape/url';
import { isGuardName } from '../guards/guards';
import { dropsLineBreak, settingOf, type Stretch } from './neighbours';
import { isInOpenUrl, union, type Place } from './place';
import { isUrl, isWhole, type State, type WholeLanguage } from './state';
import { advance } from './tokenizer';

/** Pieces that are written first and then go through one escaper together, as those of a URL do. */
export class Group<Item> {
  constructor(
    readonly escaper: EscaperName,
    readonly pieces: Array<string | Item>,
  ) {}
}

/** What a run has to know of its items, which are the steps of a template or the gaps of html`…`. */
export interface Items<Item> {
  /** The item with the escaper of a whole URL, unless it may print more than one piece. */
  asWholeUrl(item: Item, escaper: EscaperName): Item | undefined;
  /** The item with one escaper in the place of another, unless it is more than a value. */
  swapped(item: Item, from: EscaperName, to: EscaperName): Item | undefined;
  /** The items, with the values inside their blocks that stand between two slashes escaped as segments. */
  withSegments?(items: readonly Item[], isAfterSlash: boolean, isBeforeSlash: boolean): Item[];
  /** Whether a line break at its start would be the author's, who knows that a browser drops it. */
  mayStartWithOwnLine(item: Item): boolean;
}

const WHOLE = { url: 'wholeUrl', imageUrl: 'wholeImageUrl', srcset: 'wholeSrcset' } as const;

type Edge = [offset: number, opened: WholeLanguage | undefined];

/** The state after a text, and the edges of the URLs that reach out of it. One that lies within it is only text. */
function follow(state: Readonly<State>, text: string): { end: State; edges: Edge[] } {
  const edges: Edge[] = [];
  const end = advance(state, text, (offset, opened) => {
    if (!opened && edges.at(-1)?.[1]) edges.pop();
    else edges.push([offset, opened]);
  });
  return { end, edges };
}

/**
 * Follows one run of static text and items (values or blocks) through the HTML. How a value is written can depend
 * on what follows it, so each URL attribute is decided when it closes, and a value is looked at again with its neighbours.
 */
export class Run<Item extends object> {
  readonly #items: Array<string | Item | Group<Item>> = [];
  /** Set when a URL attribute that holds a value was opened or closed by another run. */
  isTorn = false;
  #url: { language: WholeLanguage; from: number; needsCheck: boolean } | undefined;
  /** The last static text, and how many items have followed it. */
  #before: Stretch | undefined;
  #itemsSince = 0;

  constructor(
    public place: Place,
    private readonly kinds: Items<Item>,
  ) {}

  addText(text: string): void {
    if (text === '') return;
    const taken = this.#settleItems(text);
    const start = this.place;
    const [first, ...others] = start;
    const mark = !this.#url && isInOpenUrl(this.place) ? STATIC_PIECE : '';
    const { end, edges } = follow(first, text);
    const states = [end];
    for (const state of others) {
      const own = follow(state, text);
      states.push(own.end);
      if (String(own.edges) !== String(edges)) this.isTorn ||= states.some(({ inner }) => isWhole(inner));
    }
    this.place = union(states);
    this.#before = { text, start, end: this.place };
    let from = taken;
    for (const [offset, opened] of edges) {
      this.#push((from === 0 ? mark : '') + text.slice(from, offset));
      from = offset;
      if (opened) this.#url = { language: opened, from: this.#items.length, needsCheck: false };
      else this.#closeUrl();
    }
    this.#push((edges.length === 0 ? mark : '') + text.slice(from));
  }

  addItem(item: Item, after: Place): void {
    if (this.#url && isInOpenUrl(this.place)) this.#url.needsCheck = true;
    this.#items.push(item);
    this.place = after;
    this.#itemsSince++;
  }

  finish(): ReadonlyArray<string | Item | Group<Item>> {
    this.#settleItems('');
    return this.#items;
  }

  /** Whether the run ends inside a URL attribute that it opened, and that could not be checked. */
  get leavesUrlOpen(): boolean {
    return this.#url !== undefined && (this.#url.needsCheck || isInOpenUrl(this.place));
  }

  /** Decides on the items since the last text, now that the next is known. Gives how much of that it has taken. */
  #settleItems(after: string): number {
    const [before, count] = [this.#before, this.#itemsSince];
    this.#itemsSince = 0;
    if (!before || count === 0) return 0;
    let items = this.#items.splice(-count) as Item[];
    if (this.kinds.withSegments && before.end.some(({ inner }) => isUrl(inner) || inner?.language === 'style'))
      items = this.kinds.withSegments(items, before.text.endsWith('/'), after.startsWith('/'));
    if (dropsLineBreak(before) && !items.some((item) => this.kinds.mayStartWithOwnLine(item))) {
      this.#items.push(new Group('firstLine', items));
      return 0;
    }
    const { swap, group } = (count === 1 && settingOf(before, after)) || {};
    const value = swap ? this.kinds.swapped(items[0], ...swap) : items[0];
    if (!value || !group) {
      for (const item of value && swap ? [value] : items) this.#items.push(item);
      return 0;
    }
    const text = this.#items.pop() as string;
    const cut = text.length - group.before;
    this.#push(text.slice(0, cut));
    const pieces = [text.slice(cut), value, after.slice(0, group.after)].filter((piece) => piece !== '');
    this.#items.push(new Group(group.escaper, pieces));
    return group.after;
  }

  #push(text: string): void {
    if (text !== '') this.#items.push(text);
  }

  #closeUrl(): void {
    const url = this.#url;
    this.#url = undefined;
    if (!url) this.isTorn = true;
    if (!url?.needsCheck) return;
    const pieces = this.#items.splice(url.from) as Array<string | Item>;
    if (isGuardName(url.language)) return void this.#items.push(new Group(url.language, pieces));
    const marked = pieces.map((piece) => (typeof piece === 'string' ? STATIC_PIECE + piece : piece));
    if (url.language === 'urlList') return void this.#items.push(new Group('wholeUrlList', marked));
    const [first, next] = pieces;
    const standsAlone =
      next === undefined || (url.language !== 'srcset' && typeof next === 'string' && /^(?:[?#]|\/[\w.~-])/.test(next));
    const value = typeof first !== 'string' && standsAlone ? this.kinds.asWholeUrl(first, url.language) : undefined;
    if (value) this.#items.push(value, ...pieces.slice(1));
    else this.#items.push(new Group(WHOLE[url.language], marked));
  }
}
