import { RASTER_DATA_URL, filterUrl, normaliseUrl, schemeOf } from './url';

const INVALID_CSS = 'invalid';

/** Functions that compute a value and can neither load anything nor run anything. */
const PURE_FUNCTION =
  /^-?(?:rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch)|color|color-mix|light-dark|calc|min|max|clamp|round|var|env|minmax|repeat|fit-content|cubic-bezier|steps|(?:translate|scale|rotate|skew|matrix)(?:[xyz]|3d)?|perspective|blur|brightness|contrast|grayscale|hue-rotate|invert|opacity|saturate|sepia|drop-shadow|(?:repeating-)?(?:linear|radial|conic)-gradient|inset|circle|ellipse|polygon|rect|xywh|path|linear|counters?|abs|sign|mod|rem|pow|sqrt|hypot|a?(?:sin|cos|tan)|anchor(?:-size)?|format|local)$/i;

/** Lets plain values through: words, numbers, colours, and pure functions of them. */
export function filterCssValue(value: string): string {
  // A slash or a star at either end could meet a neighbour to open a comment.
  if (/[^\p{L}\p{M}\p{N}_ #%.,+\-*/()!]|\/\*|\*\/|^[*/]|[*/]$/u.test(value)) return INVALID_CSS;
  let depth = 0;
  for (const [, name, bracket] of value.matchAll(/([\p{L}\p{M}\p{N}_-]*)([^\p{L}\p{M}\p{N}_-]|$)/gu)) {
    if (bracket === '(') {
      if (name === '' ? depth === 0 : !PURE_FUNCTION.test(name)) return INVALID_CSS;
      depth++;
    } else if (bracket === ')' && --depth < 0) return INVALID_CSS;
  }
  return depth === 0 ? value : INVALID_CSS;
}

/** What is read as one piece whatever it holds: a `url()`, a string, or the names of a grid's line. */
const TOKEN = /(?<![\w-])url\( ?("[^"]*"|'[^']*'|[^"'()\s]*) ?\)|"[^"]*"|'[^']*'|\[[\w -]*\]/gi;
const TOKEN_OR_SEMICOLON = new RegExp(`${TOKEN.source}|;`, 'gi');
/** Some functions take a string for a URL. The only escapes allowed are those that cannot spell ASCII. */
const UNSAFE_STRING = /^. *(?:\/\/|(?:https?|ftp|file|data|blob|\w+script):)|\p{Cc}|\\(?!0{0,2}[1-9a-f][\da-f]{2})/iu;

/** The value of a property: what `filterCssValue` allows, with strings, and with URLs that name no host. */
export function filterPropertyValue(value: string): string {
  const rest = value.replace(TOKEN, ' ').replace(/[\t\n\r]/g, ' ');
  let isSafe = filterCssValue(rest) === rest;
  const written = value.replace(TOKEN, (token, url: string | undefined) => {
    const safe = url === undefined ? ownString(token) : ownUrl(url);
    isSafe &&= safe !== undefined;
    return safe ?? '';
  });
  return isSafe ? written : INVALID_CSS;
}

function ownString(token: string): string | undefined {
  return UNSAFE_STRING.test(token) ? undefined : token.replace(/[<>]/g, escapeCssString);
}

function ownUrl(written: string): string | undefined {
  const quote = /^["']/.exec(written)?.[0] ?? '';
  const url = normaliseUrl(written.slice(quote.length, written.length - quote.length).trim());
  const isOwn = RASTER_DATA_URL.test(url) || (schemeOf(url) === undefined && !url.startsWith('//'));
  return isOwn ? `url(${quote}${escapeCssUrl(url).replace(/[[\]]/g, encodeURIComponent)}${quote})` : undefined;
}

/** As `filterPropertyValue`, but a lone `url()` may name a host: the code that calls a builder has chosen it. */
export function filterBuiltValue(value: string, schemes: readonly string[]): string {
  const [, , url] = /^url\((["']?)([^"']*)\1\)$/i.exec(value) ?? [];
  const isLone = url !== undefined && !/\)[\s,]/.test(url);
  return isLone ? `url(${escapeCssUrl(filterUrl(url, true, schemes))})` : filterPropertyValue(value);
}

/** Whole declarations, each checked on its own and otherwise left as written. */
export function filterDeclarations(text: string): string {
  // Without a colon it is the name of a property, or a part of one.
  if (!text.includes(':')) return filterCssValue(text);
  const filtered = declarationsIn(text).map((declaration) => {
    const [, head, value] = /^([ \t\n\r]*[\w-]+ *: *)(.*)$/s.exec(declaration) ?? [];
    if (head !== undefined) return head + filterPropertyValue(value);
    return /^[ \t\n\r]*$/.test(declaration) ? declaration : INVALID_CSS;
  });
  return filtered.join(';');
}

/** The same for a builder, which spaces them evenly. */
export function filterBuiltDeclarations(text: string, schemes: readonly string[]): string {
  const filtered = declarationsIn(text)
    .map((declaration) => declaration.split(/:(.*)/s).map((side) => side.trim()))
    .filter(([property]) => property !== '')
    .map(([property, value]) =>
      isPropertyName(property) && value !== undefined
        ? `${property}: ${filterBuiltValue(value, schemes)}`
        : INVALID_CSS,
    );
  return filtered.join('; ');
}

export function isPropertyName(name: string): boolean {
  return /^[\w-]+$/.test(name);
}

function declarationsIn(text: string): string[] {
  const ends = [...text.matchAll(TOKEN_OR_SEMICOLON)].filter(([token]) => token === ';').map(({ index }) => index);
  return [-1, ...ends].map((before, count) => text.slice(before + 1, ends[count]));
}

export function escapeCssString(text: string): string {
  return text.replace(/[\p{Cc}"'\\<>&/]/gu, (character) => `\\${character.charCodeAt(0).toString(16)} `);
}

/** A normalised URL, made unable to end its `url(…)`, quoted or not. */
export function escapeCssUrl(url: string): string {
  return url.replace(/['()*]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
}
