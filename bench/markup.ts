/** One description of a page, from which each engine's template is spelled. `owner.name` is a field of the data. */
export type Markup = string | Value | Element | Loop | Condition | Partial;

export interface Value {
  readonly kind: 'value';
  readonly owner: string;
  readonly name: string;
}

export interface Element {
  readonly kind: 'element';
  readonly tag: string;
  readonly attributes: Readonly<Record<string, ReadonlyArray<string | Value>>>;
  readonly body: readonly Markup[];
}

export interface Loop {
  readonly kind: 'loop';
  readonly list: Value;
  readonly item: string;
  readonly body: readonly Markup[];
}

export interface Condition {
  readonly kind: 'condition';
  readonly test: Value;
  readonly body: readonly Markup[];
}

export interface Partial {
  readonly kind: 'partial';
  readonly name: string;
  /** The variable that it needs. */
  readonly uses: string;
}

export function value(path: string): Value {
  const [owner, name] = path.split('.');
  return { kind: 'value', owner, name };
}

export function element(tag: string, attributes: Element['attributes'], ...body: Markup[]): Element {
  return { kind: 'element', tag, attributes, body };
}

export function each(path: string, item: string, ...body: Markup[]): Loop {
  return { kind: 'loop', list: value(path), item, body };
}

export function when(path: string, ...body: Markup[]): Condition {
  return { kind: 'condition', test: value(path), body };
}

/** How an engine whose templates are HTML with tags spells each of them. */
export interface Spelling {
  value(value: Value): string;
  loop(loop: Loop, body: string): string;
  condition(test: Value, body: string): string;
  partial(partial: Partial): string;
}

export function spell(nodes: readonly Markup[], spelling: Spelling): string {
  return nodes.map((node) => spellNode(node, spelling)).join('');
}

function spellNode(node: Markup, spelling: Spelling): string {
  if (typeof node === 'string') return node;
  if (node.kind === 'value') return spelling.value(node);
  if (node.kind === 'partial') return spelling.partial(node);
  const body = spell(node.body, spelling);
  if (node.kind === 'loop') return spelling.loop(node, body);
  if (node.kind === 'condition') return spelling.condition(node.test, body);
  const attributes = Object.entries(node.attributes).map(([name, pieces]) => ` ${name}="${spell(pieces, spelling)}"`);
  return `<${node.tag}${attributes.join('')}>${body}</${node.tag}>`;
}
