import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { connect } from 'node:net';
import path from 'node:path';

const REQUESTS = 100_000;
const AT_ONCE = 100;
const SAMPLE_EVERY = 10_000;
const MOST_GROWTH_BYTES = 3e6;
const POST = '/posts/templates-without-logic';
const STREAMED = '/posts/busy';

interface Visit {
  readonly path: string;
  readonly status: number;
  readonly headers?: Record<string, string>;
  /** `MARK` stands for this request's own token, in the form and in the page. */
  readonly form?: string;
}

const VISITS: readonly Visit[] = [
  { path: '/', status: 200 },
  { path: POST, status: 200 },
  { path: POST, status: 200, headers: { 'HX-Request': 'true' } },
  { path: POST, status: 200, headers: { Accept: 'application/json' } },
  { path: STREAMED, status: 200 },
  { path: '/feed.xml', status: 200 },
  { path: '/nowhere', status: 404 },
  { path: '/posts/broken', status: 500 },
  { path: `${POST}/comments`, status: 422, form: 'csrf=MARK&author=&body=MARK' },
  { path: '/playground/preview', status: 422, form: 'source=MARK{{nope}}' },
  { path: '/playground/preview', status: 200, form: 'source=MARK{{title}}' },
];

const agent = new Agent({ keepAlive: true, maxSockets: AT_ONCE });

let streams = 0;

/** The page with its late fragment in place. */
function swapped(page: string): string {
  const [late, id, markup] = /<template id="(curly-[^"]+)">([^]*)<\/template><script>.*?<\/script>/.exec(page) ?? [];
  if (!late) return page;
  streams++;
  return page.replace(late, '').replace(new RegExp(`<!--${id}-->[^]*<!--/${id}-->`), () => markup);
}

/** The response with this request's token taken out. Anything of another request makes it differ from the first. */
function answerTo(port: number, visit: Visit, number: number): Promise<string> {
  const mark = `t${String(number).padStart(31, '0')}`;
  const headers = { ...visit.headers, Cookie: `csrf=${mark}`, 'Content-Type': 'application/x-www-form-urlencoded' };
  return new Promise((resolve, reject) => {
    request(
      { host: '127.0.0.1', port, agent, headers, path: visit.path, method: visit.form ? 'POST' : 'GET' },
      (response) => {
        let text = '';
        response.setEncoding('utf8').on('error', reject);
        response.on('data', (chunk: string) => (text += chunk));
        response.on('end', () => resolve(`${response.statusCode} ${swapped(text).replaceAll(mark, 'MARK')}`));
      },
    )
      .on('error', reject)
      .end(visit.form?.replaceAll('MARK', mark));
  });
}

/** Hangs up in the middle of a request's body, right after a request, or at the first bytes of a stream. */
async function drop(port: number, way: number): Promise<void> {
  const post = `POST ${POST}/comments HTTP/1.1\r\nContent-Type: application/x-www-form-urlencoded\r\nContent-Length: 99`;
  const socket = connect(port, '127.0.0.1');
  const hangUp = (): void => void socket.resetAndDestroy();
  if (way === 0) socket.write(`${post}\r\nHost: blog\r\n\r\nbody=`, hangUp);
  else
    socket.once('data', hangUp).write(`GET ${STREAMED} HTTP/1.1\r\nHost: blog\r\n\r\n`, way === 1 ? hangUp : undefined);
  await once(socket, 'close');
}

async function main(): Promise<void> {
  const blog = fork(path.join(__dirname, 'blog.ts'), {
    execArgv: [...process.execArgv, '--expose-gc'],
    env: { ...process.env, NODE_ENV: 'production', REDIS_URL: '' },
  });
  const [port] = (await once(blog, 'message')) as [number];
  const expected: string[] = [];
  for (const visit of VISITS) expected.push(await answerTo(port, visit, 0));
  let wrong = VISITS.filter(({ status }, index) => !expected[index].startsWith(String(status))).length;
  let [sent, dropped] = [0, 0];
  const samples: Array<Record<'heap' | 'timers' | 'warnings', number>> = [];
  const visitor = async (until: number): Promise<void> => {
    while (sent < until) {
      const number = ++sent;
      const index = number % (VISITS.length + 1);
      if (index === VISITS.length) await drop(port, ++dropped % 3);
      else if ((await answerTo(port, VISITS[index], number)) !== expected[index]) wrong++;
    }
  };
  while (sent < REQUESTS) {
    const until = sent + SAMPLE_EVERY;
    await Promise.all(Array.from({ length: AT_ONCE }, () => visitor(until)));
    blog.send('heap');
    samples.push((await once(blog, 'message'))[0]);
  }
  blog.disconnect();
  agent.destroy();
  const [first, last] = [samples[1], samples.at(-1)!];
  console.log(`${sent} requests, ${streams} of them streamed and ${dropped} dropped: ${wrong} wrong responses.`);
  console.log(
    `Heap in MB after each ${SAMPLE_EVERY}: ${samples.map(({ heap }) => (heap / 1e6).toFixed(1)).join(', ')}`,
  );
  console.log(`Timers then: ${samples.map(({ timers }) => timers).join(', ')}. Warnings: ${last.warnings}.`);
  const leaks = last.heap - first.heap > MOST_GROWTH_BYTES || last.timers > first.timers || last.warnings > 0;
  if (wrong > 0 || streams === 0 || leaks) process.exitCode = 1;
}

void main();
