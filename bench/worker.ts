import type { Engine } from './engines/engine';
import { jobFor, type Job } from './jobs';
import { warmOtherPresenters } from './presenters';
import { bytesAllocatedBy } from './sized';

export type Order =
  | { readonly do: 'output' | 'allocate'; readonly job: string }
  | { readonly do: 'time'; readonly job: string; readonly ms: number };

const [, , name] = process.argv;
const { engine } = require(`./engines/${name}`) as { engine: Engine };
const jobs = new Map<string, Job>();

if (name.startsWith('curly')) warmOtherPresenters();

/** Runs a second. Each result becomes a Buffer, as it does on its way to a socket, which flattens the string. */
async function rateOf(job: Job, ms: number): Promise<number> {
  const start = performance.now();
  let [runs, batch, elapsed] = [0, 1, 0];
  while (elapsed < ms) {
    for (let run = 0; run < batch; run++) {
      const text = job();
      if (Buffer.from(typeof text === 'string' ? text : await text).length === 0)
        throw new Error(`${name} rendered nothing.`);
    }
    runs += batch;
    elapsed = performance.now() - start;
    if (elapsed < ms / 20) batch *= 2;
  }
  return (runs / elapsed) * 1000;
}

async function obey(order: Order): Promise<unknown> {
  if (!jobs.has(order.job)) jobs.set(order.job, jobFor(engine, order.job));
  const job = jobs.get(order.job)!;
  if (order.do === 'time') return rateOf(job, order.ms);
  return order.do === 'output' ? job() : bytesAllocatedBy(job);
}

process.on('message', (order: Order) => void obey(order).then((answer) => process.send!(answer)));
process.on('disconnect', () => process.exit());
