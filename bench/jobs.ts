import { compile } from 'express-curly';
import { CURLY } from './engines/curly';
import type { Engine } from './engines/engine';
import { spell } from './markup';
import { LIST, PAGES, listOf, type PageName } from './pages';
import { presenterOf, rowPresenter } from './presenters';

export type Job = () => string | Promise<string>;

/** What a worker can be asked to time: a page, or one of these. */
const VARIANTS: Record<string, (engine: Engine) => Job> = {
  /** A new source each time, or V8 and the engines would answer from their caches. Some compile on the first render. */
  compile(engine) {
    let count = 0;
    const data = listOf(1);
    return () => engine.prepare({ markup: [...LIST, String(count++)], data }, 'list')(data);
  },
  cached: () => listWith('cacheKey() { return [this.props.page.title, 100]; }', ''),
  cachedRows: () => listWith('', 'cacheKey() { return this.props.row.id; }'),
  async: () => listWith('', 'async name() { return this.props.row.name; }', true),
};

function listWith(pageMembers: string, rowMembers: string, isAsync = false): Job {
  const template = compile(
    spell(LIST, CURLY),
    presenterOf('page', 'title rows', { row: rowPresenter(rowMembers) }, pageMembers),
  );
  const { data } = PAGES.list;
  return isAsync ? () => template.render(data) : () => template.renderSync(data);
}

export function jobFor(engine: Engine, name: string): Job {
  if (Object.hasOwn(VARIANTS, name)) return VARIANTS[name](engine);
  const page = PAGES[name as PageName];
  const render = engine.prepare(page, name as PageName);
  const { data } = page;
  return () => render(data);
}
