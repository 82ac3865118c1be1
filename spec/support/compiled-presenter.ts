import { outputOf } from './project';

/** A presenter with all that a compiler may rewrite. `wrap` and `getter` are the decorators to put on its methods. */
export const presenterWith = ({ head = '', wrap = '', getter = '' } = {}) => `
import { Presenter } from 'express-curly';
${head}
const MARK = 'one';
export default class Page extends Presenter {
  static nested = { box: class extends Presenter.presents('box') {} };
  ${wrap} excerpt({ maxLength = '100' }: any) { return maxLength; }
  ${wrap} box(block: any) { return block('inside'); }
  ${wrap} async slow(name: string, { maxLength = '1' }: any) { await null; return name + maxLength; }
  ${getter} isAdmin() { return false; }
  ${getter} greet(name: string, { endMark = '.' }: any) { return name + endMark; }
  field(name: string, { maxSize = 'm', ...rest }: any) { return name + maxSize + Object.keys(rest).join(); }
  only({ ...rest }: any) { return Object.keys(rest).join(); }
  spare({ maxSize = 'm', ...rest }: any = {}) { return maxSize + Object.keys(rest).join(); }
  async loose(name = 'none', { maxSize = 's' } = {}) { await null; return name + maxSize; }
  first() { return this.#fill('A', 20); }
  second() { return this.#fill('B', 0); }
  async #fill(text: string, ms: number) {
    await new Promise((done) => setTimeout(done, ms));
    this.contentFor('order', text);
  }
  #word() { return 'old'; }
  word() { return this.#word() + MARK; }
  cacheKey() { return this.context.locals.key; }
}`;

const TEMPLATE = [
  '{{excerpt max_length=20}} {{excerpt}} {{@box}}{{.}}{{/box}} {{slow.a max_length=2}}',
  '{{#admin?}}admin{{/admin?}}{{^admin?}}guest{{/admin?}} {{greet.you end_mark="!"}}',
  '{{field.a max_size=l id=1}} {{field.b}} {{only x=1}} {{spare}} {{spare max_size=l y=1}} {{loose}} {{loose.a max_size=l}}',
  '{{first}}{{$order}}-{{/order}}{{second}}{{word}}',
].join(' ');

export const PAGE = '20 100 inside a2 guest you! alid bm x m ly nones al oldone|A-B';

/** Renders the compiled presenter in a process of its own. Gives the page, and the keys that were stored. */
export function renderCompiled(site, code, folder = 'app') {
  site.write({
    [`${folder}/presenters/page.js`]: code,
    [`${folder}/views/page.curly`]: TEMPLATE,
    [`${folder}/views/layouts/application.curly`]: '{{yield}}|{{yield.order}}',
    [`${folder}/main.js`]: `const cache = new Map();
      const curly = require('express-curly').createCurly({ cache });
      curly.render('page').then(async (page) => {
        await curly.render('page', { key: 1 });
        await new Promise(setImmediate);
        console.log(JSON.stringify({ page, keys: [...cache.keys()] }));
      });`,
  });
  return JSON.parse(outputOf(site.node(['main.js'], { cwd: site.at(folder) })));
}

/** Decorators that wrap a method, and that make a getter of it, in the legacy form. */
export const LEGACY = {
  head: `const traced: any = (_: any, __: any, { value }: any) => ({ value(...args: any[]) { return value.apply(this, args); } });
    const bound: any = (_: any, __: any, { value }: any) => ({ get() { return value.bind(this); } });`,
  wrap: '@traced',
  getter: '@bound',
};

export const STANDARD = {
  head: `const traced: any = (method: any) => function (this: any, ...args: any[]) { return method.apply(this, args); };
    const bound: any = (_: any, { name, addInitializer }: any) => {
      addInitializer(function (this: any) { this[name] = this[name].bind(this); });
    };`,
  wrap: '@traced',
  getter: '@bound',
};
