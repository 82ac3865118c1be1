import { compile, validate } from 'express-curly';
import fc from 'fast-check';
import { parseFragment } from 'parse5';
import { asInProduction } from '../../support/environment';
import { NAMES, elementsOf, hostile, schemesIn, structureOf, template } from '../../support/hostile';
import { seeded } from '../../support/seeded';

asInProduction();

test('an override is escaped for the place of its block, by whichever way it gets there', () => {
  const inMustache = (source) =>
    source
      .replace(/\{\{\*items/g, '{{#items')
      .replaceAll('{{box:a}}', '{{a}}')
      .replaceAll('on?', 'on');
  const child = fc.constantFrom(
    '{{<base}}@{{/base}}',
    '{{<middle}}@{{/middle}}',
    '{{<including}}@{{/including}}',
    '{{<*name}}@{{/*name}}',
  );
  const outcomeOf = (source, partials, data) => {
    try {
      return compile(source, { syntax: 'mustache', partials, onWarning() {} }).renderSync(data);
    } catch (error: any) {
      return { code: error.code };
    }
  };
  let rendered = 0;
  const options = seeded(800);
  fc.assert(
    fc.property(template.map(inMustache), child, hostile, hostile, fc.boolean(), (source, tag, a, b, on) => {
      const data = { a, b, on, items: [a, b], name: 'base' };
      const expected = outcomeOf('{{>base}}', { base: source }, data);
      const base = source.replace(/\{\{([ab.])\}\}/g, '{{$$$1x}}default{{/$1x}}');
      const partials = { base, middle: '{{<base}}{{/base}}', including: '{{>base}}' };
      const overrides = '{{$ax}}{{a}}{{/ax}}{{$bx}}{{b}}{{/bx}}{{$.x}}{{.}}{{/.x}}';
      // Only a partial has to end in text.
      if (expected['code'] === 'unsafe-place' && validate(source, { syntax: 'mustache' }).length === 0) return;
      const page = outcomeOf(tag.split('@').join(overrides), partials, data);
      expect(page).toEqual(expected);
      if (typeof page !== 'string') return;
      rendered++;
      const harmless = outcomeOf(source, {}, { ...data, a: a && 'x', b: b && 'x', items: [a && 'x', b && 'x'] });
      if (typeof harmless === 'string') expect(structureOf(page)).toEqual(structureOf(harmless));
    }),
    options,
  );
  expect(rendered).toBeGreaterThan(options.numRuns / 4);
});

describe('in Mustache', () => {
  const pageOf = (source, data) => {
    try {
      return compile(source, { syntax: 'mustache', onWarning() {} }).renderSync(data);
    } catch (error) {
      if (error.code === 'invalid-value' || error.code === 'unsafe-place') return undefined;
      throw error;
    }
  };
  const holdsForMost = (arbitraries, check) => {
    const options = seeded(1000);
    let rendered = 0;
    fc.assert(
      fc.property(fc.tuple(...arbitraries), (values) => void (rendered += check(...values) === false ? 0 : 1)),
      options,
    );
    expect(rendered).toBeGreaterThan(options.numRuns / 4);
  };

  test('names from data add no element, no scheme and no code', () => {
    const forms = fc.constantFrom(
      '{{k}}="{{a}}"',
      "{{k}}='{{a}}{{b}}'",
      '{{k}}="{{{a}}}"',
      '{{#all}} {{k}}="java{{.}}"{{/all}}',
      'on{{k}}="{{a}}"',
      'data-{{k}}="{{a}}"',
      '{{{quoted}}}',
      'lang="a"{{{quoted}}}{{{b}}}',
      '{{{a}}}',
      '{{k}}',
    );
    const name = fc.oneof(fc.constantFrom(...NAMES), fc.constantFrom(...NAMES), hostile);
    holdsForMost([forms, name, hostile, hostile], (form, k, a, b) => {
      const page = pageOf(`<a ${form}></a><p></p>`, { k, a, b, all: [a, b], quoted: `${k}="${a}"` });
      if (page === undefined) return false;
      const [link, ...others] = elementsOf(parseFragment(page));
      expect(others.map(({ tagName }) => tagName)).toEqual(['p']);
      expect(schemesIn(page).filter((scheme) => !['https:', 'about:'].includes(scheme))).toEqual([]);
      for (const { name, value } of link.attrs)
        if (/^on[a-z]+$/.test(name) && value !== '') expect(typeof JSON.parse(value)).toBe('string');
      return true;
    });
  });

  test('three braces and pairs of sections change neither elements, attribute names nor schemes', () => {
    const forms = fc.constantFrom(
      '<a href="/s?{{{a}}}&{{{b}}}">',
      "<a href='{{a}}&{{{b}}}'>",
      '<a href="{{a}}#{{{b}}}">',
      '<img srcset="/a?{{{a}}}{{{b}}} 2x">',
      '<p style="top:url(/a?{{{a}}})">',
      '<style>{{{a}}}{{{b}}}/style><i></style>',
      '<script type="text/template">{{{a}}}{{{b}}}/script><script></script>',
      '{{#a}}<a href="{{a}}"{{/a}}{{^a}}<img{{/a}} src="{{b}}">',
      '{{^a}}<a title="{{/a}}{{#a}}<a id="{{/a}}{{b}}">',
    );
    holdsForMost([forms, hostile, hostile], (form, a, b) => {
      const page = pageOf(`${form}<b>`, { a, b });
      if (page === undefined) return false;
      expect(structureOf(page)).toEqual(structureOf(pageOf(`${form}<b>`, { a: a && 'x', b: b && 'x' })));
      expect(schemesIn(page).filter((scheme) => !['https:', 'about:'].includes(scheme))).toEqual([]);
      return true;
    });
  });
});
