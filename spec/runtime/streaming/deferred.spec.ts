import { Presenter, compile, html, optional } from 'express-curly';
import { engineWith } from '../../support/project';
import { failureOf, gate, later, showing } from '../../support/render';
import { finalDocument, reading } from '../../support/streams';

const SLOW = '{{%slow defer}}<b>{{slow}}</b>{{else}}<i>wait</i>{{/slow}}';

/** A stream of `page`, in which every view can call `slow`. */
function streaming(templates, members = {}, options = {}) {
  const { open, opened } = gate();
  const slow = jest.fn(() => opened.then((value) => (value instanceof Error ? Promise.reject(value) : value)));
  const presenters = Object.fromEntries(
    Object.keys(templates).map((name) => [name, showing({ slow, ...members[name] })]),
  );
  const onStreamError = jest.fn();
  const curly = engineWith(templates, presenters, { onStreamError, ...options });
  return { curly, open, slow, onStreamError, ...reading(curly.stream('page', { token: 'a&b' })) };
}

test('without a placeholder the page pauses, inside its layout and with its title', async () => {
  const { sofar, whole, open } = streaming({
    page: 'a{{%slow defer}}{{slow}}{{/slow}}z{{$title}}T{{/title}}',
    'layouts/application': '<title>{{yield.title}}</title>{{yield}}.',
  });
  expect(await sofar()).toBe('<title>T</title>a');
  open('é<');
  expect(await whole).toBe('<title>T</title>aé&lt;z.');
});

test('a fragment that is ready in time goes out in place', async () => {
  const { whole } = streaming({ page: `<div>${SLOW}</div>` }, { page: { slow: async () => 'x' } });
  expect(await whole).toBe('<div><b>x</b></div>');
});

test('a replacement is sent during a pause, and before the closing tags', async () => {
  const last = gate();
  const page = `<body>${SLOW}{{%last defer}}{{last}}{{/last}}</body></html>\n`;
  const { sofar, whole, open } = streaming({ page }, { page: { last: last.opened } }, { nonce: () => 'n"1' });
  await sofar();
  open('x');
  expect(await sofar()).toMatch(/<b>x<\/b><\/template><script nonce="n&quot;1">[^]*<\/script>$/);
  last.open('y');
  expect(await whole).toMatch(/<\/script>y<\/body><\/html>\n$/);
});

const cached = { cacheKey: 1 };
const CARD = { card: '<div>{{yield}}</div>' };
const IN_CARD = `{{< card}}${SLOW}{{/card}}`;

describe.each([undefined, { steps: 10_000 }])('with the limits %j', (limits) => {
  test.each<[string, any, any?]>([
    ['at the very start', { page: SLOW }],
    ['for a template of rows', { page: 'a' + SLOW.replace('<b>', '<template><tr><td></td></tr></template><b>') }],
    ['in a partial', { page: '{{> part}}', part: SLOW }],
    ['in a layout', { page: 'a', 'layouts/application': `{{yield}}${SLOW}` }],
    [
      'in a cached layout',
      { page: SLOW, 'layouts/application': '<main>{{yield}}</main>' },
      { 'layouts/application': cached },
    ],
    [
      'in an async loop',
      { page: '{{*items}}{{> part}}{{/items}}', part: SLOW },
      { page: { items: async () => [1, 2] } },
    ],
    ['in the body of a component', { page: IN_CARD, ...CARD }],
    ['in the body of a cached component', { page: IN_CARD, ...CARD }, { card: cached }],
    ['in a body that is yielded twice', { page: IN_CARD, card: '{{yield}}{{#yield?}}{{yield}}{{/yield?}}' }],
    [
      'around what a component yields',
      { page: '{{< card}}{{slow}}{{/card}}', card: SLOW.replace('{{slow}}', '{{yield}}') },
      { card: { slow: null } },
    ],
    ['around a cached partial', { page: SLOW.replace('{{slow}}', '{{> part}}'), part: '{{slow}}' }, { part: cached }],
    [
      'in what a method renders and wraps',
      { page: '{{part}}', part: SLOW },
      {
        page: {
          part(this: any) {
            return html`<div>${this.render('part')}</div>`;
          },
        },
      },
    ],
    [
      'under a layout whose presenter reads a block',
      { page: SLOW, 'layouts/application': '<h1>{{title}}</h1>{{yield}}' },
      {
        'layouts/application': {
          title(this: any) {
            return this.yield('title') ?? 'T';
          },
        },
      },
    ],
  ])('a placeholder is sent %s', async (_, templates, members = {}) => {
    const { sofar, whole, open, curly } = streaming(templates, members, { limits });
    expect(await sofar()).toContain('<i>wait</i>');
    open('x');
    expect(finalDocument(await whole)).toBe(finalDocument(await curly.render('page')));
  });

  test.each<[string, any, any?]>([
    ['in a cached view', { page: SLOW }, { page: cached }],
    ['in another deferred fragment', { page: `{{%outer defer}}${SLOW}{{/outer}}` }],
    ['in a filled block', { page: `{{$aside}}${SLOW}{{/aside}}`, 'layouts/application': '{{yield.aside}}' }],
    ['in a slot', { page: `{{< card}}{{$aside}}${SLOW}{{/aside}}{{/card}}`, card: '{{yield.aside}}' }],
    [
      'in a slot of a component that could be inlined',
      { page: `{{< ui}}{{$aside}}a${SLOW}{{/aside}}{{/ui}}`, ui: '{{yield.aside}}' },
      { page: { slow: () => later('x', 12) }, ui: { slow: 1 } },
    ],
    ['in a body that is yielded in an attribute', { page: IN_CARD, card: '<a title="{{yield}}"></a>' }],
    ['in a body that is yielded in a script', { page: IN_CARD, card: '<script>f({{yield}})</script>' }],
    [
      'in a body that a presenter takes',
      { page: SLOW, 'layouts/application': '{{size}}{{yield}}' },
      {
        'layouts/application': {
          size(this: any) {
            return String(this.yield()).length;
          },
        },
      },
    ],
    [
      'in output that code awaits',
      { page: '{{text}}', part: SLOW },
      {
        page: {
          async text(this: any) {
            return String(await this.render('part'));
          },
        },
      },
    ],
    ["in a caller's <svg>", { page: '<svg>{{> part}}</svg>', part: '{{%a defer}}{{slow}}{{else}}wait{{/a}}' }],
    [
      "in a caller's <table>",
      { page: '<table>{{> part}}</table>', part: '{{%a defer}}<tr><td>{{slow}}</td></tr>{{else}}{{/a}}' },
    ],
    ["in a caller's <p>", { page: '<p>{{> part}}</p>', part: SLOW.replace(/\bb>/g, 'div>') }],
    ['at the start of a <pre>', { page: `<pre>${SLOW}</pre>` }],
  ])('the page waits for a fragment %s', async (_, templates, members = {}) => {
    const { sofar, whole, open, curly } = streaming(templates, members, { limits });
    await sofar();
    open('x');
    expect(await whole).toBe(await curly.render('page'));
  });
});

test('a live value is printed in a fragment and in its placeholder', async () => {
  const token = function (this: any) {
    return this.context.live('token');
  };
  const { sofar, whole, open } = streaming(
    { page: '{{%a defer}}{{slow}}{{token}}{{else}}{{token}}{{/a}}' },
    { page: { token } },
  );
  expect(await sofar()).toContain('-->a&amp;b<!--');
  open('x');
  expect(await whole).toContain('>xa&amp;b</template>');
});

describe('a fragment that fails', () => {
  test('loses its placeholder, and is reported with its place', async () => {
    const { sofar, whole, open, onStreamError, curly } = streaming({ page: `<p>a${SLOW}z</p>` });
    await sofar();
    const error = new Error('away');
    open(error);
    expect(finalDocument(await whole)).toContain('<p>az</p>');
    expect(onStreamError.mock.calls.map(([one, { locals }]) => [one, locals.token])).toEqual([[error, 'a&b']]);
    expect(error.stack).toContain('page.curly:1');
    expect(await failureOf(curly.render('page'))).toBe(error);
  });

  test('prints nothing however early, and is logged by default', async () => {
    const log = jest.spyOn(console, 'error').mockImplementation(() => {});
    const { whole } = streaming(
      { page: `a${SLOW}z` },
      { page: { slow: () => JSON.parse('{') } },
      { onStreamError: undefined },
    );
    expect([await whole, log.mock.calls.length]).toEqual(['az', 1]);
    log.mockRestore();
  });

  test('is not stored in the entry around it', async () => {
    const slow = jest.fn(async () => 'x').mockRejectedValueOnce(new Error('away'));
    const { whole, curly } = streaming({ page: `a${SLOW}` }, { page: { ...cached, slow } });
    expect([await whole, await curly.render('page')]).toEqual(['a', 'a<b>x</b>']);
  });

  test('by its time limit fires the signal, and the page ends', async () => {
    let signal;
    const slow = function (this: any) {
      signal = this.context.signal;
      return new Promise(() => {});
    };
    const { whole, onStreamError } = streaming({ page: `a${SLOW}z` }, { page: { slow } }, { limits: { timeMs: 2000 } });
    expect(finalDocument(await whole)).toContain('>az<');
    expect([onStreamError.mock.calls[0][0].code, signal.reason.code]).toEqual(['limit-time', 'limit-time']);
  });

  test('fails a stream of another format', async () => {
    const curly = engineWith(
      { 'page.txt': SLOW },
      { page: showing({ slow: () => Promise.reject(new Error('away')) }) },
    );
    expect((await failureOf(reading(curly.stream('page.txt')).whole)).message).toBe('away');
  });
});

test('a failure outside the fragments is the error of the stream, before any byte', async () => {
  const { whole, sofar } = streaming(
    { page: `a${SLOW}{{bad}}` },
    { page: { bad: () => later().then(() => JSON.parse('{')) } },
  );
  expect([(await failureOf(whole)).name, await sofar()]).toEqual(['SyntaxError', '']);
});

test('a block that a method fills from a fragment is an error in every way to render', async () => {
  const slow = async function (this: any) {
    this.contentFor('title', await later('T'));
  };
  const { whole, onStreamError, curly } = streaming({ page: SLOW }, { page: { slow } });
  await whole;
  const errors = [onStreamError.mock.calls[0][0], await failureOf(curly.render('page'))];
  expect(errors.map(({ code }) => code)).toEqual(['deferred-fill', 'deferred-fill']);
});

test('a slow reader holds back the writing', async () => {
  const page = '{{*items}}{{%item defer}}{{.}}{{/item}}{{/items}}';
  const items = Array.from({ length: 50 }, () => 'é'.repeat(100_000));
  const stream = engineWith({ page }, { page: showing({ items }) }).stream('page');
  stream.read();
  await later(undefined, 20);
  expect(stream.readableLength).toBe(64 * 1024);
  expect(await reading(stream).whole).toBe(items.join(''));
});

test('the fragment can be rendered alone, in a natural template, and as data', async () => {
  const Page = showing({ slow: async () => 'x', hint: 'wait' });
  const templates = {
    page: `a${SLOW.replace('wait', '{{hint}}')}`,
    'plain.curly.html': '<p data-curly="% a defer"><b data-curly="slow"></b></p>',
  };
  const curly = engineWith(templates, { page: Page, plain: Page });
  expect([
    await curly.render('page', {}, { fragment: 'slow' }),
    await curly.render('plain'),
    await curly.data('page'),
  ]).toEqual(['<b>x</b>', '<p><b>x</b></p>', { slow: 'x' }]);
  expect(compile(SLOW, Presenter.presents({ slow: optional() }).shows('slow')).renderSync({ slow: 1 })).toBe(
    '<b>1</b>',
  );
});

test('the page pauses in a form that stands directly in a table, since a browser has ended that', async () => {
  const { open, whole, sofar } = streaming({ page: '<table><form>{{> part}}</form></table>', part: SLOW });
  expect(await sofar()).toBe('<table><form>');
  open('x');
  expect(await whole).toBe('<table><form><b>x</b></form></table>');
});
