import { Agent, get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { times } from '../records';
import { figure, printTable, ratio } from '../table';
import { ROUNDS, takeTurns, typical, withWorkers } from '../turns';

const PAGES = ['unstreamed', 'streamed'];
const REQUESTS_TO_WARM = 5000;
const AT_ONCE_TO_WARM = 200;
const REQUESTS_IN_TURN = 20;
const PAUSE_MS = 3;

const agent = new Agent({ keepAlive: true });

/** The microseconds to the first byte of the body, and a promise of its end. */
function firstByteOf(url: string): Promise<[number, Promise<unknown>]> {
  const start = performance.now();
  return new Promise((resolve, reject) => {
    get(url, { agent }, (res) => {
      if (res.statusCode !== 200) reject(new Error(`${url} answered ${res.statusCode}.`));
      const ended = new Promise((done) => res.on('end', done));
      res.once('data', () => resolve([(performance.now() - start) * 1000, ended]));
    }).on('error', reject);
  });
}

/** Each request finds the server idle, and without a wait for the last one's end, which would let only one page cool down. */
async function turnOf(url: string): Promise<number> {
  const answers = [];
  for (let count = 0; count <= REQUESTS_IN_TURN; count++)
    answers.push(await sleep(PAUSE_MS).then(() => firstByteOf(url)));
  await Promise.all(answers.map(([, ended]) => ended));
  return typical(answers.slice(1).map(([time]) => time));
}

export function stream(): Promise<void> {
  return withWorkers(
    ['curly'],
    async ([worker]) => {
      const site = await worker.ask<string>({ do: 'serve' });
      const urls = PAGES.map((page) => site + page);
      for (const url of urls)
        for (let sent = 0; sent < REQUESTS_TO_WARM; sent += AT_ONCE_TO_WARM)
          await Promise.all(times(AT_ONCE_TO_WARM, async () => (await firstByteOf(url))[1]));
      const [without, within] = await takeTurns(urls, ROUNDS, turnOf);
      printTable('The first byte of the listing, in µs', [
        ['Page', 'Without the fragment', 'With a fragment of 200 ms', 'Ratio'],
        ['listing', figure(without), figure(within), ratio(within / without)],
      ]);
    },
    'site/server.js',
  );
}
