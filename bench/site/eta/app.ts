import type { Express } from 'express';
import { day, price, t } from '../helpers';
import { peerApp, sourceOf } from '../routes';

const { Eta } = require('eta') as { Eta: new (options: object) => { render(view: string, data: object): string } };

export function createApp(): Express {
  const eta = new Eta({
    views: sourceOf('eta/views'),
    cache: true,
    autoTrim: false,
    plugins: [{ processTemplate: withoutIndentation }],
  });
  return peerApp((res, page, locals) => res.send(eta.render(page, { day, price, t, ...locals })));
}

/** Pug, Marko and JSX drop the white space between lines as they compile. */
const withoutIndentation = (source: string): string => source.replace(/\n */g, '');
