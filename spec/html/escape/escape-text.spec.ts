import fc from 'fast-check';
import { escapeEntities } from '../../../lib/html/escape/escape-text';
import { ESCAPERS } from '../../../lib/html/escape/escapers';
import { encodeComponent, filterUrl, normaliseUrl } from '../../../lib/html/escape/url';
import { seeded } from '../../support/seeded';

const plainly = (text) =>
  text
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('"', '&quot;')
    .replaceAll("'", '&#39;');

test('every way of escaping gives the same text, at every length', () => {
  const run = fc
    .tuple(fc.constantFrom(...'&<>"\'a \0ÿмо東', '\ud800'), fc.constantFrom(1, 1, 1, 7, 15, 39, 48, 4095, 9000))
    .map(([character, count]) => character.repeat(count));
  fc.assert(
    fc.property(fc.array(run, { maxLength: 5 }), (runs) => escapeEntities(runs.join('')) === plainly(runs.join(''))),
    seeded(2000),
  );
  const latin = String.fromCharCode(...Array(256).keys());
  expect(escapeEntities(latin)).toBe(plainly(latin));
});

test('a long text in another script does not overflow the stack of the regex', () => {
  expect(escapeEntities(`${'東'.repeat(3e7)}<`).endsWith('東&lt;')).toBe(true);
});

test('the short cuts for URLs change no result', () => {
  for (let code = 0; code < 300; code++) {
    for (const text of ['', '/', 'http:', 'a'].map((start) => `${start}${String.fromCharCode(code)}b`)) {
      const results = (['url', 'urlPath', 'urlQuery'] as const).map((name) => ESCAPERS[name].text(text, []));
      expect(results).toEqual([
        plainly(filterUrl(text, false, [])),
        plainly(normaliseUrl(text)),
        encodeComponent(text),
      ]);
    }
  }
});
