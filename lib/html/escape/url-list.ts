import { PIECE_MARKS, STATIC_PIECE, VALUE_PIECE, filterPieces, normaliseUrl } from './url';

/** A value where a URL of a list such as `ping` starts. It may hold several. */
export function markUrls(urls: string): string {
  return urls.replace(/[^ \t\n\f\r]+/g, (url) => VALUE_PIECE + normaliseUrl(url));
}

/** Checks each URL of a list that is made of pieces. */
export function filterUrlListPieces(marked: string, schemes: readonly string[]): string {
  // A value starts with its own mark, so what has none is the author's.
  return marked.replace(/[^ \t\n\f\r]+/g, (url) =>
    url.includes(VALUE_PIECE) ? filterPieces(STATIC_PIECE + url, false, schemes) : url.replace(PIECE_MARKS, ''),
  );
}
