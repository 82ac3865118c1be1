import { runInNewContext } from 'node:vm';
import { attributes, compile, html, tag } from 'express-curly';
import fc from 'fast-check';
import { parseFragment } from 'parse5';
import { later, showing } from '../../support/render';
import { seeded } from '../../support/seeded';

const listOf = (pieces, gap) => fc.array(pieces, { minLength: 1, maxLength: 3 }).map((list) => list.join(gap));
const oneOf = (words: string) => fc.constantFrom(...words.split('|'));

const word = oneOf(
  `O'Brien|"Bo"|AT&T|C#|C++|why?|100%|a=b|<3|x>y|$5|{a}|[1]|a;b|-|\\o|&amp;|Zoë|Ελένη|Иван|محمد|שרה|हिन्दी|ไทย|山田|😀|42|-1.5`,
);
const name = listOf(word, ' ');
const lines = listOf(fc.oneof(name, fc.constant('')), '\n');
const url = fc
  .tuple(
    oneOf('|https://a.test|http://bücher.test:8080|//cdn.test'),
    listOf(oneOf("wiki|Rock_(music)|it's|a%20b|東京|~me|@you|v1.2|a,b"), '/'),
    oneOf('|?a=1&b=2|?q=a+b&copy=1|?ids[]=1|#top|?next=%2Fa#b'),
  )
  .map(([origin, path, rest]) => `${origin}/${path}${rest}`);
const cssValue = listOf(
  oneOf(
    `red|#0af|50%|-1.5em|1 / 3|rgb(0 0 0 / 50%)|calc((100% - 2px) * 2)|var(--a, 1px)|"Open Sans", serif|'AT&T'|"a;b"|` +
      'मंगल|微软雅黑|url(/a.png)|url("b.png?v=1&w=2")|url(data:image/png;base64,AA+/=)|[full-start] 1fr|"\\201C"|counter(a)',
  ),
  ' ',
);
const declarations = listOf(
  fc.tuple(oneOf('color|--brand|-webkit-mask'), cssValue).map((pair) => pair.join(': ')),
  '; ',
);
const data = fc.oneof(lines, fc.integer(), fc.boolean(), fc.record({ name, urls: fc.array(url, { maxLength: 2 }) }));

const nodeOf = (page): any => parseFragment(page).childNodes[0];
const text = (page) => nodeOf(page).childNodes[0]?.value ?? '';
const attribute = (page) => nodeOf(page).attrs[0].value;
const link = (page) => new URL(attribute(page), 'https://base.test');
const segment = (index) => (page) => decodeURIComponent(link(page).pathname.split('/').at(index));
const query = (page) => link(page).searchParams.get('q');
const argumentIn = (read) => (page) => JSON.parse(runInNewContext(read(page), { f: JSON.stringify }));
const inComment = (read) => (page) => read(/^\[if mso\]>(.*)<!\[endif\]$/s.exec(nodeOf(page).data)[1]);
const resolved = (given) => decodeURI(new URL(given, 'https://base.test').href);

/** A place, the values that are ordinary there, how its reader gets one, and what it should then have. */
const PLACES: Array<[string, fc.Arbitrary<unknown>, (page: string) => unknown, ((given: any) => unknown)?]> = [
  ['<p>@</p>', lines, text],
  ['<title>@</title>', lines, text],
  ['<textarea>@</textarea>', lines, text],
  ['<pre class="a">@</pre>', lines, text],
  ['<listing>@</listing>', lines, text],
  ['<p title="@">', lines, attribute],
  ['<input checked="@">', fc.constantFrom(true, false, 0, 1, null), (page) => nodeOf(page).attrs.length > 0, Boolean],
  ['<a href="@">', url, (page) => resolved(attribute(page)), resolved],
  ['<img srcset="@ 2x">', url, (page) => resolved(attribute(page).slice(0, -3)), resolved],
  ['<a href="/@/edit">', name, segment(1)],
  ['<a href="https://a.test/tags/@/edit">', name, segment(2)],
  ['<a href="/?q=@&page=2">', lines, query],
  ['<a href="/#@">', name, (page) => decodeURIComponent(link(page).hash.slice(1))],
  ['<a href="mailto:@">', name, segment(0)],
  ['<a href="tel:@">', name, segment(0)],
  ['<a href="mailto:?q=@">', lines, query],
  ['<a href="sms:1&q=@">', lines, (page) => new URLSearchParams(link(page).pathname).get('q')],
  ['<a href="data:text/plain,@">', lines, (page) => decodeURIComponent(attribute(page).split('#')[0].slice(16))],
  ['<script>f(@)</script>', data, argumentIn(text)],
  ['<script>f(String(@))</script>', fc.bigInt(), argumentIn(text), String],
  ['<script>f(String(@n))</script>', fc.bigInt(), argumentIn(text), String],
  ["<script>f('@')</script>", lines, argumentIn(text)],
  ['<p onclick="f(@)">', data, argumentIn(attribute)],
  ['<script type="application/ld+json">@</script>', data, (page) => JSON.parse(text(page))],
  ['<p style="@">', declarations, attribute],
  ['<p style="top: @">', cssValue, (page) => attribute(page).slice(5)],
  ['<style>a { top: @ }</style>', cssValue, (page) => text(page).slice(9, -2)],
  ['<style>a { @ }</style>', declarations, (page) => text(page).slice(4, -2)],
  ['<!--[if mso]><p>@</p><![endif]-->', lines, inComment(text)],
  ['<!--[if mso]><a href="/?q=@"><![endif]-->', lines, inComment(query)],
  ['<!--[if mso]><p style="@"><![endif]-->', declarations, inComment(attribute)],
];

/** A warning fails the render, so an ordinary value has to read back without one. */
const strict = {
  onWarning({ message }) {
    throw new Error(message);
  },
};

test.each(PLACES)('ordinary values read back from %s', async (place, values, read, expected = (given) => given) => {
  const source = place.replace('@', '{{v}}');
  const strings = place.split('@');
  const literal = Object.assign(strings, { raw: strings });
  const ways = fc.constantFrom(
    (v) => compile(source, showing({ v }), strict).render(),
    (v) => compile(source, showing({ v: () => later(v) }), strict).render(),
    (v) => compile(source, { syntax: 'mustache', ...strict }).render({ v }),
    (v) => compile('{{v}}', showing({ v: html(literal, v) }), strict).render(),
  );
  await fc.assert(
    fc.asyncProperty(values, ways, async (value, pageWith) => {
      expect(read(await pageWith(value))).toEqual(expected(value));
    }),
    seeded(100),
  );
});

test('ordinary values read back from the builders', () => {
  fc.assert(
    fc.property(lines, declarations, (content, style) => {
      expect(text(String(tag('textarea', null, content)))).toBe(content);
      expect(attribute(String(html`<p ${attributes({ title: content })}></p>`))).toBe(content);
      // A builder prints a lone url() without its quotes.
      const unquoted = (css) => css.replace(/url\("(.*?)"\)/g, 'url($1)');
      expect(unquoted(attribute(String(tag('p', { style }))))).toBe(unquoted(style));
    }),
    seeded(300),
  );
});
