import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { ROOT, scratch } from '../scratch';
import { figure, printTable, ratio } from '../table';
import { takeTurns, withWorkers } from '../turns';

const WORK = [
  ['rows', [100, 1000, 10_000]],
  ['async rows', [100, 1000, 10_000]],
  ['template', [10, 100]],
  ['compile', [10, 100]],
] as const;

/** V8 optimises a function by how often it has run, so ten times the code needs ten times the warm-up. */
const WARM_UP_MS = [1000, 10_000];

/** The milliseconds at this size, and the ratios of time and memory at ten times that. */
function compareSizes(engine: string, work: string, size: number): Promise<[ms: number, time: number, memory: number]> {
  return withWorkers([engine, engine], async (workers) => {
    const entries = workers.map((worker, index) => ({ worker, job: `${work}:${size * 10 ** index}` }));
    for (const [index, { worker, job }] of entries.entries())
      await worker.ask({ do: 'time', job, ms: WARM_UP_MS[index] });
    const rates = await takeTurns(entries, 21, ({ worker, job }) => worker.ask({ do: 'time', job, ms: 200 }));
    const bytes = await takeTurns(entries, 5, ({ worker, job }) => worker.ask({ do: 'allocate', job }));
    return [1000 / rates[0], rates[0] / rates[1], bytes[1] / bytes[0]];
  });
}

export async function scaling(): Promise<void> {
  const rows = [['Work', 'From size', 'ms', 'Time at 10×', 'Memory at 10×', "Eta's time at 10×"]];
  for (const [work, sizes] of WORK) {
    for (const size of sizes) {
      const [ms, time, memory] = await compareSizes('curly', work, size);
      // A peer shows which steps come from V8 and the machine.
      const control = work === 'async rows' ? '' : ratio((await compareSizes('eta', work, size))[1]);
      rows.push([work, figure(size), figure(ms), ratio(time), ratio(memory), control]);
    }
  }
  printTable('Ten times the size', rows);
}

export function projectOf(count: number): string {
  const files = Array.from({ length: count }, (_, n): Array<[string, string]> => [
    [
      `views/area${n % 50}/page${n}.curly`,
      `<h1>{{title}} ${n}</h1>\n{{#locked?}}<a href="{{url}}">{{t.home.open}}</a>{{/locked?}}\n<ul>{{*tags}}<li>{{.}}</li>{{/tags}}</ul>\n{{> footer}}\n`,
    ],
    [
      `presenters/area${n % 50}/page${n}_presenter.js`,
      `const { Presenter } = require('express-curly');
module.exports = class Page${n} extends Presenter.presents('post') {
  title() { return this.props.post.title; }
  url() { return '/posts/' + this.props.post.id; }
  isLocked() { return this.props.post.locked; }
  tags() { return this.props.post.tags; }
  t(key) { return key; }
};`,
    ],
  ]);
  return scratch(Object.fromEntries([...files.flat(), ['views/footer.curly', '<footer></footer>']]));
}

export async function check(): Promise<void> {
  const [small, large] = await takeTurns([1000, 10_000].map(projectOf), 3, (cwd) => {
    const start = performance.now();
    execFileSync(process.execPath, [path.join(ROOT, 'dist/cli/bin.js'), 'check'], { cwd });
    return (performance.now() - start) / 1000;
  });
  printTable('curly check, the whole process', [
    ['', '1,000 views', '10,000 views', 'Ratio'],
    ['seconds', figure(small), figure(large), ratio(large / small)],
  ]);
}
