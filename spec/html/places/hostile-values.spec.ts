import { runInNewContext } from 'node:vm';
import { compile, raw, validate } from 'express-curly';
import fc from 'fast-check';
import { parseFragment } from 'parse5';
import { asInProduction } from '../../support/environment';
import { elementsOf, hostile, presenterFor, schemesIn, structureOf, template } from '../../support/hostile';
import { seeded } from '../../support/seeded';

asInProduction();

test('in any template that compiles, values change neither elements, attribute names nor schemes', () => {
  let compiled = 0;
  const options = seeded(4000);
  fc.assert(
    fc.property(template, hostile, hostile, fc.boolean(), (source, a, b, on) => {
      if (validate(source, presenterFor('', '')).some(({ severity }) => severity === 'error')) return;
      // A string between attributes is refused as it is printed.
      if (compile(source, presenterFor('', '')).code.includes('"attributes"')) return;
      compiled++;
      const pageWith = (...values) => compile(source, presenterFor(values[0], values[1], on)).renderSync();
      let harmless, page;
      try {
        [harmless, page] = [pageWith(a && 'x', b && 'x'), pageWith(a, b)];
      } catch (error) {
        if (source.includes('hx-vals') && /would (?:not reach htmx|add a key|be read as a key)/.test(error.message))
          return;
        throw error;
      }
      expect(structureOf(page)).toEqual(structureOf(harmless));
      const authors = [...schemesIn(harmless), ...schemesIn(pageWith('', ''))];
      expect(schemesIn(page).filter((scheme) => !['https:', 'about:', ...authors].includes(scheme))).toEqual([]);
    }),
    options,
  );
  expect(compiled).toBeGreaterThan(options.numRuns / 4);
});

const first = (source, a) => [...elementsOf(parseFragment(compile(source, presenterFor(a, '')).renderSync()))].at(-1);
const textOf = (element) => element.childNodes.map(({ value }) => value).join('');

test('text and attribute values read back as given', () => {
  const around = fc.constantFrom(
    '<p>x@</p>',
    '<p>&@</p>',
    '<title>x@</title>',
    '<textarea>x@</textarea>',
    '<p title="x@">',
    "<p title='&@'>",
    '<svg><text>x@</text></svg>',
  );
  fc.assert(
    fc.property(
      around,
      fc.constantFrom('{{a}}', '{{box:a}}', '{{*items}}{{.}}{{/items}}'),
      hostile,
      (source, spelling, value) => {
        const element = first(source.replace('@', spelling), value);
        expect((element.attrs[0]?.value ?? textOf(element)).slice(1)).toBe(value);
      },
    ),
    seeded(1000),
  );
});

test('script values evaluate to the value given', () => {
  const around = fc.constantFrom(
    '<script>@</script>',
    '<svg><script>@</script></svg>',
    '<p onclick="@">',
    "<p x-init='@'>",
  );
  const code = fc.constantFrom(
    'f({{a}})',
    'f("{{a}}")',
    "f('{{a}}')",
    'f(`{{a}}`)',
    'f(`${ {{a}} }`)',
    '1 / 2; f({{a}})',
    '/["\']/; /* " */ f({{a}})',
    "// '\nf({{box:a}})",
  );
  fc.assert(
    fc.property(around, code, hostile, (source, script, value) => {
      const written = source.startsWith('<p') ? script.replaceAll('"', '&quot;').replaceAll("'", '&#39;') : script;
      const element = first(
        source.replace('@', () => written),
        value,
      );
      expect(runInNewContext(element.attrs[0]?.value ?? textOf(element), { f: (given) => given })).toBe(value);
    }),
    seeded(600),
  );
});

test('any JSON value evaluates to itself', () => {
  fc.assert(
    fc.property(fc.jsonValue({ maxDepth: 3 }), (value) => {
      expect(runInNewContext(textOf(first('<script>JSON.stringify({{a}})</script>', value)))).toBe(
        JSON.stringify(value),
      );
    }),
    seeded(300),
  );
});

test('Html keeps its power only in text', () => {
  const places = fc.constantFrom(
    '<a title="{{a}}" href="{{a}}" onclick="f({{a}})" style="top:{{a}}">',
    '<title>{{a}}</title><script>"{{a}}"</script><!--{{a}}--><p>',
  );
  fc.assert(
    fc.property(places, hostile, (source, value) => {
      const pageWith = (a) => compile(source, presenterFor(a, '')).renderSync();
      expect(structureOf(pageWith(raw(value)))).toEqual(structureOf(pageWith('x')));
    }),
    seeded(500),
  );
});
