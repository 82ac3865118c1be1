import '@marko/compiler/register';
import type { Express } from 'express';
import { day, price, t } from '../helpers';
import { PLAIN, REALISTIC, peerApp, sourceOf } from '../routes';

interface Template {
  render(input: object): { toString(): string };
}

/** Pages are sent whole and not piped, so that they get an ETag as the others do. */
export function createApp(): Express {
  const templates = Object.fromEntries(
    [...REALISTIC, ...PLAIN].map((page) => [page, require(sourceOf(`marko/pages/${page}.marko`)).default as Template]),
  );
  return peerApp((res, page, locals) =>
    res.send(templates[page].render({ $global: { day, price, t }, ...locals }).toString()),
  );
}
