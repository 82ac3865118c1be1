const INVALID_CSS = 'invalid';

/** Functions that compute a value and can neither load anything nor run anything. */
const PURE_FUNCTION =
  /^-?(?:rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch)|color|color-mix|light-dark|calc|min|max|clamp|round|var|env|minmax|repeat|fit-content|cubic-bezier|steps|(?:translate|scale|rotate|skew|matrix)(?:[xyz]|3d)?|perspective|blur|brightness|contrast|grayscale|hue-rotate|invert|opacity|saturate|sepia|drop-shadow|(?:repeating-)?(?:linear|radial|conic)-gradient|inset|circle|ellipse|polygon)$/i;

/** Lets plain values through: words, numbers, colours, and pure functions of them. */
export function filterCssValue(value: string): string {
  // A slash or a star at either end could meet a neighbour to open a comment.
  if (/[^\p{L}\p{N}_ #%.,+\-*/()!]|\/\*|\*\/|^[*/]|[*/]$/u.test(value)) return INVALID_CSS;
  let depth = 0;
  for (const [, name, bracket] of value.matchAll(/([\p{L}\p{N}_-]*)([^\p{L}\p{N}_-]|$)/gu)) {
    if (bracket === '(') {
      if (name === '' ? depth === 0 : !PURE_FUNCTION.test(name)) return INVALID_CSS;
      depth++;
    } else if (bracket === ')' && --depth < 0) return INVALID_CSS;
  }
  return depth === 0 ? value : INVALID_CSS;
}

export function escapeCssString(text: string): string {
  return text.replace(/[\p{Cc}"'\\<>&/]/gu, (character) => `\\${character.charCodeAt(0).toString(16)} `);
}

/** A normalised URL, made unable to end its `url(…)`, quoted or not. */
export function escapeCssUrl(url: string): string {
  return url.replace(/['()*]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
}
