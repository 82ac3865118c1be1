import { PAGES } from '../pages';
import { figure, printTable, ratio } from '../table';
import { PEERS, ratesOf, withWorkers } from '../turns';

const geometricMean = (values: readonly number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export function pages(): Promise<void> {
  const names = ['curly', ...PEERS, 'function', 'curly-mustache'];
  return withWorkers(names, async (workers) => {
    const results: Array<[string, number[]]> = [];
    for (const page of Object.keys(PAGES)) results.push([page, await ratesOf(workers.map((worker) => [worker, page]))]);
    printTable('Renders a second', [
      ['Page', ...names],
      ...results.map(([page, rates]) => [page, ...rates.map(figure)]),
    ]);

    const ratios = results.map(([, rates]) => {
      const rate = (name: string): number => rates[names.indexOf(name)];
      return [
        rate('curly') / Math.max(...PEERS.map(rate)),
        rate('curly') / rate('function'),
        rate('curly-mustache') / rate('mustache'),
      ];
    });
    printTable('Ratios', [
      ['Page', 'To the fastest peer', 'To the plain function', 'Mustache views to mustache.js'],
      ...results.map(([page], index) => [page, ...ratios[index].map(ratio)]),
      ['geometric mean', ...ratios[0].map((_, column) => ratio(geometricMean(ratios.map((row) => row[column]))))],
    ]);
  });
}

export function shows(): Promise<void> {
  return withWorkers(['curly'], async ([worker]) => {
    const [written, shown] = await ratesOf(['written', 'shown'].map((job) => [worker, job]));
    printTable('The list of 100 rows', [
      ['Presenters', 'Renders a second', 'Ratio'],
      ['written by hand', figure(written), ratio(1)],
      ['made by shows', figure(shown), ratio(shown / written)],
    ]);
  });
}

export function features(): Promise<void> {
  const jobs = {
    list: 'uncached',
    cached: 'one warm hit',
    finished: 'the Buffer alone',
    cachedRows: '100 warm hits',
    async: '100 async methods',
  };
  return withWorkers(['curly'], async ([worker]) => {
    const rates = await ratesOf(Object.keys(jobs).map((job) => [worker, job]));
    const rows = Object.values(jobs).map((label, index) => [
      label,
      figure(rates[index]),
      ratio(rates[index] / rates[0]),
    ]);
    printTable('The list of 100 rows', [['Rendered', 'Renders a second', 'Ratio'], ...rows]);
  });
}
