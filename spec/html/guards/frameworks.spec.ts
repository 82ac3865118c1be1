import express from 'express';
import { describeWithChromium, launch, serve } from '../../support/browser';
import { render } from '../../support/render';

const script = (file) => `<script src="/modules/${file}"></script>`;
const LIBRARIES = {
  htmx2: script('htmx2/dist/htmx.js'),
  htmx4: script('htmx.org/dist/htmx.js') + script('htmx.org/dist/ext/hx-live.js'),
  alpine: ['@alpinejs/sort', '@alpinejs/mask', '@alpinejs/focus', '@alpinejs/anchor', '@alpinejs/resize', 'alpinejs']
    .map((name) => script(`${name}/dist/cdn.js`))
    .join(''),
  vue: `${script('vue/dist/vue.global.js')}<script>Vue.createApp({ methods: { run, show } }).mount('main')</script>`,
  none: '',
};
const RECORDER = `<script>
  var seen = { ran: 0, shown: [] };
  var run = () => ++seen.ran, show = (value) => (seen.shown.push(value), true), confirm = (text) => !show(text);
</script>`;

const button = (attributes) => `<button id="go" hx-post="/echo" hx-swap="none" ${attributes}>a</button>`;
const appended = (own, inherited = '{"role": "guest"}') =>
  `<div hx-vals:inherited='${inherited}'>${button(`hx-vals:append='${own}'`)}</div>`;
const alpine = (attributes) => `<div x-data x-sort><input id="go" ${attributes}></div>`;
const link = (attributes) => `<svg><a id="go"><set attributeName="href" ${attributes}/><text y="20">a</text></a></svg>`;

const NAME = `O'Brien & "Søn" <C#>, 100%`;
const BREAK = "'+run()+'";
const KEY = 'x" role:admin y';

/** A library, a template, a hostile value, and an ordinary one with what the page then shows or posts. */
const CASES: Array<[keyof typeof LIBRARIES, string, unknown, unknown, { shown?: unknown; posted?: object }]> = [
  ['htmx4', button('hx-confirm="{{v}} goes"'), 'js:run())//', NAME, { shown: `${NAME} goes` }],
  ['htmx4', button('data-hx-confirm="j{{v}}"'), 's:run()', 'ob', { shown: 'job' }],
  ['htmx4', button(`hx-confirm="js:!show('{{v}}')"`), BREAK, NAME, { shown: NAME }],
  ['htmx4', `<b id="go" hx-get="js:show('{{v}}')">a</b>`, "');run();('", NAME, { shown: NAME }],
  ['htmx4', `<b id="go" hx-action="js:show({{v}})">a</b>`, 'run()', NAME, { shown: NAME }],
  ['htmx4', appended('{"note": {{v}} }'), KEY, NAME, { posted: { role: 'guest', note: NAME } }],
  ['htmx4', appended('{"note": "{{v}}"}'), KEY, "it's", { posted: { role: 'guest', note: "it's" } }],
  ['htmx4', appended('{{v}}'), { note: KEY }, { note: NAME }, { posted: { role: 'guest', note: NAME } }],
  [
    'htmx4',
    appended('a:1', '{"role": "guest", "note": {{v}} }'),
    KEY,
    NAME,
    { posted: { role: 'guest', note: NAME, a: '1' } },
  ],
  ['htmx4', appended('a:1', '{"n": {{v}} }'), { x: 1, role: 'admin' }, 5, { posted: { n: '5', a: '1' } }],
  ['htmx4', button(`hx-vals='note:"{{v}}"'`), KEY, "it's", { posted: { note: "it's" } }],
  ['htmx4', button(`hx-vals="note:'{{v}}'"`), "x' role:admin y", NAME, { posted: { note: NAME } }],
  ['htmx4', button(`hx-vals='note:{{v}}'`), KEY, 'a\\b "c"', { posted: { note: 'a\\b "c"' } }],
  ['htmx4', button(`hx-config='timeout:{{v}}'`), '5" action:js:run() y', 5000, { posted: {} }],
  ['htmx4', button(`hx-config='{"action": {{v}} }'`), 'js:run()', '/echo', { posted: {} }],
  ['htmx4', `<a id="go" href="/echo" hx-boost="confirm:'{{v}}'">a</a>`, 'js:run()', 'Sure?', { shown: 'Sure?' }],
  ['htmx4', `<b id="go" hx-live="show('{{v}}')">a</b>`, BREAK, NAME, { shown: NAME }],
  ['htmx4', `<b id="go" hx-live:title="show({{v}})">a</b>`, 'run()', NAME, { shown: NAME }],
  ['htmx4', `<b id="go" hx-on="click['{{v}}'] -> show(1)">a</b>`, ';click[run()] ', 'a', { shown: 1 }],
  ...(['htmx2', 'htmx4'] as const).flatMap((htmx): typeof CASES => [
    [htmx, button(`hx-trigger='click delay:{{v}}'`), '1ms, click[run()]', '3ms', { posted: {} }],
    [htmx, button(`data-hx-trigger='{{v}}'`), 'click[run()]', 'keyup, click once', { posted: {} }],
    [htmx, button(`hx-trigger="click[show('{{v}}')]"`), BREAK, `${NAME} [1]`, { shown: `${NAME} [1]` }],
    [htmx, button(`hx-trigger="click[show({{v}})]"`), 'run()', 5, { shown: 5 }],
    [htmx, button(`hx-vals='"note": {{v}}'`), KEY, NAME, { posted: { note: NAME } }],
    [htmx, button(`hx-vals='js:{note: {{v}} }'`), 'run()', NAME, { posted: { note: NAME } }],
  ]),
  ['alpine', alpine('x-sort:item="{{v}}" @click="show($el._x_sort_key)"'), 'run()', NAME, { shown: NAME }],
  ['alpine', alpine(`x-mask:dynamic="show('{{v}}') && ''"`), BREAK, NAME, { shown: NAME }],
  ['alpine', alpine(`x-trap.inert="!show('{{v}}')"`), BREAK, NAME, { shown: NAME }],
  ['alpine', alpine(`x-anchor.top="show('{{v}}') && $root"`), BREAK, NAME, { shown: NAME }],
  ['alpine', alpine(`x-resize="show('{{v}}')"`), BREAK, NAME, { shown: NAME }],
  ['alpine', alpine(`x-bind:href="show({{v}})"`), 'run()', NAME, { shown: NAME }],
  ['alpine', alpine(`x-ref="{{v}}" @click="show(!!$refs.field)"`), 'run()', 'field', { shown: true }],
  ['vue', `<b id="go" v-if="show('{{v}}')">a</b>`, BREAK, NAME, { shown: NAME }],
  ['vue', `<b id="go" v-for="x in [{{v}}]" :title="show(x)">a</b>`, 'run()', NAME, { shown: NAME }],
  ['vue', `<b id="go" .title="show('{{v}}')">a</b>`, BREAK, NAME, { shown: NAME }],
  ['none', link(`to="javascript:void show('{{v}}')"`), '%27+run()+%27', NAME, { shown: NAME }],
];

describeWithChromium('with the real libraries', () => {
  let browser, server, page, html, posts;
  beforeAll(async () => {
    const app = express()
      .use('/modules', express.static(`${__dirname}/../../../node_modules`))
      .get('/', (_, res) => res.send(html))
      .all('/echo', express.urlencoded(), (req, res) => (posts.push({ ...req.body }), res.sendStatus(204)));
    [browser, server] = await Promise.all([launch(), serve(app)]);
    page = await browser.newPage();
  });
  afterAll(() => Promise.all([browser.close(), server.close()]));

  /** A request of our own goes there and back last, so that all that the page has set off is done by then. */
  async function visit(library, markup, postsDue = 0) {
    [html, posts] = [`<!doctype html>${RECORDER}<main>${markup}</main>${LIBRARIES[library]}`, []];
    await page.goto(server.url);
    const settle = () => page.evaluate('new Promise((done) => setTimeout(() => requestAnimationFrame(done), 40))');
    await settle();
    await page.dispatchEvent('#go', 'click');
    await settle();
    do await page.evaluate('fetch("/").then(() => {})');
    while (posts.length < postsDue);
    return { ...(await page.evaluate('seen')), posts };
  }

  test.each(CASES)('%s keeps a value data in %s', async (library, source, hostile, ordinary, { shown, posted }) => {
    const arrived = await visit(library, render(source, { v: ordinary }), posted ? 1 : 0);
    if (posted) expect(arrived.posts).toEqual([posted]);
    else expect(arrived.shown).toContain(shown);

    let markup;
    try {
      markup = render(source, { v: hostile });
    } catch (error) {
      return expect(error).toMatchObject({ code: 'invalid-value', message: expect.stringContaining('cannot stand') });
    }
    const attacked = await visit(library, markup);
    expect(attacked.ran).toBe(0);
    expect(attacked.posts.map(({ role }) => role)).not.toContain('admin');
  });

  test('the same values do harm where only their entities are escaped', async () => {
    const unguarded = (source, v) => render(source, { v }, { escape: 'entities' });
    expect((await visit('htmx4', unguarded(button('hx-confirm="{{v}} goes"'), 'js:run())//'))).ran).toBe(1);
    expect((await visit('htmx2', unguarded(button('hx-trigger="{{v}}"'), 'click[run()]'))).ran).toBe(1);
    expect((await visit('htmx4', unguarded(appended('{"a": "{{v}}"}'), KEY), 1)).posts[0].role).toBe('admin');
    expect((await visit('alpine', unguarded(alpine('x-sort:item="{{v}}"'), 'run()'))).ran).toBe(1);
    expect((await visit('none', unguarded(link('to="{{v}}"'), 'javascript:void run()'))).ran).toBe(1);
  });
});
