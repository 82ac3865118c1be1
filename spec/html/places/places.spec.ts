import { attributes, compile, html, raw, validate, verbatim } from 'express-curly';
import { engineWith } from '../../support/project';
import { failureOf, later, render, showing } from '../../support/render';

const TABLE: Array<[string, unknown, string]> = [
  ['<p>{{v}}</p>', `<&>"'`, '<p>&lt;&amp;&gt;&quot;&#39;</p>'],
  ['<p>&{{v}}</p>', 'lt;', '<p>&&#108;t;</p>'],
  ['<p title="{{v}}">', raw('<b>"&amp;'), '<p title="&lt;b&gt;&quot;&amp;">'],
  ['<title>{{v}}</title>', raw('</title>'), '<title>&lt;/title&gt;</title>'],
  ['<textarea>{{v}}</textarea>', raw('</textarea>'), '<textarea>&lt;/textarea&gt;</textarea>'],
  ['<!-- {{v}} -->', '-->', '<!-- --&gt; -->'],
  ['<script type="text/x-tpl">{{v}}</script>', '</script>', '<script type="text/x-tpl">&lt;/script&gt;</script>'],
  ['<a href="{{v}}">', 'https://a.test/b c?d=1&e', '<a href="https://a.test/b%20c?d=1&amp;e">'],
  ['<a href="{{v}}">', 'mailto:a@b.test', '<a href="mailto:a@b.test">'],
  ['<A HREF="{{v}}">', ' JaVa\tScript:x', '<A HREF="about:invalid">'],
  ['<a href="{{v}}">', '\u00a0javascript:x', '<a href="about:invalid">'],
  ['<a href="{{v}}">', 'java\uFDD0script:x', '<a href="about:invalid">'],
  ['<a href="{{v}}">', raw('javascript&colon;x'), '<a href="about:invalid">'],
  ['<a href="{{v}}">', ['java', 'script:x'], '<a href="about:invalid">'],
  ['<a href="java{{v}}">', 'script:x', '<a href="about:invalid">'],
  ['<a href="{{v}}:x">', 'javascript', '<a href="about:invalid">'],
  ['<a href="{{v}}">', 'data:image/png;base64,AA', '<a href="about:invalid">'],
  ['<img src="{{v}}">', 'data:image/png;base64,AA', '<img src="data:image/png;base64,AA">'],
  ['<img src="{{v}}">', 'data:image/svg+xml,x', '<img src="about:invalid">'],
  ['<img srcset="{{v}}">', '/a.png 1x, javascript:x 2x', '<img srcset="/a.png 1x, about:invalid 2x">'],
  ['<b hx-get="{{v}}">', 'javascript:x', '<b hx-get="about:invalid">'],
  ['<svg><a xlink:href="{{v}}"/></svg>', 'javascript:x', '<svg><a xlink:href="about:invalid"/></svg>'],
  ['<a href="/{{v}}">', '/evil.test', '<a href="/evil.test">'],
  ['<a href="/{{v}}">', '\\evil.test', '<a href="/%5Cevil.test">'],
  ['<a href="/a/{{v}}">', 'é "b"/c', '<a href="/a/%C3%A9%20%22b%22/c">'],
  ['<a href="/a?q={{v}}#{{v}}">', "a&b=c'/", '<a href="/a?q=a%26b%3Dc%27%2F#a%26b%3Dc%27%2F">'],
  ['<script>f({{v}})</script>', { a: ['</script>', 1] }, '<script>f({"a":["\\u003c/script\\u003e",1]})</script>'],
  ['<a href="/a?{{v}}">', new URLSearchParams({ a: '"', b: '2' }), '<a href="/a?a=%22&amp;b=2">'],
  ['<script>f({{v}})</script>', undefined, '<script>f(null)</script>'],
  ['<script>f("{{v}}")</script>', '"\n\\', '<script>f("\\u0022\\u000a\\u005c")</script>'],
  ['<script>f(`{{v}}`)</script>', '${x}', '<script>f(`\\u0024\\u007bx}`)</script>'],
  ['<b onclick="f({{v}})">', 'a', '<b onclick="f(&quot;a&quot;)">'],
  ['<b onclick="f(&quot;{{v}}&quot;)">', '"', '<b onclick="f(&quot;\\u0022&quot;)">'],
  ['<b x-data="{ n: {{v}} }" @click="f(\'{{v}}\')">', 1, '<b x-data="{ n: 1 }" @click="f(\'1\')">'],
  ["<b hx-vals='{{v}}'>", { a: "'" }, "<b hx-vals='{&quot;a&quot;:&quot;\\u0027&quot;}'>"],
  ['<b style="color: {{v}}">', 'rgb(0 0 0)', '<b style="color: rgb(0 0 0)">'],
  ['<b style="color: {{v}}">', 'red; top: 0', '<b style="color: invalid">'],
  ['<style>b { color: {{v}} }</style>', 'url(//a.test/x)', '<style>b { color: invalid }</style>'],
  [
    '<style>b { background: url({{v}}) }</style>',
    'javascript:x',
    '<style>b { background: url(about:invalid) }</style>',
  ],
  ['<b style="background: url({{v}})">', '/a).png', '<b style="background: url(/a%29.png)">'],
  ['<input {{v}}>', attributes({ a: '"', b: true }), '<input a="&quot;" b>'],
  ['<script>{{v}}</script><a href="{{v}}">', verbatim('x:"'), '<script>x:"</script><a href="x:"">'],
  ['<svg><title>{{v}}</title></svg>', raw('<b>a</b>'), '<svg><title><b>a</b></title></svg>'],
  ['<script><!--<script></script>\nf({{v}})\n--></script>', 'a', '<script><!--<script></script>\nf("a")\n--></script>'],
];

describe.each(TABLE)('%s with value %#', (source, v, expected) => {
  test('in a template', () => expect(render(source, { v })).toBe(expected));

  test('as an async value', async () =>
    expect(await compile(source, showing({ v: () => later(v) })).render()).toBe(expected));

  test.each(['{{#on?}}{{one:v}}{{else}}{{v}}{{/on?}}', '{{box:v}}'])('through %s', (spelling) => {
    const Inner = showing({ v });
    const Page = showing({ v, on: true, one: {}, box: (block) => block(1) }, { nested: { one: Inner, box: Inner } });
    expect(compile(source.replaceAll('{{v}}', spelling), Page).renderSync()).toBe(expected);
  });

  test('in html``', () => {
    const strings = source.split('{{v}}');
    const closed = html(Object.assign(strings, { raw: strings }), ...strings.slice(1).map(() => v));
    expect(String(closed)).toBe(expected);
  });
});

describe('ordinary HTML', () => {
  const values = {
    done: true,
    on: true,
    phone: '+1 555',
    percent: 50,
    base: 'https://a.test',
    page: 2,
    title: '"</script>',
  };
  const json = '"\\"\\u003c/script\\u003e"';

  test.each([
    ['<input {{#done?}}checked{{/done?}}>', '<input checked>'],
    ['<input{{#done?}} checked{{/done?}} {{^on?}}disabled{{/on?}} value="{{page}}">', '<input checked  value="2">'],
    ['<li class="a {{#on?}}b{{/on?}}">', '<li class="a b">'],
    ['<a {{#on?}}href="{{base}}"{{/on?}}>', '<a href="https://a.test">'],
    ['<a href="tel:{{phone}}">', '<a href="tel:+1%20555">'],
    ['<div style="width: {{percent}}%">', '<div style="width: 50%">'],
    ['<a href="{{base}}/posts?page={{page}}">', '<a href="https://a.test/posts?page=2">'],
    [
      '<svg viewBox="0 0 {{page}} 9"><path d="M{{page}}"/></svg><my-tag n="{{page}}"></my-tag>',
      '<svg viewBox="0 0 2 9"><path d="M2"/></svg><my-tag n="2"></my-tag>',
    ],
    ['<script>a / b; f({{title}}); c / d</script>', `<script>a / b; f(${json}); c / d</script>`],
    ['<script>s.replace(/"/g, {{title}})</script>', `<script>s.replace(/"/g, ${json})</script>`],
    ['<script>f("//", {{title}})</script>', `<script>f("//", ${json})</script>`],
    ['<p>1 < 2 {{page}}</p>', '<p>1 < 2 2</p>'],
  ])('%s', (source, expected) => expect(render(source, values)).toBe(expected));

  test('a JSON-LD string reads back as given', () => {
    const page = render('<script type="application/ld+json">{"name": "{{title}}"}</script>', values);
    expect(JSON.parse(/>(.*?)<\/script>/.exec(page)[1])).toEqual({ name: values.title });
  });

  test('a content block is escaped once, for each place where it is printed', async () => {
    const layout = '<title>{{yield.title}}</title><meta content="{{yield.title}}"><a href="?q={{yield.title}}">';
    const page = showing({
      setup() {
        this.contentFor('title', '"&');
      },
      title: '"&',
    });
    const expected = '<title>&quot;&amp;</title><meta content="&quot;&amp;"><a href="?q=%22%26">';
    expect(await engineWith({ page: '', 'layouts/application': layout }, { page }).render('page')).toBe(expected);
    expect(
      await engineWith(
        { page: '{{$title}}{{title}}{{/title}}', 'layouts/application': layout },
        { page: showing({ title: '"&' }) },
      ).render('page'),
    ).toBe(expected);
  });

  test("a block's body is escaped once, for the place of the block", () => {
    const Page = showing(
      { author: (block) => block(1) },
      { nested: { author: showing({ url: '/a?b&c', bad: 'javascript:x' }) } },
    );
    expect(compile('<a href="{{author:url}}"><a href="{{author:bad}}">', Page).renderSync()).toBe(
      '<a href="/a?b&amp;c"><a href="about:invalid">',
    );
  });
});

test.each([
  ['<{{v}}>', 'tag(name'],
  ['<h{{v}}>', 'tag(name'],
  ['<a data-{{v}}="1">', 'attributes('],
  ['<a {{v}}="1">', 'attributes('],
  ['<a b={{v}}>', 'Put quotes'],
  ['<iframe srcdoc="{{v}}"></iframe>', 'src="{{url}}"'],
  ['<a href="javascript:f({{v}})">', 'onclick'],
  ['<a href="java&#115;cript:{{v}}">', 'onclick'],
  ['<script>// {{v}}\n</script>', '{{! note }}'],
  ['<script>/* {{v}} */</script>', '{{! note }}'],
  ['<script>a = /{{v}}/</script>', 'new RegExp'],
  ['<script>"\\{{v}}"</script>', 'write two'],
  ['<script type="{{v}}">{{v}}</script>', 'static type'],
  ['{{#v?}}<a href="{{/v?}}">', 'Close every quote'],
  ['<script>{{*v}}"{{/v}}</script>', 'Close every quote'],
  ['<a {{#v?}}href{{else}}title{{/v?}}="{{v}}">', 'each branch'],
])('%s is refused, with a safe spelling', (source, hint) => {
  expect(validate(source, showing({ v: '' }))).toEqual([
    expect.objectContaining({ code: 'unsafe-place', hint: expect.stringContaining(hint) }),
  ]);
});

test('a string between attributes is refused', async () => {
  expect((await failureOf(() => render('<a {{v}}>', { v: 'onclick=x' }))).message).toContain(
    'attributes({ name: value })',
  );
});

test('a partial or a page that ends inside a tag is refused', async () => {
  expect(validate('{{> a}}', { partials: { a: '<a href="' } })).toMatchObject([{ code: 'unsafe-place', file: 'a' }]);
  expect((await failureOf(engineWith({ page: '<script>' }).render('page'))).code).toBe('unsafe-place');
});

test('urlSchemes allows more schemes, in html`` too', async () => {
  const page = showing({ url: 'ftp://a.test', link: () => html`<a href="${'ftp://a.test'}">` });
  expect(
    await engineWith({ page: '<a href="{{url}}">{{link}}' }, { page }, { urlSchemes: ['ftp'] }).render('page'),
  ).toBe('<a href="ftp://a.test">'.repeat(2));
});

test.each([
  [{ escape: 'entities' }, '<a href={{v}}>', 'javascript:"', '<a href=javascript:&quot;>'],
  [{ format: 'xml' }, '<a b="{{v}}">{{v}}</a>', '<\0\ud800😀', '<a b="&lt;😀">&lt;😀</a>'],
  [{ format: 'json' }, '[{{v}}, "{{v}}"]', '"', '["\\"", "\\u0022"]'],
  [{ format: 'text' }, '<{{v}}>', '<&', '<<&>'],
])('%j escapes in its own way', (options, source, v, expected) =>
  expect(render(source, { v }, options)).toBe(expected),
);

test.each([
  '<noscript><script></noscript><a title="{{v}}"></script>',
  '<noscript><!-- </NOSCRIPT><script> -->{{v}}',
  '<noscript><style></style><i title="</{{v}}">',
])('%s ends its noscript in two places, and is refused', (source) => {
  expect(() => render(source, { v: 'x' })).toThrow('browsers differ');
});

test('a noscript that is well formed takes values, and so does what follows it', () => {
  const source = '<noscript><style>a{}</style><img src="/p?i={{v}}"></noscript><!-- </noscript> -->{{v}}';
  expect(render(source, { v: '&' })).toBe(
    '<noscript><style>a{}</style><img src="/p?i=%26"></noscript><!-- </noscript> -->&amp;',
  );
});
