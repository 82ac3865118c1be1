import type { Response } from 'express';
import { PageStream } from '../engine/page-stream';
import type { PageText } from '../html/flatten';
import { Utf8 } from '../html/utf8';
import type { Format } from '../runtime/library';
import { HTMX_VARY } from './htmx';

const CONTENT_TYPES: Readonly<Record<Format, string>> = {
  html: 'text/html; charset=utf-8',
  xml: 'application/xml; charset=utf-8',
  json: 'application/json; charset=utf-8',
  text: 'text/plain; charset=utf-8',
};

/** Express hands a shorter text to `res.end` as a string, where middleware may expect one. */
const FEWEST_BYTES = 3000;

const isOfExpress = new WeakMap<object, boolean>();

/** Whether `res.send` is Express's own, which makes the same response of bytes. A wrapper may expect a string. */
export function sendsBytes({ send }: Response): boolean {
  if (!isOfExpress.has(send))
    isOfExpress.set(send, /\.get\(["']etag fn["']\)/.test(Function.prototype.toString.call(send)));
  return isOfExpress.get(send)!;
}

export function addVary(res: Response): void {
  if (res.hasHeader('Vary')) res.vary(HTMX_VARY);
  else res.setHeader('Vary', HTMX_VARY);
}

export function sendPage(res: Response, page: PageText | undefined, format: Format): void {
  const type = res.getHeader('Content-Type');
  if (type === undefined) res.setHeader('Content-Type', CONTENT_TYPES[format]);
  if (typeof page !== 'object') return void res.send(page);
  if (!(page instanceof Utf8)) return sendStream(res, page);
  // Given a string, Express would respell any other type.
  const isPlainType = type === undefined || /^[a-z0-9/+.-]+; charset=utf-8$/.test(String(type));
  res.send(isPlainType && page.size >= FEWEST_BYTES && sendsBytes(res) ? page.toBuffer() : String(page));
}

function sendStream(res: Response & { flush?: () => void }, page: Exclude<PageText, string | Utf8>): void {
  const type = String(res.getHeader('Content-Type')).replace(/\s*;\s*charset=[^;]*/i, '');
  res.setHeader('Content-Type', `${type}; charset=utf-8`);
  // nginx would hold the pieces back.
  res.setHeader('X-Accel-Buffering', 'no');
  res.removeHeader('Content-Length');
  res.removeHeader('ETag');
  if (res.destroyed) return;
  if ((page[0] as Utf8).size === 0) res.flushHeaders();
  const stream = new PageStream().send(page);
  stream.pipe(res);
  // So would `compression`.
  stream.on('data', () => res.flush?.());
  res.once('close', () => stream.destroy());
}
