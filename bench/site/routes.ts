import path from 'node:path';
import express, { type Express, type Response } from 'express';
import { PAGES } from '../pages';
import { ROOT } from '../scratch';
import { ARTICLE } from './data/article';
import { loadDashboard, type DASHBOARD } from './data/dashboard';
import { FORM } from './data/form';
import { LISTING } from './data/listing';
import { SITE, type Site } from './data/site';

export const REALISTIC = ['listing', 'article', 'form', 'dashboard'] as const;
export const PLAIN = ['list', 'non-latin'] as const;

/** The locals of each page that needs no query. */
export const READY = {
  listing: { site: SITE, ...LISTING },
  article: { site: SITE, ...ARTICLE },
  form: { site: SITE, ...FORM },
  list: PAGES.list.data as {
    page: { title: string; rows: Array<{ id: number; name: string; maker: string; price: number; sold: boolean }> };
  },
  'non-latin': PAGES['non-latin'].data as { page: { posts: Array<{ title: string; body: string }> } },
};

export type Locals = typeof READY & { dashboard: typeof DASHBOARD & { site: Site } };

/** Templates are read where they are written, since `tsc` does not copy them. */
export const sourceOf = (folder: string): string => path.join(ROOT, 'bench', 'site', folder);

/** A peer's app. Each request gets locals of its own, as from a real route, and the dashboard's route awaits its queries. */
export function peerApp(
  respond: <Page extends keyof Locals>(res: Response, page: Page, locals: Locals[Page]) => void,
): Express {
  const app = express();
  for (const page of Object.keys(READY) as Array<keyof typeof READY>)
    app.get(`/${page}`, (_req, res) => respond(res, page, { ...READY[page] }));
  return app.get('/dashboard', async (_req, res) =>
    respond(res, 'dashboard', { site: SITE, ...(await loadDashboard()) }),
  );
}
