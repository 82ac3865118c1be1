const names = (list: string): ReadonlySet<string> => new Set(list.split(' '));

/** Elements whose end tag may be left out. */
export const OPTIONAL_END = names(
  'html head body p li dt dd rb rt rtc rp optgroup option caption colgroup thead tbody tfoot tr td th',
);

/** Elements whose start tag may be left out, so that their end tag may stand alone. */
export const OPTIONAL_START = names('html head body tbody colgroup');

/** Empty elements of SVG and MathML, for a template that is printed inside an `<svg>` or a `<math>` of another. */
export const FOREIGN_NAME =
  /^(?:g|path|circle|ellipse|line|poly(?:line|gon)|rect|use|image|stop|defs|text|tspan|set|animate\w*|fe[a-z]+|\w+gradient|m(?:space|path|row|prescripts))$/;

const HEADINGS = 'h1 h2 h3 h4 h5 h6';
const SECTIONS = `article aside blockquote center details dialog dir dl fieldset figcaption figure footer form header hgroup listing main menu nav ol pre search section summary table ul xmp ${HEADINGS}`;
const SCOPES = 'applet button caption marquee object select table td th template foreignobject desc';

/** A start tag ends an open element of these names, unless one that shields it was opened since. */
interface ImpliedEnd {
  readonly starts: ReadonlySet<string>;
  readonly ends: ReadonlySet<string>;
  readonly shields: ReadonlySet<string>;
}

export const IMPLIED_ENDS: readonly ImpliedEnd[] = [
  ['li', 'li', `${SECTIONS} ${SCOPES} dt dd noscript`],
  ['dt dd', 'dt dd', `${SECTIONS} ${SCOPES} li noscript`],
  // With scripts on, what a <noscript> holds is text.
  [`${SECTIONS} address div hr p li dt dd`, 'p', `${SCOPES} noscript`],
  ['option optgroup', 'option', 'select datalist template'],
  ['optgroup', 'optgroup', 'select template'],
  ['rb rt rp rtc', 'rb rt rp', 'ruby template'],
  ['td th tr thead tbody tfoot', 'td th caption colgroup', 'table template'],
  ['tr thead tbody tfoot', 'tr', 'table template'],
  ['thead tbody tfoot', 'thead tbody tfoot', 'table template'],
  ['body', 'head', 'template'],
].map(([starts, ends, shields]) => ({ starts: names(starts), ends: names(ends), shields: names(shields) }));
