import express from 'express';
import { attributes, compile, verbatim } from 'express-curly';
import { markdown } from 'express-curly/markdown';
import { sanitize } from 'express-curly/sanitize';
import { describeWithChromium, launch, serve } from '../../support/browser';
import { showing } from '../../support/render';

const RUN = 'top.ran(1)';
const VALUES = [
  RUN,
  `<img src=x onerror=${RUN}>`,
  ...['"', "'"].map((quote) => `${quote} onclick=${RUN} x=${quote}`),
  ...['"', "'", '`', '\\"'].map((quote) => `${quote}+${RUN}+${quote}`),
  ...['</script>', '</style>', '</title>', '</textarea>', '-->'].map((end) => `${end}<script>${RUN}</script>`),
  ...['javascript:', ' JAVA\tSCRIPT:', 'script:', 'javascript&colon;', 'js:'].map((scheme) => scheme + RUN),
  `\${${RUN}}`,
  `&quot;+${RUN}+&quot;`,
  `data:text/javascript,${RUN}`,
  `[a](javascript:${RUN})`,
];

const ROWS = `
<p>{{v}}</p><p title="{{v}}" lang='{{v}}'>a</p><title>{{v}}</title><textarea>{{v}}</textarea><!-- {{v}} -->
<script type="text/x-template">{{v}}</script>
<a href="{{v}}">a</a><a href="java{{v}}">a</a><a href="/{{v}}?q={{v}}#{{v}}">a</a><form action="{{v}}"><button>a</button></form>
<img src="{{v}}" srcset="{{v}} 2x"><script src="{{v}}"></script><svg><a href="{{v}}"><text>a</text></a></svg>
<script>seen.push({{v}}, "{{v}}", '{{v}}', \`{{v}}\`)</script><svg><script>seen.push({{v}})</script></svg>
<script type="application/json">{"a": {{v}}, "b": "{{v}}"}</script>
<b onclick="seen.push({{v}}, '{{v}}')" hx-on:click="seen.push({{v}})" hx-vals='{"a": {{v}} }'>a</b>
<style>.a { color: {{v}}; background: url({{v}}); content: "{{v}}" }</style><b style="color: {{v}}">a</b>
<a {{attrs}}>a</a>{{marked}}{{cleaned}}`;

describeWithChromium('in Chromium', () => {
  let browser;
  beforeAll(async () => (browser = await launch()));
  afterAll(() => browser.close());

  async function visit(rows) {
    const Row = showing({
      v() {
        return this.props.row;
      },
      attrs() {
        return attributes({ title: this.props.row, href: this.props.row, onclick: this.props.row });
      },
      marked() {
        return markdown(String(this.props.row));
      },
      cleaned() {
        return sanitize(String(this.props.row));
      },
    }).presents('row');
    const source = `<!doctype html><script>seen = []</script><script src="/htmx.js"></script>{{*rows}}${rows.source}{{/rows}}`;
    const app = express()
      .get('/', (_req, res) =>
        res.send(compile(source, showing({ rows: rows.values }, { nested: { row: Row } })).renderSync()),
      )
      .get('/htmx.js', (_req, res) => res.sendFile(require.resolve('htmx2/dist/htmx.js')))
      // No content: a link that is followed leaves the page in place.
      .use((_req, res) => res.status(204).end());
    const server = await serve(app);
    const page = await browser.newPage();
    let runs = 0;
    await page.exposeFunction('ran', () => void runs++);
    await page.goto(server.url);
    const seen = await page.evaluate(`(async () => {
      navigation.addEventListener('navigate', (event) => event.preventDefault());
      for (const element of document.querySelectorAll('a, b, p, button')) {
        element.dispatchEvent(new MouseEvent('click', { bubbles: true, cancelable: true }));
        await new Promise((resolve) => setTimeout(resolve));
      }
      await new Promise((resolve) => setTimeout(resolve, 200));
      return seen;
    })()`);
    await page.close();
    await server.close();
    return { runs, seen };
  }

  test('hostile values in every place run nothing, and reach scripts as they were given', async () => {
    const { runs, seen } = await visit({ source: ROWS, values: VALUES });
    expect(runs).toBe(0);
    expect([...seen].sort()).toEqual(VALUES.flatMap((value) => Array(8).fill(value)).sort());
  });

  test.each([
    ['<p>{{v}}</p>', VALUES[1]],
    ['<a href="{{v}}">a</a>', `javascript:void ${RUN}`],
    ['<b onclick="{{v}}">a</b>', RUN],
  ])('the control %s does run a verbatim value', async (source, value) => {
    expect((await visit({ source, values: [verbatim(value)] })).runs).toBe(1);
  });
});
