import { execFileSync } from 'node:child_process';
import { ROOT } from '../scratch';
import { figure, printTable } from '../table';
import { PEERS, ratesOf, takeTurns, withWorkers } from '../turns';

const PACKAGES: Readonly<Record<string, string>> = { curly: 'express-curly', liquid: 'liquidjs' };

function loadMs(name: string): number {
  // The first use of `performance` loads a module of its own.
  const script = `performance.now(); const start = performance.now(); require('${PACKAGES[name] ?? name}'); console.log(performance.now() - start);`;
  return Number(execFileSync(process.execPath, ['-e', script], { cwd: ROOT, encoding: 'utf8' }));
}

export async function start(): Promise<void> {
  const names = ['curly', ...PEERS];
  const loads = await takeTurns(names, 21, loadMs);
  const rates = await withWorkers(names, (workers) => ratesOf(workers.map((worker) => [worker, 'compile:1'])));
  printTable('Starting', [
    ['', ...names],
    ['require, ms', ...loads.map(figure)],
    ['compile the list, µs', ...rates.map((rate) => figure(1e6 / rate))],
  ]);
}
