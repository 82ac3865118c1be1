import { IMPLIED_ENDS, OPTIONAL_END } from './elements';
import { RAW_TEXT_ELEMENTS, VOID_ELEMENTS } from './places/policy';

const names = (list: string): ReadonlySet<string> => new Set(list.split(' '));

/** A comment, a tag with its slash and its name, or a declaration. Each may be cut off by the end. */
const TOKEN =
  /<!--(?:-?>|[^]*?(?:--!?>|$))|<(\/?)([a-z][^\t\n\f\r />]*)[^=>]*(?:=[\t\n\f\r ]*(?:"[^"]*"|'[^']*')?[^=>]*)*(?:>|$)|<[!?/][^>]*>/gi;

const OF_HEAD = names('html head base link meta noscript script style template title');
const ANYWHERE = 'script style template';
const ROWS = names(`tr ${ANYWHERE}`);
/** A browser moves anything else out of the table. */
const CHILDREN = new Map([
  ['tr', names(`td th ${ANYWHERE}`)],
  ...['thead', 'tbody', 'tfoot'].map((name) => [name, ROWS] as const),
]);
const OF_TABLE = names('caption col colgroup thead tbody tfoot tr td th');
const NOT_IN_ITSELF = names('a button form nobr');
/** A browser opens these again where another tag has ended them. */
const FORMATTING = names('a b big code em font i nobr s small strike strong tt u');
const HEADINGS = names('h1 h2 h3 h4 h5 h6');
const ENDS_BY_START = new Map(
  IMPLIED_ENDS.flatMap(({ starts }) => [...starts]).map((name) => [
    name,
    IMPLIED_ENDS.filter(({ starts }) => starts.has(name)),
  ]),
);
/** What stands in these is no part of the page's HTML, or is read by rules of its own. */
const APART = names('head noscript select template');

/**
 * Follows which elements are open in markup, to tell where a browser would build the same tree from a chunk that comes
 * later as from one in place. It knows the usual rules only, and gives up where markup leans on the others. A whole
 * parser would take several times as long as the render.
 */
export class Nesting {
  private open: string[] = [];
  /** In a trial: how many elements were open before it. */
  private floor = 0;
  private fault: string | undefined = undefined;
  /** The element after whose tags nothing can be told. */
  private lostAt: string | undefined = undefined;
  /** A browser drops a line break here, unless a marker stands before it. */
  private dropsLineBreak = false;
  hasBody: boolean;

  /** `isPart` says that the markup may stand inside elements of which nothing is known. */
  constructor(private readonly isPart = false) {
    this.hasBody = isPart;
  }

  /** The element that keeps markers, and a script, from standing here. */
  get obstacle(): string | undefined {
    const parent = this.open.at(-1) ?? '';
    if (/^(?:table|colgroup|foreignobject)$/.test(parent) || RAW_TEXT_ELEMENTS.has(parent)) return parent;
    const passing = this.lostAt ?? (this.dropsLineBreak ? parent : undefined);
    return this.foreignRoot ?? this.open.find((name) => APART.has(name)) ?? (this.isPart ? undefined : passing);
  }

  /** What keeps this markup from standing here as a whole that can be taken out again. */
  faultIn(markup: string): string | undefined {
    const trial = new Nesting(this.isPart);
    [trial.open, trial.floor, trial.hasBody] = [[...this.open], this.open.length, this.hasBody];
    if (!this.hasBody && OF_HEAD.has(/^\s*<(\w+)/.exec(markup)?.[1].toLowerCase() ?? '')) return 'belongs to the head';
    trial.read(markup).cut(trial.floor, true);
    return trial.fault;
  }

  read(markup: string): this {
    let from = 0;
    for (let token; (token = ((TOKEN.lastIndex = from), TOKEN.exec(markup)));) {
      if (token.index > from) this.text(markup, from, token.index);
      from = TOKEN.lastIndex;
      this.dropsLineBreak = false;
      const name = token[2]?.toLowerCase();
      if (name === undefined) continue;
      if (token[1] !== '') this.end(name);
      else if (this.start(name, markup[from - 2] === '/')) from = endOfRawText(markup, name, from);
    }
    if (from < markup.length) this.text(markup, from, markup.length);
    return this;
  }

  private get foreignRoot(): string | undefined {
    const root = this.open.findLast((name) => name === 'svg' || name === 'math' || name === 'foreignobject');
    return root === 'foreignobject' ? undefined : root;
  }

  /** Whether the parent's rules are those of a table that was open before the trial. */
  private get isInOuterTable(): boolean {
    return this.open.lastIndexOf('table') < this.floor && this.open.lastIndexOf('template') < this.floor;
  }

  /** In a table, and in none of its cells. */
  private get isOutsideCells(): boolean {
    const nearest = this.open.findLast((name) => name === 'table' || OF_TABLE.has(name));
    return nearest === 'table' || CHILDREN.has(nearest ?? '');
  }

  private text(markup: string, from: number, to: number): void {
    this.dropsLineBreak = false;
    const parent = this.open.at(-1) ?? '';
    if ((this.hasBody && !CHILDREN.has(parent)) || !/[^\t\n\f\r ]/.test(markup.slice(from, to))) return;
    if (CHILDREN.has(parent) && this.isInOuterTable) this.fault ??= `has text where <${parent}> cannot hold any`;
    this.startBody();
  }

  /** Gives whether raw text follows. */
  private start(name: string, isSelfClosed: boolean): boolean {
    const { open } = this;
    if (this.foreignRoot) return (isSelfClosed || open.push(name), false);
    if (!this.hasBody && !OF_HEAD.has(name)) this.startBody();
    for (const { ends, shields } of ENDS_BY_START.get(name) ?? []) {
      const index = open.findLastIndex((one) => ends.has(one) || shields.has(one));
      if (index < 0 || !ends.has(open[index])) continue;
      if (index < this.floor) this.misplace(name, open[index]);
      this.cut(index);
    }
    const parent = open.at(-1) ?? (this.isPart ? undefined : 'body');
    const isNested = NOT_IN_ITSELF.has(name) ? open.includes(name) : HEADINGS.has(name) && HEADINGS.has(parent ?? '');
    if (isNested) this.misplace(name, (this.lostAt = NOT_IN_ITSELF.has(name) ? name : parent!));
    // A browser ends it at once.
    if (name === 'form' && this.isOutsideCells) this.misplace((this.lostAt = name), 'table');
    const fits = parent === undefined || (CHILDREN.get(parent)?.has(name) ?? !OF_TABLE.has(name));
    if (!fits && this.isInOuterTable) this.misplace(name, parent);
    if (OF_TABLE.has(name) && !this.isPart && !open.includes('table') && !open.includes('template')) return false;
    if (parent === 'table' && /^t[rdh]$/.test(name)) open.push('tbody');
    if (/^t[dh]$/.test(name) && CHILDREN.get(open.at(-1)!) === ROWS) open.push('tr');
    if (!VOID_ELEMENTS.has(name) && !(isSelfClosed && /^(?:svg|math)$/.test(name))) open.push(name);
    this.dropsLineBreak = name === 'pre' || name === 'listing';
    return RAW_TEXT_ELEMENTS.has(name);
  }

  private end(name: string): void {
    const index = this.open.lastIndexOf(name);
    if (index < this.floor) this.fault ??= `has a </${name}> whose element it did not open`;
    if (name === 'body' || name === 'html') this.lostAt = name;
    if (index < 0) return;
    this.cut(index + 1);
    this.open.pop();
  }

  private startBody(): void {
    if (this.hasBody || this.open.some((name) => name === 'template' || name === 'noscript')) return;
    this.hasBody = true;
    this.open.length = this.floor = 0;
  }

  /** Ends the elements from this index on, without their own end tags. */
  private cut(index: number, needsAllEnds = false): void {
    while (this.open.length > index) {
      const name = this.open.pop()!;
      if (needsAllEnds || !OPTIONAL_END.has(name)) this.fault ??= `leaves a <${name}> open`;
      if (FORMATTING.has(name)) this.lostAt = name;
    }
  }

  private misplace(name: string, around: string): void {
    this.fault ??= `has a <${name}>, which cannot stand in <${around}>`;
  }
}

function endOfRawText(markup: string, name: string, from: number): number {
  const end = Object.assign(new RegExp(`</${name}[\\t\\n\\f\\r />]`, 'gi'), { lastIndex: from });
  return end.exec(markup)?.index ?? markup.length;
}
