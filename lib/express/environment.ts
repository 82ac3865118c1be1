import type { Application } from 'express';

/** Either setting is enough, since what is for development must not be served by mistake. */
export function isProduction(app: Application): boolean {
  return process.env.NODE_ENV === 'production' || app.get('env') === 'production';
}
