import { decodeHTMLAttribute } from 'entities';
import { Presenter, attributes, compile, html, tag, verbatim } from 'express-curly';
import { failureOf, later, render, showing } from '../../support/render';

const read = (markup) => decodeHTMLAttribute(/="([^"]*)">$/.exec(String(markup))![1]);
const valueIn = (element, name, text, v, options?) =>
  read(render(`<${element} ${name}="${text.replaceAll('"', '&quot;')}">`, { v }, options));

test.each([
  ['b', 'hx-trigger', '{{v}}', 'keyup changed delay:500ms, search'],
  ['b', 'hx-trigger', 'click delay:{{v}}', '300ms'],
  ['b', 'hx-trigger', 'every {{v}}s', '2'],
  ['b', 'hx-trigger', 'click{{v}}', ' once'],
  ['b', 'hx-trigger', 'click from:{{v}}', 'input[name=q]'],
  ['b', 'hx-trigger', 'click from:{{v}}', 'closest form'],
  ['b', 'hx-trigger', "click from:'{{v}}'", '.a .b, .c'],
  ['b', 'hx-trigger', "keyup[key=='{{v}}'] from:body", 'Enter'],
  ['b', 'hx-trigger', 'click[{{v}}]', 'ctrlKey'],
  ['b', 'hx-swap', '{{v}}', 'outerHTML swap:1s'],
  ['b', 'hx-swap-oob', 'beforeend:{{v}}', '#list ul'],
  ['b', 'hx-boost', '{{v}}', 'true'],
  ['b', 'hx-status:422', 'target:{{v}}', '#errors'],
  ['b', 'hx-target', '{{v}}', 'closest tr'],
  ['b', 'hx-confirm', '{{v}} &{{v}}', 'lt; "js:" is fine here'],
  ['b', 'hx-future', '{{v}}', '/a/b.c'],
  ['b', 'x-mask', '{{v}}', '(999) 999'],
  ['b', 'x-transition:enter', '{{v}}', 'ease-out duration-300'],
  ['b', 'data-x-axis', '{{v}}', 'Month'],
  ['my-badge', 'online', '{{v}}', 'Yes'],
  ['a', 'ping', '{{v}}', '/a https://e.test/b'],
  ['a', 'ping', '/t?a=1 {{v}}', '/a /b'],
  ['set', 'to', '{{v}}', 'https://e.test/a?b=1&c'],
  ['animate', 'values', '0;{{v}}', '#f00;12:30'],
  ['link', 'href', '{{v}}', 'data:image/png;base64,AAAA'],
  ['meta', 'content', '0;url={{v}}', 'https://e.test/a?b=1&c'],
  ['meta', 'content', '0; url=app://open/{{v}}', 'a'],
  ['meta', 'content', '{{v}}', '10 JavaScript: tips'],
])('<%s %s="%s"> keeps %j', (element, name, text, v) => {
  expect(valueIn(element, name, text, v)).toBe(text.replaceAll('{{v}}', v));
});

test.each([
  ['b', 'hx-vals', '{"a": {{v}} }', `it's "x"`, '{"a": "it\\u0027s \\"x\\"" }'],
  ['b', 'hx-headers:inherited', '{"a": "{{v}}"}', "it's", '{"a": "it\\u0027s"}'],
  ['b', 'hx-vals', ' {"a": {{v}} }', "it's", ' {"a": "it\\u0027s" }'],
  ['b', 'hx-config', 'timeout:{{v}}', '5s', 'timeout:"5s"'],
  ['b', 'hx-vals', 'tags:{{v}}', ['a', 'b'], `tags:'["a","b"]'`],
  ['b', 'hx-confirm:inherited', '{{v}}', 'j{s:run()', ' j{s:run()'],
  ['b', 'hx-future', '{{v}}', 'run()', "'run\\u0028\\u0029'"],
  ['b', 'data-x-init', '{{v}}', 'run()', '"run()"'],
  ['b', '#item', '{ a = {{v}} }', 'run()', '{ a = "run()" }'],
  ['b', 'ononline', 'f({{v}})', 'run()', 'f("run()")'],
  ['my-badge', 'onfuture', 'f({{v}})', 'run()', 'f("run()")'],
  ['a', 'ping', '{{v}}', '/a javascript:x', '/a about:invalid'],
  ['a', 'ping', '/t?u={{v}} /{{v}}', '/a b', '/t?u=%2Fa%20b /a%20b'],
  ['set', 'to', 'java{{v}}', 'script:run()', 'about:invalid'],
  ['animate', 'values', '/a;{{v}}', '/b; javascript:run()', 'about:invalid'],
  ['meta', 'content', '0;url={{v}}', 'javascript:run()', '0;url=about:invalid'],
  ['meta', 'content', '{{v}}', "0, URL = 'javascript:run()'", "0, URL = 'about:invalid"],
  ['meta', 'content', '0;url=/s?q={{v}}', 'a&b', '0;url=/s?q=a%26b'],
  ['meta', 'content', '0;url=/{{v}}', '/e.test', '0;url=/e.test'],
  ['meta name="htmx-config"', 'content', '{"a": "{{v}}"}', '", "b": "', '{"a": "\\", \\"b\\": \\""}'],
])('<%s %s="%s"> respells %j', (element, name, text, v, expected) => {
  expect(valueIn(element, name, text, v)).toBe(expected);
});

test.each([
  ['hx-trigger', 'click delay:{{v}}', '1s once'],
  ['hx-trigger', 'every {{v}}', '1s[run()]'],
  ['hx-trigger', '{{v}} from:a[b]', 'click,'],
  ['hx-trigger', 'click[{{v}}]', 'a && b'],
  ['hx-trigger:append', '{{v}}', 'ev{ery 1s [run()]'],
  ['hx-preload', 'mouseover timeout:{{v}}', '1s, click'],
  ['hx-swap', 'innerHTML swap:{{v}}', '1s target:body'],
  ['hx-boost', '{{v}}', 'request.action:/other'],
  ['hx-status:422', "text:'{{v}}'", '<img>'],
  ['hx-vals', 'note:"a {{v}}"', '" role:admin'],
  ['hx-vals:append', '{"note": {{v}} }', 'two\nlines'],
  ['hx-config', '{{v}}', { action: 'js:run()' }],
])('%s="%s" refuses %j, and names the line', async (name, text, v) => {
  const error = await failureOf(() => render(`\n<b ${name}="${text.replaceAll('"', '&quot;')}">`, { v }));
  expect(error).toMatchObject({
    code: 'invalid-value',
    message: expect.stringMatching(/^template:2:.*\n.*cannot stand/),
  });
});

describe('every way to print a value is guarded', () => {
  const live = (build) => (v) => {
    class Page extends Presenter {
      cacheKey() {
        return 1;
      }
      b() {
        return build(this.context.live('v'));
      }
    }
    const page = compile('{{b}}', Page);
    page.renderSync({ v: 'first' });
    return page.renderSync({ v });
  };
  const WAYS = {
    curly: (v) => render('<b hx-confirm="{{v}}">', { v }),
    mustache: (v) =>
      compile('<b hx-confirm="{{#v}}{{{.}}}{{/v}}">', undefined, { syntax: 'mustache' }).renderSync({ v }),
    natural: (v) => render('<b data-curly-hx-confirm="v">', { v }, { syntax: 'natural' }),
    'two values': (v) => render('<b hx-confirm="{{a}}{{b}}">', { a: v[0], b: v.slice(1) }),
    loop: (v) => render('<b hx-confirm="{{*letters}}{{.}}{{/letters}}">', { letters: [...v] }),
    promise: (v) => compile('<b hx-confirm="{{v}}">', showing({ v: () => later(v) })).render(),
    html: (v) => html`<b hx-confirm="${v}">`,
    attributes: (v) => html`<b ${attributes({ 'hx-confirm': v })}>`,
    tag: (v) => tag('input', { 'hx-confirm': v }),
    'live in html': live((v) => html`<b hx-confirm="${v}">`),
    'live in tag': live((v) => tag('input', { 'hx-confirm': v })),
  };

  test.each(Object.entries<any>(WAYS))('%s', async (_, print) => {
    expect(read(await print('js:run()'))).toBe(' js:run()');
    expect(read(await print("O'Brien"))).toBe("O'Brien");
  });
});

test('attributes() checks what an animation could assign, and leaves other text alone', () => {
  expect(String(attributes({ to: 'javascript:run()' }))).toBe('to="about:invalid"');
  expect(String(attributes({ to: 'Re: hello' }))).toBe('to="Re: hello"');
  expect(String(attributes({ rel: 'icon', href: 'data:image/png;base64,AA' }))).toContain('data:image/png');
});

test("code of the author's own passes, in a branch or from verbatim", () => {
  expect(valueIn('b', 'hx-trigger', '{{v}}', verbatim('click[f()]'))).toBe('click[f()]');
  expect(valueIn('b', 'hx-confirm', '{{#v?}}js:ask(){{else}}Sure?{{/v?}}', true)).toBe('js:ask()');
  expect(valueIn('b', 'hx-get', '{{#v?}}js:go(){{else}}/go{{/v?}}', true)).toBe('js:go()');
});

test('an empty value cannot uncover a scheme that runs the next one', async () => {
  const error = await failureOf(() => render(`<b hx-get="{{none}}js:f('{{v}}')">`, { none: '', v: "'+run()+'" }));
  expect(error.message).toContain('cannot stand in a `javascript:`');
});

test('a value cannot forge the marks around it', () => {
  expect(valueIn('b', 'hx-confirm', '{{v}}', '\uFDD5js:run()\uFDD2')).toBe('\uFDD5js:run()\uFDD2');
});

test('a section function sees plain text', () => {
  const page = compile('<meta content="{{#count}}a{{v}}{{/count}}">', undefined, { syntax: 'mustache' });
  const count = () => (text, rendered) => rendered(text).length;
  expect(page.renderSync({ v: 'b', count })).toBe('<meta content="2">');
});

test('no mark is left in a conditional comment', () => {
  const source = '<!--[if mso]><meta content="{{v}}"><a ping="{{v}}" hx-vals="{{v}}"><![endif]-->';
  expect(render(source, { v: 'a' })).toBe(source.replaceAll('{{v}}', 'a'));
});
