import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { ROOT, scratch } from '../scratch';
import { figure, printTable, ratio } from '../table';
import { takeTurns } from '../turns';

const CLI = path.join(ROOT, 'dist/cli/bin.js');
const COMMANDS = [
  [require.resolve('typescript/bin/tsc'), '--noEmit'],
  [CLI, 'check'],
  [CLI, 'check', '--types'],
];
/** The smaller size. The larger has ten times the views. */
const VIEWS = Number(process.env.BENCH_VIEWS ?? 100);
const TURNS = VIEWS < 1000 ? 1 : 3;

function projectOf(count: number): string {
  const files = Array.from({ length: count }, (_, n): Array<[string, string]> => [
    [
      `views/area${n % 50}/page${n}.curly`,
      `<h1>{{title}} ${n}</h1>\n{{#locked?}}<a href="{{url}}">{{t.home.open}}</a>{{/locked?}}\n<ul>{{*tags}}<li>{{label}}</li>{{/tags}}</ul>\n`,
    ],
    [
      `presenters/area${n % 50}/page${n}_presenter.ts`,
      `import { Presenter, required } from 'express-curly';
interface Post { id: number; title: string; locked: boolean; tags: string[] }
class Tag extends Presenter.presents({ tag: required<string>() }) {
  label() { return this.props.tag; }
}
export default class Page${n} extends Presenter.presents({ post: required<Post>() }) {
  static nested = { tag: Tag };
  static delegates = { post: ['title'] };
  url() { return '/posts/' + this.props.post.id; }
  isLocked() { return this.props.post.locked; }
  async tags() { return this.props.post.tags; }
  t(key: string) { return key; }
}`,
    ],
  ]);
  const compilerOptions = { target: 'ES2022', module: 'Node16', strict: true, skipLibCheck: true };
  const folder = scratch({
    ...Object.fromEntries(files.flat()),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'node_modules/.keep': '',
  });
  symlinkSync(path.dirname(require.resolve('typescript/package.json')), path.join(folder, 'node_modules/typescript'));
  return folder;
}

export async function types(): Promise<void> {
  const columns: number[][] = [];
  for (const cwd of [VIEWS, VIEWS * 10].map(projectOf)) {
    // The first run compiles the presenters, which later ones find in a cache.
    execFileSync(process.execPath, [CLI, 'check'], { cwd });
    const seconds = await takeTurns(COMMANDS, TURNS, (args) => {
      const start = performance.now();
      execFileSync(process.execPath, args, { cwd });
      return (performance.now() - start) / 1000;
    });
    columns.push(seconds);
  }
  const [small, large] = columns;
  printTable('curly check --types, seconds of the whole process', [
    ['', `${figure(VIEWS)} views`, `${figure(VIEWS * 10)} views`, 'Ratio'],
    ...['tsc --noEmit', 'curly check', 'curly check --types'].map((name, row) => [
      name,
      figure(small[row]),
      figure(large[row]),
      ratio(large[row] / small[row]),
    ]),
    ['--types to the other two', ...columns.map(([tsc, plain, typed]) => ratio(typed / (tsc + plain))), ''],
  ]);
}
