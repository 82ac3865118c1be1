import type { Express } from 'express';
import { peerApp, type Locals } from '../routes';
import { Article } from './views/article';
import { Dashboard } from './views/dashboard';
import { Form } from './views/form';
import { List } from './views/list';
import { Listing } from './views/listing';
import { NonLatin } from './views/non-latin';

const VIEWS: { [Page in keyof Locals]: (locals: Locals[Page]) => JSX.Element } = {
  listing: Listing,
  article: Article,
  form: Form,
  dashboard: Dashboard,
  list: List,
  'non-latin': NonLatin,
};

export const createApp = (): Express => peerApp((res, page, locals) => res.send(VIEWS[page](locals)));
