import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { ROOT, scratch } from '../scratch';
import { figure, printTable, ratio } from '../table';
import { takeTurns } from '../turns';

const SIZES = { rows: 1000, 'async rows': 10_000, 'render a template': 100, 'compile a template': 100 };

function measure(work: string, size: number): { ms: number; bytes: number } {
  const flags = ['--expose-gc', path.join(__dirname, '..', 'sized.js'), work, String(size)];
  return JSON.parse(execFileSync(process.execPath, flags, { encoding: 'utf8' })) as { ms: number; bytes: number };
}

export async function scaling(): Promise<void> {
  const rows = [['Work', 'Size', 'ms', 'ms at 10×', 'Time', 'Memory']];
  for (const [work, size] of Object.entries(SIZES)) {
    const bytes = new Map<number, number>();
    const [small, large] = await takeTurns([size, size * 10], 5, (one) => {
      const result = measure(work, one);
      bytes.set(one, result.bytes);
      return result.ms;
    });
    rows.push([
      work,
      figure(size),
      figure(small),
      figure(large),
      ratio(large / small),
      ratio(bytes.get(size * 10)! / bytes.get(size)!),
    ]);
  }
  printTable('Ten times the size', rows);
}

function projectOf(count: number): string {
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
