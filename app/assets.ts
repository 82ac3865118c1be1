import { createHash } from 'node:crypto';
import path from 'node:path';
import { Router } from 'express';
import { ASSETS } from './files';

export const ASSET_VERSION = createHash('sha256')
  .update(Buffer.concat([...ASSETS.values()]))
  .digest('hex')
  .slice(0, 12);

export function assetUrl(name: string): string {
  return `/assets/${name}?v=${ASSET_VERSION}`;
}

export const assets = Router();

assets.get('/assets/:name', (req, res, next) => {
  const file = ASSETS.get(req.params.name);
  if (!file) return next();
  res.set('Cache-Control', req.query.v === ASSET_VERSION ? 'public, max-age=31536000, immutable' : 'no-cache');
  res.type(path.extname(req.params.name)).send(file);
});

// htmx swaps the body only, so a page with old assets has to load in full. A POST goes through, or its text would be lost.
assets.use((req, res, next) => {
  const version = req.get('X-Asset-Version');
  if (req.method !== 'GET' || version === undefined || version === ASSET_VERSION) return next();
  res.set({ 'HX-Redirect': req.originalUrl.replace(/^[/\\]+/, '/'), 'Cache-Control': 'no-store' }).end();
});
