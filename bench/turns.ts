import { fork, spawnSync, type ChildProcess } from 'node:child_process';
import path from 'node:path';
import { parse, serialize, type DefaultTreeAdapterTypes } from 'parse5';
import type { ServerOrder } from './site/server';
import type { Order } from './worker';

export const PEERS = ['pug', 'eta', 'ejs', 'handlebars', 'mustache', 'liquid'];

const WARM_UP_MS = 1500;
const TURN_MS = 25;
export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 81);
if (!Number.isInteger(ROUNDS) || ROUNDS < 1)
  throw new Error(`BENCH_ROUNDS is ${process.env.BENCH_ROUNDS}. Give a whole number from 1.`);

/** Where glibc hands freed Buffers back to the system, page faults double the time of whichever engine they hit. */
const STEADY_MALLOC = { MALLOC_TRIM_THRESHOLD_: String(2 ** 30), MALLOC_MMAP_THRESHOLD_: String(2 ** 25) };

/** The cores of a shared machine differ in speed, and a process tends to stay on one. So all get the same, where Linux lets us. */
const ON_ONE_CORE = ['-c', '0', process.execPath];
const LAUNCH =
  spawnSync('taskset', [...ON_ONE_CORE, '--version']).status === 0
    ? { execPath: 'taskset', execArgv: [...ON_ONE_CORE, '--expose-gc'] }
    : { execArgv: ['--expose-gc'] };

/** One engine in a process of its own, so that no other disturbs its heap or its compiled code. */
export class Worker {
  readonly #process: ChildProcess;

  constructor(
    readonly name: string,
    script: string,
  ) {
    this.#process = fork(path.join(__dirname, script), [name], {
      ...LAUNCH,
      env: { ...process.env, ...STEADY_MALLOC, NODE_ENV: 'production' },
    });
  }

  ask<Answer>(order: Order | ServerOrder): Promise<Answer> {
    return new Promise((resolve, reject) => {
      const fail = (): void => reject(new Error(`The process of ${this.name} ended.`));
      this.#process.once('exit', fail).once('message', (answer) => {
        this.#process.off('exit', fail);
        resolve(answer as Answer);
      });
      this.#process.send(order);
    });
  }

  stop(): void {
    this.#process.disconnect();
  }
}

export async function withWorkers<Result>(
  names: readonly string[],
  work: (workers: Worker[]) => Promise<Result>,
  script = 'worker.js',
): Promise<Result> {
  const workers = names.map((name) => new Worker(name, script));
  return work(workers).finally(() => workers.forEach((worker) => worker.stop()));
}

/** The mean without the highest and the lowest fifth. A median jumps about on a machine that has two speeds. */
export function typical(values: readonly number[]): number {
  const dropped = Math.round(values.length / 5);
  const kept = values.toSorted((a, b) => a - b).slice(dropped, values.length - dropped);
  return kept.reduce((sum, value) => sum + value) / kept.length;
}

/** The typical measurement of each contender. They take turns, so that a slow spell of the machine hits all. */
export async function takeTurns<Contender>(
  contenders: readonly Contender[],
  rounds: number,
  measure: (contender: Contender) => Promise<number> | number,
): Promise<number[]> {
  const results = contenders.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < contenders.length; turn++) {
      const index = (round + turn) % contenders.length;
      results[index].push(await measure(contenders[index]));
    }
  }
  return results.map(typical);
}

/** Drops the order of attributes, and the comments and scripts in which Marko keeps its markers. No page has its own. */
function normalize(node: DefaultTreeAdapterTypes.ParentNode): void {
  if ('attrs' in node) node.attrs.sort((a, b) => a.name.localeCompare(b.name));
  node.childNodes = node.childNodes.filter((child) => !['#comment', 'script'].includes(child.nodeName));
  for (const child of node.childNodes) if ('childNodes' in child) normalize(child);
}

function asParsed(page: string): string {
  const document = parse(page);
  normalize(document);
  return serialize(document);
}

/** Engines spell entities differently, so pages are compared as a browser reads them. */
export function requireSameOutput(outputs: ReadonlyArray<readonly [name: string, page: string]>): void {
  const [first, ...others] = outputs.map(([name, page]) => [name, asParsed(page)]);
  const odd = others.find(([, page]) => page !== first[1]);
  if (!odd) return;
  let same = 0;
  while (odd[1][same] === first[1][same]) same++;
  const [theirs, expected] = [odd, first].map(([, page]) => page.slice(Math.max(0, same - 100), same + 300));
  throw new Error(`${odd[0]} and ${first[0]} render different pages:\n${theirs}\n${expected}`);
}

/** Runs a second for each pair of a worker and a job. All must give the same page. */
export async function ratesOf(entries: ReadonlyArray<readonly [Worker, string]>): Promise<number[]> {
  const outputs: Array<[string, string]> = [];
  for (const [worker, job] of entries) outputs.push([`${worker.name} ${job}`, await worker.ask({ do: 'output', job })]);
  requireSameOutput(outputs);
  for (const [worker, job] of entries) await worker.ask({ do: 'time', job, ms: WARM_UP_MS });
  return takeTurns(entries, ROUNDS, ([worker, job]) => worker.ask({ do: 'time', job, ms: TURN_MS }));
}
