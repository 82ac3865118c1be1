import type { Express } from 'express';
import { day, price, t } from '../helpers';
import { peerApp, sourceOf } from '../routes';

export function createApp(): Express {
  const app = peerApp((res, page, locals) => res.render(page, locals));
  Object.assign(app.locals, { day, price, t });
  return app.set('views', sourceOf('pug/views')).set('view engine', 'pug').enable('view cache');
}
