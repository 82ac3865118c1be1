import { Presenter, compile, type PresenterClass } from 'express-curly';
import { WIDGETS, type PageName } from './pages';

/**
 * A class with one method for each field, each compiled apart as those of an app are. It is the same as writing
 * `class extends Presenter.presents('row') { name() { return this.props.row.name; } }`.
 */
export function presenterOf(
  prop: string,
  fields: string,
  nested: Record<string, PresenterClass> = {},
  more = '',
): PresenterClass {
  const methods = fields
    .split(' ')
    .filter(Boolean)
    .map((field) => `${field}() { return this.props.${prop}.${field}; }`);
  const source = `return class Presenter${++made} extends Base.presents('${prop}') { static nested = nested; ${methods.join(' ')} ${more} }`;
  return new Function('Base', 'nested', source)(ApplicationPresenter, nested) as PresenterClass;
}

let made = 0;

/** As in most apps, all presenters share a base class. */
class ApplicationPresenter extends Presenter {
  locale(): string {
    return 'en';
  }
}

export const rowPresenter = (more?: string): PresenterClass => presenterOf('row', 'id name maker price sold', {}, more);
const posts = (): PresenterClass => presenterOf('page', 'posts', { post: presenterOf('post', 'title body') });

export const PRESENTERS: Record<PageName, () => PresenterClass> = {
  small: () => presenterOf('page', 'title user unread admin'),
  list: () => presenterOf('page', 'title rows', { row: rowPresenter() }),
  nested: () => {
    const post = presenterOf('post', 'title labels', { label: presenterOf('label', 'name') });
    return presenterOf('page', 'groups', { group: presenterOf('group', 'title posts', { post }) });
  },
  escaping: posts,
  'non-latin': posts,
  links: () => presenterOf('page', 'links', { link: presenterOf('link', 'url name slug source') }),
  partials: () => presenterOf('page', 'panels', {}, "setup() { this.contentFor('title', this.props.page.title); }"),
};

export function widgetPresenters(): Record<string, PresenterClass> {
  return Object.fromEntries(WIDGETS.map((name) => [name, presenterOf('panel', 'name count')]));
}

/** Lets the shared code of the engine see many classes and shapes of data, as it does in an app. */
export function warmOtherPresenters(): void {
  for (let n = 0; n < 30; n++) {
    const Page = presenterOf(
      `page${n}`,
      `title${n} items`,
      { item: presenterOf('item', `name${n}`) },
      n % 3 ? '' : 'setup() {}',
    );
    const template = compile(`<h1>{{title${n}}}</h1>{{*items}}<a href="{{name${n}}}">{{name${n}}}</a>{{/items}}`, Page);
    const props = {
      [`page${n}`]: { [`title${n}`]: n % 2 ? 'A & B' : '東京', items: [{ [`name${n}`]: 'a' }, { [`name${n}`]: n }] },
    };
    for (let round = 0; round < 1000; round++) template.renderSync(props);
  }
}
