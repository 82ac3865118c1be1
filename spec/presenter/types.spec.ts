import { TSC, project } from '../support/project';

const SOURCE = `
import express from 'express';
import { Presenter, compile, createCurly, optional, required, type Html } from 'express-curly';
import { z } from 'zod';

interface Post { id: number; title: string }
class Base extends Presenter.presents({ locale: optional('en') }) {
  protected shout(text: string) { return text.toUpperCase(); }
}
export class Show extends Base.presents({ post: required<Post>(), page: z.string().transform(Number).default(1) }) {
  static template = '{{title}}';
  title() { return this.shout(this.props.post.title + this.props.locale.trim() + this.props.page.toFixed()); }
  a() { return this.props.post.titel; } // error
  b() { return this.props.user; } // error
  c(): string { return this.props.page; } // error
  d(): Html { return this.render(Show, { post: 1 }); } // error
  e(): Html { return 'text'; } // error
}
export class Loose extends Presenter.presents('post', 'user') {
  a() { return this.props.post.anything; }
  b() { return this.props.other; } // error
}
const post = { id: 1, title: 'a' };
express().get('/', (_req, res) => {
  res.present(Show, { post });
  res.present(Show, { post, page: '2', layout: false, fragment: 'a' });
  res.present(Base);
  res.present(Show); // error
  res.present(Show, { post: { id: '1', title: 'a' } }); // error
  res.present(Show, { post, locale: 1 }); // error
  res.present(Show, { post, pgae: '2' }); // error
});
declare global { namespace Express { interface Locals { visitor: string; count: string } } }
export class Greeting extends Presenter.presents({ visitor: required<string>() }) {}
export class Counting extends Greeting.presents({ count: required<number>() }) {}
express().get('/', (_req, res) => {
  res.present(Greeting);
  res.renderStream(Counting, { count: 1, fragment: undefined });
  res.present(Greeting, { visitor: 1 }); // error
  res.present(Counting, {}); // error
});
createCurly({ built: undefined, mustache: undefined, limits: { steps: undefined } }).render(Greeting); // error
new Show({ post }).title();
new Show({}); // error
createCurly({ presenters: { show: Show } }).render(Show, { post: 1 }); // error
compile(Show).with({ post }).renderSync();
compile('', Show).renderSync({ post: 1 }); // error
`;

test('wrong props are type errors, on the lines that have them and no others', () => {
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    module: 'node16',
    target: 'es2022',
    declaration: true,
    outDir: 'out',
    skipLibCheck: true,
    preserveSymlinks: false,
  };
  const site = project({ 'types.ts': SOURCE, 'tsconfig.json': JSON.stringify({ compilerOptions }) }).link(
    'express',
    'zod',
    '@types',
  );
  const { stdout } = site.node([TSC]);
  const expected = SOURCE.split('\n').flatMap((line, index) => (line.endsWith('// error') ? [index + 1] : []));
  const lines = [...new Set([...stdout.matchAll(/^types\.ts\((\d+)/gm)].map(([, line]) => Number(line)))];
  expect({ lines, stdout }).toEqual({ lines: expected, stdout });
});
