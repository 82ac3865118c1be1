import { GCProfiler } from 'node:v8';
import { compile } from 'express-curly';
import { CURLY } from './engines/curly';
import type { Engine } from './engines/engine';
import type { Job } from './jobs';
import { spell } from './markup';
import { LIST, listOf } from './pages';
import { presenterOf, rowPresenter } from './presenters';

/** One kind of work at one size. A template's size is how often it repeats the list's markup. */
export function sizedJob(engine: Engine, work: string, size: number): Job {
  const isRows = work.endsWith('rows');
  const markup = Array.from({ length: isRows ? 1 : size }, () => LIST).flat();
  const data = listOf(isRows ? size : 1);
  if (work === 'async rows') {
    const row = rowPresenter('async name() { return this.props.row.name; }');
    const template = compile(spell(markup, CURLY), presenterOf('page', 'title rows', { row }));
    return () => template.render(data);
  }
  // A new source each time, or V8 and the engines would answer from their caches. Some compile on the first render.
  let count = 0;
  if (work === 'compile') return () => engine.prepare({ markup: [...markup, String(count++)], data }, 'list')(data);
  const render = engine.prepare({ markup, data }, 'list');
  return () => render(data);
}

/** The growth of the heap, and all that was collected on the way. */
export async function bytesAllocatedBy(job: Job): Promise<number> {
  gc!();
  const profiler = new GCProfiler();
  profiler.start();
  const before = process.memoryUsage().heapUsed;
  Buffer.from(await job());
  const grown = process.memoryUsage().heapUsed - before;
  return profiler
    .stop()
    .statistics.reduce(
      (sum, { beforeGC, afterGC }) => sum + beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
      grown,
    );
}
