import { GCProfiler } from 'node:v8';
import { compile } from 'express-curly';
import { CURLY } from './engines/curly';
import type { Job } from './jobs';
import { spell } from './markup';
import { LIST, listOf } from './pages';
import { presenterOf, rowPresenter } from './presenters';
import { typical } from './turns';

const [, , work, sizeText] = process.argv;
const size = Number(sizeText);

/** One kind of work at one size. A template's size is how often it repeats the list's markup. */
function jobFor(): Job {
  const isRows = work.endsWith('rows');
  const Page = presenterOf('page', 'title rows', {
    row: rowPresenter(work === 'async rows' ? 'async name() { return this.props.row.name; }' : ''),
  });
  const source = spell(LIST, CURLY).repeat(isRows ? 1 : size);
  const data = listOf(isRows ? size : 1);
  let count = 0;
  if (work === 'compile a template') return () => compile(source + String(count++), Page).renderSync(data);
  const template = compile(source, Page);
  return () => template.render(data);
}

async function main(): Promise<void> {
  const job = jobFor();
  const run = async (): Promise<unknown> => Buffer.from(await job());
  /** Whole batches, so that the collections which the work causes are counted too. */
  const msEach = async (ms: number): Promise<number> => {
    const start = performance.now();
    let runs = 0;
    for (; performance.now() - start < ms; runs++) await run();
    return (performance.now() - start) / runs;
  };
  await msEach(1000);
  const ms = await msEach(700);
  const samples: number[] = [];
  for (let sample = 0; sample < 3; sample++) samples.push(await bytesAllocatedBy(run));
  console.log(JSON.stringify({ ms, bytes: typical(samples) }));
}

/** The growth of the heap, and all that was collected on the way. */
async function bytesAllocatedBy(run: () => Promise<unknown>): Promise<number> {
  gc!();
  const profiler = new GCProfiler();
  profiler.start();
  const before = process.memoryUsage().heapUsed;
  await run();
  const grown = process.memoryUsage().heapUsed - before;
  return profiler
    .stop()
    .statistics.reduce(
      (sum, { beforeGC, afterGC }) => sum + beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
      grown,
    );
}

void main();
