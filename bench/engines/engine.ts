import { spell, type Spelling } from '../markup';
import { LAYOUT, type Page, type PageName } from '../pages';

export type Render = (data: Page['data']) => string | Promise<string>;

export interface Engine {
  /** Does all that the engine can do before a request. */
  prepare(page: Page, name: PageName): Render;
}

export function partialsOf({ partials = {} }: Page, spelling: Spelling): Record<string, string> {
  return Object.fromEntries(Object.entries(partials).map(([name, markup]) => [name, spell(markup, spelling)]));
}

export function layoutWith(title: string, body: string): string {
  return LAYOUT.before + title + LAYOUT.between + body + LAYOUT.after;
}

/** The Express adapters of most engines render the view, and hand its text to the layout. */
export function inLayout(page: Page, view: (data: object) => string, layout: (data: object) => string): Render {
  return page.hasLayout ? (data) => layout({ page: data.page, body: view(data) }) : view;
}
