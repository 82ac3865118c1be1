import { Presenter, compile, type PresenterClass } from 'express-curly';
import { CURLY } from './engines/curly';
import type { Engine } from './engines/engine';
import { spell } from './markup';
import { LIST, PAGES, type PageName } from './pages';
import { presenterOf, rowPresenter } from './presenters';

import { sizedJob } from './sized';

export type Job = () => string | Promise<string>;

/** What a worker can be asked to time: a page, work of some size such as `rows:1000`, or one of these. */
const VARIANTS: Record<string, () => Job> = {
  cached: () => listWith('cacheKey() { return [this.props.page.title, 100]; }', ''),
  /** No render at all: what it costs to turn the finished page into a Buffer. */
  finished() {
    const text = listWith('', '')();
    return () => text;
  },
  written: () => listOn(WrittenList),
  shown: () => listOn(Presenter.shows('title', { rows: ['id', 'name', 'maker', 'price', 'sold'] })),
  cachedRows: () => listWith('', 'cacheKey() { return this.props.row.id; }'),
  async: () => listWith('', 'async name() { return this.props.row.name; }', true),
};

class WrittenList extends Presenter.presents('title', 'rows') {
  static override nested = { row: rowPresenter() };

  title(): unknown {
    return this.props.title;
  }

  rows(): unknown {
    return this.props.rows;
  }
}

function listOn(Page: PresenterClass): Job {
  const template = compile(spell(LIST, CURLY), Page);
  const { page } = PAGES.list.data;
  return () => template.renderSync(page);
}

function listWith(pageMembers: string, rowMembers: string, isAsync = false): Job {
  const template = compile(
    spell(LIST, CURLY),
    presenterOf('page', 'title rows', { row: rowPresenter(rowMembers) }, pageMembers),
  );
  const { data } = PAGES.list;
  return isAsync ? () => template.render(data) : () => template.renderSync(data);
}

export function jobFor(engine: Engine, name: string): Job {
  if (Object.hasOwn(VARIANTS, name)) return VARIANTS[name]();
  const [work, size] = name.split(':');
  if (size) return sizedJob(engine, work, Number(size));
  const page = PAGES[name as PageName];
  const render = engine.prepare(page, name as PageName);
  const { data } = page;
  return () => render(data);
}
