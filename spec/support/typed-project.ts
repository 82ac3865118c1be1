import { project } from './project';

export const IMPORTS = "import { Presenter, attributes, html, optional, required, type Html } from 'express-curly';\n";

export const tsconfig = (options = {}, rest = {}) =>
  JSON.stringify({
    compilerOptions: { target: 'ES2022', module: 'Node16', strict: true, lib: ['ES2022'], types: ['node'], ...options },
    ...rest,
  });

export const typedProject = (files) =>
  project({ 'package.json': '{}', 'tsconfig.json': tsconfig(), ...files }).link('typescript', '@types');

/** Runs `curly check --types`. `found` has the file and the marked text of each finding. */
export function proofOf(site, ...flags) {
  const { status, stdout, stderr } = site.cli(['check', '--types', '--format', 'json', ...flags]);
  if (!stdout) throw new Error(stderr);
  const diagnostics = JSON.parse(stdout);
  const found = diagnostics.map(({ file, code, excerpt = '' }) => {
    const [line = '', carets = ''] = excerpt.split('\n').slice(-2);
    const marked = line.slice(carets.indexOf('^'), carets.length);
    return `${file.split('/').at(-1)} ${marked}${code === 'wrong-type' ? '' : ` ${code}`}`;
  });
  return { status, diagnostics, found, summary: stderr };
}

/** Right code of every kind that a tag can meet. */
export const RIGHT = {
  'curly.ts': `import { createCurly } from 'express-curly';
import { Money } from './model';
declare module 'express-curly' { interface Helpers { t(key: string): string; version: number } }
export const curly = createCurly({ helpers: { t: (key) => key, version: 1 }, printers: [[Date, String], [Money, String]] });`,
  'model.ts': `export class Money { private cents = 0; }
export class Euro extends Money {}
export enum Kind { A = 'a' }
export interface Post { title: string; tags?: string[]; url(): URL; author: { name: string } | null }
export type Json = string | number | Json[] | { [key: string]: Json };`,
  'views/page.curly': `{{union}}{{over.a}}{{over2}}{{same.x}}{{getter}}{{deep}}{{markup}}{{fails}}{{anything}}{{mystery}}{{nothing}}
{{date}}{{euros}}{{kind}}{{field.a size=2}}{{t.home}}{{version}}{{title}}{{url}}{{heading}}{{printable}}{{snake_name}}
<a href="{{url}}" {{attrs}}></a><a href="/find?{{params}}"></a><input checked="{{done}}">
<script>const a = {{config}}, b = {{json}}, c = {{date}}, d = {{deep}};</script>
{{#done?}}{{/done?}}{{#mystery?}}{{/mystery?}}{{#fails?}}{{/fails?}}{{#maybe?}}{{*maybe}}{{.}}{{/maybe}}{{/maybe?}}
{{*tags}}{{.}}{{#@last?}}.{{/@last?}}{{/tags}}{{*streams}}{{*.}}{{.}}{{/.}}{{/streams}}{{*anything}}{{.}}{{/anything}}
{{*posts}}{{number}}{{> card}}{{/posts}}{{@first}}{{> card post=@.}}{{/first}}{{#first?}}{{> card post=@first}}{{/first?}}
{{@form}}{{label}}{{/form}}{{@book}}{{name}}{{*genres}}{{label}}{{/genres}}{{/book}}`,
  'presenters/page_presenter.ts': `${IMPORTS}import type { Printable } from 'express-curly';
import { Euro, Kind, type Json, type Post } from '../model';
class Row extends Presenter.presents({ post: required<Post>(), postCounter: required<number>() }) { number() { return this.props.postCounter; } }
class Form extends Presenter.presents({ form: required<{ label: string }>() }) { label() { return this.props.form.label; } }
export default class Page<T extends string> extends Presenter.presents({
  post: required<Post>(), heading: required<string>(), book: required<{ name: string; genres: Promise<{ label: string }[]> }>(),
}).shows('heading', { book: ['name', { genres: ['label'] }] }) {
  static nested = { post: Row, form: Form };
  static delegates = { post: ['title', 'url', 'tags', 'author'] };
  static exposesHelpers = ['t', 'version'];
  union(): string | number | bigint | boolean | null | undefined { return 1; }
  over(key: 'a'): string; over(key: string): object; over(key: string): unknown { return key; }
  over2(): string; over2(key: string): object; over2(key = ''): unknown { return key; }
  same<V>(value: V): V { return value; }
  get getter(): T { return '' as T; }
  deep(): Promise<Array<Promise<string[]>>> { return null as never; }
  markup(): Html { return html\`<b></b>\`; }
  fails(): never { throw new Error(); }
  anything(): any {} mystery(): unknown { return 1; } nothing(): void {}
  date() { return new Date(); } euros() { return [new Euro()]; } kind() { return Kind.A; }
  field(name: string, { size }: { size: string }) { return name + size; }
  printable(): Printable { return 1; } snakeName() { return ''; }
  attrs() { return this.done() && attributes({}); } params() { return new URLSearchParams(); } done() { return true as boolean; }
  config() { return { at: new Date(), list: [{ a: 1 }], post: this.props.post }; } json(): Json { return 1; }
  maybe(): string[] | false { return false; }
  async *streams() { yield new Set([1]); }
  async posts(): Promise<ReadonlyArray<Promise<Post>> | null> { return null; }
  async first(): Promise<Post | undefined> { return undefined; }
  form(block: (form: { label: string }) => Html) { return block({ label: '' }); }
}`,
  'views/card.curly': '{{title}}',
  'presenters/card_presenter.ts': `${IMPORTS}import type { Post } from '../model';
export class Card extends Presenter.presents({ post: required<Post>() }) { title() { return this.props.post.title; } }`,
};

/** Of `RIGHT`, all is proved but the tags of `anything` and `mystery`. */
export const ONLY_UNTYPED =
  /^Proved the types of \d\d tags\.\nLeft 5 tags unproved, because the type is `any`.*\n.*\n$/;

/** A wrong type for each kind of need. `MISTAKES` is what must be found. */
export const WRONG = {
  'views/page.curly': `{{due}}{{author}}{{title}}{{later}}{{fine}}
{{*count}}{{/count}}{{*name}}{{/name}}{{#can?}}{{/can?}}
<p {{name}}></p><script>let a = {{index}}, b = {{config}};</script>
{{*days}}{{.}}{{/days}}{{*rows}}{{text}}{{/rows}}{{*rows}}{{> row}}{{/rows}}{{> row row=@count}}
{{@book}}{{*genres}}{{since}}{{/genres}}{{/book}}`,
  'presenters/page_presenter.ts': `${IMPORTS}
class Row extends Presenter.presents({ row: required<string>(), rowCounter: required<string>() }) { text() { return [this.props]; } }
export default class Page extends Presenter.presents({
  post: required<{ heading: string }>(), book: required<{ genres: { since: Date }[] }>(),
}).shows({ book: [{ genres: ['since'] }] }) {
  static nested: Record<string, new (props: any) => Presenter> = { row: Row };
  static delegates = { post: ['title', 'summary'] };
  due() { return new Date(); } author() { return { name: '' }; } async later(): Promise<string | Date[]> { return ''; }
  fine() { const unrelated: number = 'an error of the project'; return unrelated; }
  count() { return 1; } name() { return ''; } can() { return () => true; }
  index() { return new Map<string, number>(); } config() { return { user: Promise.resolve(1) }; }
  days() { return [new Date()]; } rows() { return [1]; }
}`,
  'views/row.curly': '{{row}}',
  'presenters/row_presenter.ts': `${IMPORTS}export default Presenter.presents({ row: required<string>() }).shows('row');`,
};

export const MISTAKES = [
  "page_presenter.ts 'summary'",
  ...'due author title later count name can? name index config . rows rows text rows rows rows row=@count since'
    .split(' ')
    .map((tag) => `page.curly ${tag}`),
];
