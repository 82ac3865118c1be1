import { quote, type Report } from '../errors/diagnostic';
import type { Span } from '../errors/source';
import { BOOLEAN_ATTRIBUTES, VOID_ELEMENTS } from '../html/places/policy';
import { DIRECTIVE, findMarkedElements, type MarkedElement, type WrittenAttribute } from './natural-elements';
import { TagReader, reportNesting, withinContexts } from './tag';
import type { TagCount } from './tag-count';
import type { Expression, Node } from './tree';

/** From the outside in: a condition guards the whole loop, and `with` applies to each item. */
const WRAPPERS = ['if', 'unless', 'each', 'with'] as const;
const ELEMENT_DIRECTIVES: readonly string[] = ['', 'replace', 'sample', ...WRAPPERS];

/** Parses a natural template: plain HTML whose `data-curly` attributes say what is dynamic. */
export function parseNatural(report: Report, nesting: number, tags: TagCount): Node[] {
  return new NaturalParser(report, nesting, tags).parse();
}

const directiveOf = ({ name }: WrittenAttribute): string | undefined =>
  DIRECTIVE.test(name) ? name.replace(DIRECTIVE, '') : undefined;

function endsInBareValue(tag: string): boolean {
  return tag.slice(Math.max(tag.lastIndexOf('"'), tag.lastIndexOf("'")) + 1, -1).includes('=');
}

class NaturalParser {
  readonly #elements: MarkedElement[];
  #next = 0;

  constructor(
    private readonly report: Report,
    private readonly nesting: number,
    private readonly tags: TagCount,
  ) {
    this.#elements = findMarkedElements(report, tags);
  }

  parse(): Node[] {
    return this.#convert({ start: 0, end: this.report.source.text.length }, 0);
  }

  #convert({ start, end }: Span, depth: number): Node[] {
    const nodes: Node[][] = [];
    let position = start;
    while (this.#next < this.#elements.length && this.#elements[this.#next].start < end) {
      const element = this.#elements[this.#next++];
      // It lies in sample content that has been replaced or dropped.
      if (element.start < position) continue;
      if (element.end > end) {
        const span = { start: element.start, end: element.content.start };
        this.report.add(
          span,
          'syntax',
          `This <${element.name}> ends outside the element that holds it.`,
          'Close elements in the order that they were opened.',
        );
        continue;
      }
      nodes.push(this.#text(position, element.start), this.#element(element, depth));
      position = element.end;
    }
    return [...nodes, this.#text(position, end)].flat();
  }

  #text(start: number, end: number, text = this.report.source.text.slice(start, end)): Node[] {
    return text === '' ? [] : [{ kind: 'text', text, span: { start, end } }];
  }

  #element(element: MarkedElement, depth: number): Node[] {
    const directives = new Map(element.attributes.map((attribute) => [directiveOf(attribute), attribute]));
    if (directives.has('sample')) return [];
    const wrappers = WRAPPERS.filter((name) => directives.has(name));
    const levels = wrappers.reduce((sum, name) => sum + directives.get(name)!.value.split(':').length, 0);
    const inner = depth + Math.max(1, levels);
    if (inner > this.nesting) {
      reportNesting(this.report, element, this.nesting);
      return [];
    }
    const replacement = directives.get('replace');
    const body = replacement
      ? this.#printed(replacement, element, inner)
      : [
          ...this.#startTag(element, inner),
          ...this.#content(element, directives.get(''), inner),
          ...this.#text(element.content.end, element.end),
        ];
    return wrappers.reduceRight((nodes, name) => this.#wrap(name, directives.get(name)!, nodes, depth), body);
  }

  #content(element: MarkedElement, directive: WrittenAttribute | undefined, depth: number): Node[] {
    if (!directive) return this.#convert(element.content, depth);
    if (VOID_ELEMENTS.has(element.name) || (element.isSelfClosed && element.content.start === element.end)) {
      const hint = 'Set an attribute, as in data-curly-value="name", or use data-curly-replace.';
      this.report.add(directive.span, 'syntax', `<${element.name}> has no content to replace.`, hint);
    }
    return this.#printed(directive, element, depth);
  }

  /** The start tag without its directives, and with each set attribute where its sample stood. */
  #startTag({ start, content, attributes }: MarkedElement, depth: number): Node[] {
    const { text } = this.report.source;
    const setters = new Map<string | undefined, WrittenAttribute>();
    for (const attribute of attributes) {
      const target = directiveOf(attribute);
      if (target !== undefined && !ELEMENT_DIRECTIVES.includes(target)) setters.set(target, attribute);
    }
    const written = new Set(attributes.map(({ name }) => name));
    const nodes: Node[][] = [];
    let position = start;
    for (const attribute of attributes) {
      const target = directiveOf(attribute);
      const setter =
        target === undefined ? setters.get(attribute.name) : written.has(target) ? undefined : setters.get(target);
      if (target === undefined && !setter) continue;
      const gapStart = position + text.slice(position, attribute.span.start).trimEnd().length;
      nodes.push(this.#text(position, gapStart));
      if (setter) nodes.push(this.#setter(setter, text.slice(gapStart, attribute.span.start) || ' ', depth));
      position = attribute.span.end;
      // Without the closing quote that went, the next attribute or a slash would join what precedes it.
      if (
        !/[\s>]/.test(text[position]) &&
        !(text.startsWith('/>', position) && !endsInBareValue(text.slice(start, gapStart)))
      ) {
        nodes.push(this.#text(position, position, ' '));
      }
    }
    return [...nodes, this.#text(position, content.start)].flat();
  }

  #setter(setter: WrittenAttribute, gap: string, depth: number): Node[] {
    const target = directiveOf(setter)!;
    const { span } = setter;
    const name = this.report.source.text.substr(span.start + 'data-curly-'.length, target.length);
    return this.#spelled(setter, depth, (value) => {
      if (BOOLEAN_ATTRIBUTES.has(target) || target === 'hidden') {
        return {
          kind: 'conditional',
          test: value,
          isInverted: false,
          body: this.#text(span.start, span.end, gap + name),
          span,
        };
      }
      const print: Node = { kind: 'print', value: { kind: 'item', span: value.span }, span: value.span };
      const body = [
        ...this.#text(span.start, span.end, `${gap}${name}="`),
        print,
        ...this.#text(span.start, span.end, '"'),
      ];
      return { kind: 'optional', value, body, span: value.span };
    });
  }

  /** A value, a partial, or a component whose body is the element's content. */
  #printed(directive: WrittenAttribute, element: MarkedElement, depth: number): Node[] {
    const [prefix, sigil] = /^\s*([><$%]?)/.exec(directive.value)!;
    if (sigil === '') return this.#spelled(directive, depth, (value) => ({ kind: 'print', value, span: value.span }));
    const tag = this.#reader(directive, prefix.length);
    const isDeferred = sigil === '%' && tag.rest === 'defer';
    const attributes = isDeferred ? [] : tag.attributes(true);
    if (tag.head === '')
      this.report.add(directive.span, 'syntax', `A name must follow ${quote(sigil)}.`, `Write "${sigil} name".`);
    if (!attributes || tag.head === '') return [];
    const span = tag.headSpan;
    if (sigil === '>') return [{ kind: 'include', view: tag.head, attributes, span }];
    const body = this.#convert(element.content, depth);
    if (sigil === '<') return [{ kind: 'include', view: tag.head, attributes, body, span }];
    return [{ kind: sigil === '$' ? 'fill' : 'fragment', name: tag.head, isDeferred, body, span }];
  }

  #wrap(name: (typeof WRAPPERS)[number], directive: WrittenAttribute, body: Node[], depth: number): Node[] {
    return this.#spelled(directive, depth, (value, seesOuter) => {
      if (name === 'each' || name === 'with') {
        return { kind: name === 'each' ? 'collection' : 'context', value, seesOuter, body, span: value.span };
      }
      const test = 'isPredicate' in value ? { ...value, isPredicate: true } : value;
      return { kind: 'conditional', test, isInverted: name === 'unless', body, span: value.span };
    });
  }

  #spelled(
    directive: WrittenAttribute,
    depth: number,
    build: (value: Expression, isShorthand: boolean) => Node,
  ): Node[] {
    const spelling = this.#reader(directive, 0).spelling();
    if (!spelling) return [];
    if (depth + spelling.contexts.length <= this.nesting) {
      return [withinContexts(spelling.contexts, build(spelling.value, spelling.contexts.length > 0))];
    }
    reportNesting(this.report, directive.span, this.nesting);
    return [];
  }

  #reader({ name, value, span }: WrittenAttribute, skip: number): TagReader {
    const written = this.report.source.text.slice(span.start + name.length, span.end);
    const start = span.start + name.length + (/^\s*=\s*["']?/.exec(written)?.[0].length ?? 0);
    return new TagReader(value.slice(skip), start + skip, this.report, this.tags);
  }
}
