import type { Request } from 'express';

/** The request headers that decide whether a page has its layout. */
export const HTMX_VARY = 'HX-Request, HX-Boosted, HX-History-Restore-Request, HX-Request-Type';

/** Whether htmx asks for a part of a page. Version 4 also says `full` where it replaces the body or selects from it. */
export function wantsPartOfPage({ headers }: Request): boolean {
  return (
    headers['hx-request'] === 'true' &&
    headers['hx-boosted'] !== 'true' &&
    headers['hx-history-restore-request'] !== 'true' &&
    headers['hx-request-type'] !== 'full'
  );
}
