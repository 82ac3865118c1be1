import { channel } from 'node:diagnostics_channel';

/** `{ view, durationMs, error? }` as each top-level render ends. */
export const renders = channel('express-curly:render');
/** `{ view, key, stale }` */
export const cacheHits = channel('express-curly:cache:hit');
/** `{ view, key }` */
export const cacheMisses = channel('express-curly:cache:miss');
/** `{ tags, error? }` as each call of `invalidate` ends. */
export const cacheInvalidations = channel('express-curly:cache:invalidate');
