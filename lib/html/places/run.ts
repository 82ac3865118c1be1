import type { EscaperName } from '../escape/escapers';
import { STATIC_PIECE } from '../escape/url';
import { isInOpenUrl, union, type Place } from './place';
import { isUrl, type State } from './state';
import { advance } from './tokenizer';
import type { UrlState } from './url-lexer';

/** A URL whose pieces are written first and then checked together. */
export class WholeUrl<Item> {
  constructor(
    readonly escaper: EscaperName,
    readonly pieces: Array<string | Item>,
  ) {}
}

const WHOLE = { url: 'wholeUrl', imageUrl: 'wholeImageUrl', srcset: 'wholeSrcset' } as const;

type Edge = [offset: number, opened: UrlState['language'] | undefined];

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
 * Follows one run of static text and items (values or blocks) through the HTML. Its one subtlety is URLs: whether
 * a value is safe there can depend on what follows it, so each URL attribute is decided when it closes.
 */
export class Run<Item extends object> {
  readonly items: Array<string | Item | WholeUrl<Item>> = [];
  /** Set when a URL attribute that holds a value was opened or closed by another run. */
  isTorn = false;
  #url: { language: UrlState['language']; from: number; needsCheck: boolean } | undefined;

  /** `withEscaper` gives an item another escaper, unless it may print more than one piece. */
  constructor(
    public place: Place,
    private readonly withEscaper: (item: Item, escaper: EscaperName) => Item | undefined,
  ) {}

  addText(text: string): void {
    const [first, ...others] = this.place;
    const mark = !this.#url && isInOpenUrl(this.place) ? STATIC_PIECE : '';
    const { end, edges } = follow(first, text);
    const states = [end];
    for (const state of others) {
      const own = follow(state, text);
      states.push(own.end);
      if (String(own.edges) !== String(edges)) this.isTorn ||= states.some(({ inner }) => isUrl(inner));
    }
    this.place = union(states);
    let from = 0;
    for (const [offset, opened] of edges) {
      this.#push((from === 0 ? mark : '') + text.slice(from, offset));
      from = offset;
      if (opened) this.#url = { language: opened, from: this.items.length, needsCheck: false };
      else this.#closeUrl();
    }
    this.#push((edges.length === 0 ? mark : '') + text.slice(from));
  }

  addItem(item: Item, after: Place): void {
    if (this.#url && isInOpenUrl(this.place)) this.#url.needsCheck = true;
    this.items.push(item);
    this.place = after;
  }

  /** Whether the run ends inside a URL attribute that it opened, and that could not be checked. */
  get leavesUrlOpen(): boolean {
    return this.#url !== undefined && (this.#url.needsCheck || isInOpenUrl(this.place));
  }

  #push(text: string): void {
    if (text !== '') this.items.push(text);
  }

  #closeUrl(): void {
    const url = this.#url;
    this.#url = undefined;
    if (!url) this.isTorn = true;
    if (!url?.needsCheck) return;
    const pieces = this.items.splice(url.from) as Array<string | Item>;
    const [first, next] = pieces;
    const standsAlone =
      next === undefined || (url.language !== 'srcset' && typeof next === 'string' && /^(?:[?#]|\/[\w.~-])/.test(next));
    const value = typeof first !== 'string' && standsAlone ? this.withEscaper(first, url.language) : undefined;
    if (value) this.items.push(value, ...pieces.slice(1));
    else {
      const marked = pieces.map((piece) => (typeof piece === 'string' ? STATIC_PIECE + piece : piece));
      this.items.push(new WholeUrl(WHOLE[url.language], marked));
    }
  }
}
