import { Agent, get } from 'node:http';
import { times } from '../records';
import { PLAIN, REALISTIC } from '../site/routes';
import { figure, printTable, ratio } from '../table';
import { ROUNDS, requireSameOutput, takeTurns, withWorkers, type Worker } from '../turns';

const SITE_PEERS = ['pug', 'marko', 'kita', 'eta'];
const SERVED: readonly string[] = [...REALISTIC, ...PLAIN];
/** The listing, cached whole inside its layout. */
const CACHED = 'cached';
export const EXPRESS_CHOICES = [...SERVED, CACHED, ...SITE_PEERS];

const CONNECTIONS = 10;
const REQUESTS_IN_TURN = 150;
/** V8 goes on compiling Express for some 10,000 requests, and its threads count too. */
const REQUESTS_TO_WARM = 2500;

interface Server {
  readonly worker: Worker;
  readonly url: string;
}

const agent = new Agent({ keepAlive: true });

function request(url: string): Promise<void> {
  return new Promise((resolve, reject) => {
    get(url, { agent }, (res) => {
      if (res.statusCode !== 200) reject(new Error(`${url} answered ${res.statusCode}.`));
      res.on('end', resolve).on('error', reject).resume();
    }).on('error', reject);
  });
}

/** The server's processor time for one of so many requests, in microseconds. */
async function costOf({ worker, url }: Server, page: string, requests: number): Promise<number> {
  let left = requests;
  await Promise.all(
    times(CONNECTIONS, async () => {
      while (left-- > 0) await request(url + page);
    }),
  );
  return (await worker.ask<number>({ do: 'report' })) / requests;
}

const textOf = async ({ url }: Server, page: string): Promise<string> => (await fetch(url + page)).text();

async function costsOf(servers: readonly Server[], page: string): Promise<number[]> {
  requireSameOutput(
    await Promise.all(
      servers.map(async (server) => [`${server.worker.name} ${page}`, await textOf(server, page)] as const),
    ),
  );
  for (const server of servers) await costOf(server, page, REQUESTS_TO_WARM);
  return takeTurns(servers, ROUNDS, (server) => costOf(server, page, REQUESTS_IN_TURN));
}

/** Each engine has served all the realistic pages before any is timed, as in an app. */
async function start(worker: Worker, pages?: Record<string, string>): Promise<Server> {
  const server = { worker, url: await worker.ask<string>({ do: 'serve', pages }) };
  for (const page of REALISTIC) await costOf(server, page, REQUESTS_TO_WARM);
  return server;
}

const geometricMean = (values: readonly number[]): number =>
  values.reduce((product, value) => product * value) ** (1 / values.length);

/** The costs of a page are ours, each peer's and the floor's, in that order. */
function printRatios(costs: ReadonlyMap<string, readonly number[]>): void {
  const fastestPeer = (page: string): number => Math.min(...costs.get(page)!.slice(1, -1));
  const lead = (page: string): number => fastestPeer(page) / costs.get(page)![0];
  const rowOf = (page: string): string[] => {
    const [ours, floor] = [costs.get(page)![0], costs.get(page)!.at(-1)!];
    return [page, ratio(lead(page)), `${Math.round((100 * (ours - floor)) / (fastestPeer(page) - floor))}%`];
  };
  const realistic = REALISTIC.filter((page) => costs.has(page));
  printTable('Through Express, compared', [
    ['Page', 'To the fastest peer', "Time above the floor, of that peer's"],
    ...realistic.map(rowOf),
    ...(realistic.length > 1 ? [['geometric mean', ratio(geometricMean(realistic.map(lead))), '']] : []),
    ...PLAIN.filter((page) => costs.has(page)).map(rowOf),
  ]);
}

/** Where `chosen` names no page, all are measured, and likewise for the peers. */
export function express(chosen: readonly string[]): Promise<void> {
  const among = (all: readonly string[]): readonly string[] =>
    all.some((name) => chosen.includes(name)) ? all.filter((name) => chosen.includes(name)) : all;
  const rows = among([...SERVED, CACHED]);
  const pages = rows.filter((row) => row !== CACHED);
  const peers = pages.length > 0 ? among(SITE_PEERS) : [];

  async function measure([ourWorker, cachedWorker, floorWorker, ...peerWorkers]: Worker[]): Promise<void> {
    const engines = await Promise.all([ourWorker, ...peerWorkers].map((worker) => start(worker)));
    const texts: Record<string, string> = {};
    for (const page of SERVED) texts[page] = await textOf(engines[0], page);
    const floor = await start(floorWorker, texts);
    const costs = new Map<string, number[]>();
    for (const page of pages) costs.set(page, await costsOf([...engines, floor], page));
    if (pages.length > 0) {
      printTable("Through Express: the server's processor time for a request, in µs", [
        ['Page', 'KB', 'curly', ...peers, 'floor'],
        ...pages.map((page) => [page, figure(Buffer.byteLength(texts[page]) / 1000), ...costs.get(page)!.map(figure)]),
      ]);
      printRatios(costs);
    }
    if (!rows.includes(CACHED)) return;
    const [hit, least] = await costsOf([await start(cachedWorker), floor], 'listing');
    printTable('Through Express: cached whole inside its layout, in µs', [
      ['Page', 'curly', 'floor', 'To the floor'],
      ['listing', figure(hit), figure(least), ratio(hit / least)],
    ]);
  }

  return withWorkers(['curly', 'curly-cached', 'floor', ...peers], measure, 'site/server.js');
}
