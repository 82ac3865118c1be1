import { figure, printTable, ratio } from '../table';
import { PEERS, requireSameOutput, takeTurns, withWorkers } from '../turns';

interface Result {
  readonly start: Date;
  readonly finish: Date;
  readonly errors: number;
  readonly non2xx: number;
  readonly '2xx': number;
}

const autocannon = require('autocannon') as (options: object) => Promise<Result>;

async function requestsPerSecond(url: string): Promise<number> {
  const result = await autocannon({ url, connections: 20, duration: 0.25, sampleInt: 10 });
  if (result.errors + result.non2xx > 0) throw new Error(`Requests to ${url} failed.`);
  return (result['2xx'] * 1000) / (result.finish.getTime() - result.start.getTime());
}

export function express(): Promise<void> {
  const names = ['curly', ...PEERS];
  return withWorkers(names, async (workers) => {
    const urls = await Promise.all(workers.map((worker) => worker.ask<string>({ do: 'serve' })));
    requireSameOutput(
      await Promise.all(urls.map(async (url, index) => [names[index], await (await fetch(url)).text()] as const)),
    );
    await takeTurns(urls, 12, requestsPerSecond);
    const rates = await takeTurns(urls, 61, requestsPerSecond);
    printTable('The list through Express', [
      ['', ...names, 'To the fastest peer'],
      ['requests a second', ...rates.map(figure), ratio(rates[0] / Math.max(...rates.slice(1)))],
    ]);
  });
}
