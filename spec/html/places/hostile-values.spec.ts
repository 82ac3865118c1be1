import { runInNewContext } from 'node:vm';
import { compile, raw, validate } from 'express-curly';
import fc from 'fast-check';
import { parseFragment } from 'parse5';
import { showing } from '../../support/render';
import { seeded } from '../../support/seeded';

const joined = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((list) => list.join(''));

const hostile = joined(
  [
    ...'"\'`<>&/\\=;:,-!$(){}[]*#?% \n\tax\u00a0\uFEFF\u2028\uFDD0\uFDD1é😀',
    ...[
      '</script>',
      '</style>',
      '</title>',
      '</textarea>',
      '<!--',
      '-->',
      '--!>',
      ']]>',
      '<img src=x>',
      '<script>',
      '${',
      '*/',
      '//',
      'lt;',
      '&quot;',
      '#58;',
    ],
    ...['javascript:', 'java', 'script:', 'data:text/html,', 'colon;', ' onclick=x ', '/script', 'url(', '__proto__'],
    ...['a:b', 'url(/a)', '"</style>"', "'>'"],
  ],
  6,
);

const VALUES = ['{{a}}', '{{b}}', '{{a}}', '{{b}}', '{{#on?}}{{a}}{{/on?}}', '{{*items}}{{.}}{{/items}}', '{{box:a}}'];
const NOISE = [
  ...'"\'`<>&/\\ =-:?#x',
  '<!--',
  '-->',
  '<script>',
  '</script>',
  '&quot;',
  '&#',
  'java',
  '//',
  '/*',
  '*/',
  'url(',
  ')',
  ', ',
  '<![CDATA[',
  ']]>',
  '<!--[if mso]>',
  '<![endif]-->',
  'top:',
  'tel:',
  '{{#on?}}"{{/on?}}',
  '{{^on?}}/{{/on?}}',
];
const inner = joined([...VALUES, ...VALUES, ...VALUES, ...NOISE], 4);
const NAMES = [
  'title',
  'href',
  'SRC',
  'srcset',
  'onclick',
  'style',
  'action',
  'xlink:href',
  'hx-vals',
  'type',
  'hidden',
];
const attribute = fc
  .tuple(fc.constantFrom(...NAMES), fc.constantFrom('"', "'"), inner)
  .map(([name, quote, value]) => ` ${name}=${quote}${value}${quote}`);
const ELEMENTS = [
  'a',
  'img',
  'div',
  'script',
  'STYLE',
  'title',
  'textarea',
  'svg',
  'math',
  'mi',
  'foreignObject',
  'noscript',
  'xmp',
  'iframe',
  'template',
  'p',
  'pre',
];
const { template } = fc.letrec((tie) => ({
  template: fc
    .array(fc.oneof({ maxDepth: 3 }, inner, tie('element'), tie('element')), { maxLength: 2 })
    .map((list) => list.join('')),
  element: fc
    .tuple(fc.constantFrom(...ELEMENTS), fc.array(attribute, { maxLength: 2 }), tie('template'))
    .map(([name, attributes, content]) => `<${name}${attributes.join('')}>${content}</${name}>`),
}));

const presenterFor = (a, b, on = true) =>
  showing({ a, b, on, items: [a, b], box: (block) => block(1) }, { nested: { box: showing({ a }) } });

function* elementsOf(node) {
  for (const child of (node.content ?? node).childNodes ?? []) {
    if (child.tagName) yield child;
    yield* elementsOf(child);
  }
}

const structureOf = (page) =>
  [...elementsOf(parseFragment(page))].map(({ tagName, attrs }) => `${tagName}[${attrs.map(({ name }) => name)}]`);

function schemesIn(page) {
  const attrs = [...elementsOf(parseFragment(page))].flatMap((element) => element.attrs);
  const urls = attrs.flatMap(({ name, value }) =>
    /^(href|src|action)$/.test(name)
      ? [value]
      : name === 'srcset'
        ? value.split(/\s*,\s+/).map((entry) => entry.replace(/^[\s,]+/, '').split(/\s/)[0])
        : [],
  );
  return urls.map((url) => (URL.canParse(url, 'https://a.test') ? new URL(url, 'https://a.test').protocol : 'https:'));
}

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
