import path from 'node:path';
import type { CompletionItem } from 'vscode-languageserver';
import type { Namespace } from '../../compiler/check/bind-names';
import type { LinkedView } from '../../compiler/steps';
import { reachableFrom } from '../../compiler/traverse';
import { Source } from '../../errors/source';
import { nameOfTemplate, syntaxOf } from '../../loading/view-names';
import { parametersOf } from '../../presenter/reflection/call';
import { spellingOf } from '../../presenter/reflection/reference-faults';
import type { Shape } from '../../presenter/reflection/shape';
import { ITEM } from '../../presenter/reserved';
import { usageOf } from '../list';
import { Declarations } from './declarations';
import { memberIn, namesIn, rangeIn, shapesAlong, shapesOf, sourceIn, type OpenView } from './open-view';
import { pairsOf, tagAt, tagsIn, type WrittenTag } from './tags';

const KIND = { method: 2, property: 10, keyword: 14, file: 17, slot: 18 } as const;
/** Stands in for the name that is being typed, so that the binder tells what names mean there. */
const PROBE = 'nameAtTheCursor';
const YIELDED = /\byield(?:\.|\(\s*["'`])([\p{L}\p{N}_-]+)/gu;
const FILLED = /(?:\{\{|data-curly[\w-]*=["'])\s*\$\s*([\p{L}\p{N}_.-]+)|\bcontentFor\(\s*["'`]([^"'`]+)/gu;

/** What may be typed at the cursor. Only the text before it counts, so the rest may be in any state. */
export function completionsAt(open: OpenView, offset: number): CompletionItem[] {
  const { source, syntax } = open.view;
  const tags = tagsIn(source.text.slice(0, offset), syntax);
  const tag = tagAt(tags, offset);
  if (!tag) return [];
  const before = tags.slice(0, tags.indexOf(tag));
  // The ends of a natural template's elements are not followed, so its last component is taken to be open.
  const blocks = syntax === 'natural' ? before.filter(({ sigil }) => sigil === '<') : pairsOf(before).open;
  const [word, items] = new Completion(open, tag, blocks, offset).find();
  const [rest] = /^[\p{L}\p{N}_?-]*/u.exec(source.text.slice(offset, offset + 200))!;
  const range = rangeIn(source, { start: offset - word.length, end: offset + rest.length });
  return [...new Map(items.map((item) => [item.label, item])).values()].map(({ insertText, ...item }, index) => ({
    ...item,
    sortText: String(index).padStart(5, '0'),
    textEdit: { range, newText: insertText ?? item.label },
  }));
}

const itemsOf = (kind: keyof typeof KIND, labels: Iterable<string>): CompletionItem[] =>
  [...labels].map((label) => ({ label, kind: KIND[kind] }));

const matchesIn = (texts: readonly string[], pattern: RegExp): string[] =>
  texts.flatMap((text) => [...text.matchAll(pattern)].map((match) => match[1] ?? match[2]));

/** The start of the word that is being typed, and what it may become. */
type Offer = [word: string, items: CompletionItem[]];

class Completion {
  constructor(
    private readonly open: OpenView,
    private readonly tag: WrittenTag,
    /** Those around the tag, from the outside in. */
    private readonly blocks: readonly WrittenTag[],
    private readonly offset: number,
  ) {}

  find(): Offer {
    const { sigil, head } = this.tag;
    const isInclude = sigil === '>' || sigil === '<';
    if (this.offset > head.end) return this.#afterHead(isInclude);
    if (sigil === '/')
      return [
        head.text,
        itemsOf(
          'keyword',
          this.blocks.slice(-1).map((block) => block.head.text),
        ),
      ];
    if (isInclude) return [head.text, itemsOf('file', this.#viewNames())];
    if (sigil === '$') return [head.text, itemsOf('slot', this.#slots())];
    if (sigil === '%') return ['', []];
    if (head.text.startsWith('yield.'))
      return [head.text.slice('yield.'.length), itemsOf('slot', this.#filledBlocks())];
    const { contexts, word } = this.#split();
    // An identifier is the method's own business.
    if (word.includes('.')) return ['', []];
    const { names, shapes } = this.#scope(contexts);
    const isTest = /[#^]/.test(sigil) && this.open.view.syntax === 'curly';
    return [
      word,
      [...this.#members(shapes, isTest), ...itemsOf('keyword', contexts ? [] : this.#keywords(names, isTest))],
    ];
  }

  #afterHead(isInclude: boolean): Offer {
    const { view } = this.open;
    const typed = view.source.text.slice(this.tag.head.end, this.offset);
    const [, result] = /=@([\p{L}\p{N}_?]*)$/u.exec(typed) ?? [];
    if (result !== undefined) return [result, isInclude ? this.#members(this.#scope('').shapes, false) : []];
    const [, word] = /\s([\p{L}\p{N}_-]*)$/u.exec(typed.replace(/=(["']).*?\1/g, '=x')) ?? [];
    if (word === undefined || /=["']/.test(typed.replace(/=(["']).*?\1/g, '')) || view.syntax === 'mustache')
      return ['', []];
    if (this.tag.sigil === '%') return [word, itemsOf('keyword', ['defer'])];
    if (this.tag.head.text.startsWith('yield.')) return [word, itemsOf('keyword', ['once'])];
    const given = matchesIn([typed], /\s([^\s=]+)=/g);
    const names = (isInclude ? this.#props() : this.#attributes()).filter((name) => !given.includes(name));
    return [word, itemsOf('property', names).map((item) => ({ ...item, insertText: `${item.label}=` }))];
  }

  /** `author:na` has the contexts `author:`, and in Mustache `author.na` has `author.`. */
  #split(): { contexts: string; word: string } {
    const { text } = this.tag.head;
    const cut = text.lastIndexOf(this.open.view.syntax === 'mustache' ? '.' : ':') + 1;
    return { contexts: text.slice(0, cut), word: text.slice(cut) };
  }

  #scope(contexts: string): { names: Namespace | undefined; shapes: readonly Shape[] } {
    const { view } = this.open;
    const isMustache = view.syntax === 'mustache';
    const source = new Source(view.source.file, this.#withProbe(`${isMustache ? '' : contexts}${PROBE}`));
    const names = namesIn(view, source).find(({ expression }) =>
      expression.kind === 'lookup' ? expression.path[0] === PROBE : 'name' in expression && expression.name === PROBE,
    )?.names;
    return { names, shapes: shapesAlong(view, shapesOf(names), isMustache ? contexts.split('.').slice(0, -1) : []) };
  }

  /** A whole template, with a plain tag in place of the one at the cursor. */
  #withProbe(name: string): string {
    const { source, syntax } = this.open.view;
    const before = source.text.slice(0, this.tag.head.start);
    if (syntax !== 'natural') {
      const closing = this.blocks.map(({ head }) => `{{/${head.text}}}`).reverse();
      return `${before.replace(/\{+[^{]*$/, '')}{{${name}}}${closing.join('')}`;
    }
    const quoteAt = Math.max(before.lastIndexOf('"'), before.lastIndexOf("'"));
    // Other directives of the element count too, if its tag is complete.
    const [rest] = /^[^"'<>]*["'](?:[^"'<>]|"[^"]*"|'[^']*')*>/.exec(source.text.slice(this.offset)) ?? [];
    return before.slice(0, quoteAt + 1) + name + (rest?.replace(/^[^"']*/, '') ?? `${before[quoteAt]}>`);
  }

  #members(shapes: readonly Shape[], isTest: boolean): CompletionItem[] {
    const declarations = new Declarations(this.open);
    const members = shapes.flatMap((shape) => [...shape.members.values()].map((member) => ({ shape, member })));
    const items = members.map(({ shape, member }): CompletionItem => {
      const spelling = spellingOf(member.name);
      const comment = declarations.of(member)?.comment;
      return {
        label: isTest ? spelling.replace(/\??$/, '?') : spelling,
        kind: KIND.method,
        detail: `${shape.name}: ${usageOf(member, this.open.view.library.settings.helpers)}`,
        ...(comment && { documentation: { kind: 'markdown', value: comment } }),
      };
    });
    const fitting = items.filter(({ label }) => !/^[*@]$/.test(this.tag.sigil) || !label.endsWith('?'));
    return fitting.filter(({ label }, index) => fitting.findIndex((other) => other.label === label) === index);
  }

  #keywords(names: Namespace | undefined, isTest: boolean): string[] {
    const { syntax } = this.open.view;
    if (isTest) return ['yield?', ...(names?.isInCollection ? ['@first?', '@last?'] : [])];
    if (this.tag.sigil !== '') return [];
    const takesElse = syntax === 'curly' && /[#^*@%]/.test(this.blocks.at(-1)?.sigil ?? '');
    return [...(names?.hasItem ? ['.'] : []), ...(takesElse ? ['else'] : []), 'yield'];
  }

  #attributes(): string[] {
    const { contexts, word } = this.#split();
    const found = memberIn(this.#scope(contexts).shapes, word.replace(/\.[^?]*/, ''));
    const parameters = found && parametersOf(found.member, this.open.view.library.settings.helpers);
    return (parameters ?? []).flatMap((parameter) =>
      parameter.kind === 'attributes' ? [...parameter.names.keys()] : [],
    );
  }

  #props(): string[] {
    return [...(this.#viewOf(this.tag)?.shape?.props.keys() ?? [])].filter((name) => name !== ITEM);
  }

  #viewOf({ head }: WrittenTag): LinkedView | undefined {
    const found = this.open.pages.library.findView(head.text, this.open.view);
    return 'fault' in found ? undefined : found;
  }

  #viewNames(): string[] {
    const { pages, view } = this.open;
    const names = pages.library.allFiles
      .map(({ relative }) => nameOfTemplate(relative).replace(/(^|\/)_(?=[^/]+$)/, '$1'))
      .filter((name) => view.syntax === 'mustache' || !name.startsWith('layouts/'));
    const relative = (name: string): string =>
      path.posix.relative(path.posix.dirname(view.name), name).replace(/^(?!\.\.\/)/, './');
    return this.tag.head.text.startsWith('.') ? names.map(relative) : names;
  }

  /** What the component around the tag yields, and else what any layout does. */
  #slots(): string[] {
    const { library } = this.open.pages;
    const component = this.blocks.findLast(({ sigil }) => sigil === '<');
    const layouts = (): LinkedView[] =>
      library.allFiles.filter(({ relative }) => relative.startsWith('layouts/')).map((found) => library.inFile(found));
    const views = reachableFrom(component ? [this.#viewOf(component) ?? []].flat() : layouts(), ({ analysis }) => [
      ...analysis.parents,
      ...analysis.includes.flatMap(({ view, body }) => (body ? [] : view)),
    ]);
    const texts = [...views].flatMap(({ source, analysis }) => [
      source.text,
      ...analysis.shapes.map(({ code }) => code),
    ]);
    return matchesIn(texts, component && this.open.view.syntax === 'mustache' ? FILLED : YIELDED);
  }

  #filledBlocks(): string[] {
    // In Mustache, the same tag is an override.
    const files = this.open.pages.library.allFiles.filter(({ file }) => syntaxOf(file) !== 'mustache');
    const texts = files.map(({ file }) => sourceIn(this.open, file).text);
    return matchesIn([...texts, this.open.view.shape?.code ?? ''], FILLED).sort();
  }
}
