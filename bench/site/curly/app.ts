import express, { type Express } from 'express';
import { createCurly, type Helpers } from 'express-curly';
import { SITE } from '../data/site';
import { t } from '../helpers';
import { READY, sourceOf } from '../routes';
import { ArticlePresenter } from './presenters/article';
import { DashboardPresenter } from './presenters/dashboard';
import { FormPresenter } from './presenters/form';
import { LayoutPresenter } from './presenters/layout';
import { CachedListingPresenter, ListingPresenter } from './presenters/listing';
import { ListPresenter, NonLatinPresenter } from './presenters/plain';
import { StreamedPresenter } from './presenters/streamed';
import { CardPresenter, FieldPresenter } from './presenters/ui';

/** The views join their lines with comments, so that they give the peers' pages, which have no white space between tags. */
export function createApp({ cachesListing = false } = {}): Express {
  const app = express();
  createCurly({
    views: sourceOf('curly/views'),
    // The blog, which is type-checked with this, declares helpers of its own.
    helpers: { t } as Partial<Helpers> as Helpers,
    presenters: {
      'layouts/application': LayoutPresenter,
      'ui/card': CardPresenter,
      'ui/field': FieldPresenter,
      listing: cachesListing ? CachedListingPresenter : ListingPresenter,
      article: ArticlePresenter,
      form: FormPresenter,
      dashboard: DashboardPresenter,
      streamed: StreamedPresenter,
      list: ListPresenter,
      'non-latin': NonLatinPresenter,
    },
  }).install(app);
  for (const [page, locals] of Object.entries(READY))
    app.get(`/${page}`, (_req, res) => res.render(page, { ...locals }));
  for (const page of ['streamed', 'unstreamed'])
    app.get(`/${page}`, (_req, res) => res.renderStream(page, { ...READY.listing }));
  return app.get('/dashboard', (_req, res) => res.render('dashboard', { site: SITE }));
}
