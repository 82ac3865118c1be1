// All that the blog reads from the disk. In a bundle, `bundle.ts` puts the contents in place of this module.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { CurlyOptions } from 'express-curly';

export const VIEWS: CurlyOptions = {
  views: path.join(__dirname, '..', 'views'),
  presenters: path.join(__dirname, '..', 'presenters'),
};

export const ASSETS = new Map([
  ['blog.css', readFileSync(path.join(__dirname, 'public', 'blog.css'))],
  ['icon.svg', readFileSync(path.join(__dirname, 'public', 'icon.svg'))],
  ['htmx.js', readFileSync(require.resolve('htmx.org/dist/htmx.min.js'))],
]);
