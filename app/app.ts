import express, { type ErrorRequestHandler, type Express } from 'express';
import type { Post } from '../model/posts';
import { seedPosts } from '../model/seed';
import ErrorPresenter from '../presenters/errors/show_presenter';
import { assets } from './assets';
import { csrfToken } from './csrf';
import { curly } from './curly';
import { playgroundRoutes } from './routes/playground';
import { postRoutes } from './routes/posts';

export function createApp(posts: Post[] = seedPosts()): Express {
  const app = express();
  app.disable('x-powered-by');
  curly.install(app);
  app.use(curly.liveReload(), assets, csrfToken, express.urlencoded({ extended: false }));
  app.use(postRoutes(posts), playgroundRoutes(posts));
  app.use((_req, res) => res.status(404).present(ErrorPresenter, { status: 404 }));
  app.use(curly.errorPage(), showFailure);
  return app;
}

const showFailure: ErrorRequestHandler = (error: Error & { status?: number }, _req, res, next) => {
  if (res.headersSent) return next(error);
  const status = error.status ?? 500;
  if (status >= 500) console.error(error);
  res.status(status).present(ErrorPresenter, { status });
};
