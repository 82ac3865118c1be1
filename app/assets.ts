import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Router } from 'express';

const FILES = new Map([
  ['blog.css', readFileSync(path.join(__dirname, 'public', 'blog.css'))],
  ['icon.svg', readFileSync(path.join(__dirname, 'public', 'icon.svg'))],
  ['htmx.js', readFileSync(require.resolve('htmx.org/dist/htmx.min.js'))],
]);

export const ASSET_VERSION = createHash('sha256')
  .update(Buffer.concat([...FILES.values()]))
  .digest('hex')
  .slice(0, 12);

export function assetUrl(name: string): string {
  return `/assets/${name}?v=${ASSET_VERSION}`;
}

export const assets = Router();

assets.get('/assets/:name', (req, res, next) => {
  const file = FILES.get(req.params.name);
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
