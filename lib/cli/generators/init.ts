import path from 'node:path';
import { classOf, sourceOf } from './dialect';
import { folderOptions, type Generated, type Target } from './target';

const LAYOUT = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>{{#yield.title?}}{{yield.title}}{{else}}My app{{/yield.title?}}</title>
  </head>
  <body>
    <main>{{yield}}</main>
  </body>
</html>
`;

export function init(target: Target): Generated {
  const { views, presenters, dialect } = target;
  const presenter = sourceOf(
    dialect.import('{ Presenter, optional }', 'express-curly'),
    dialect.defaultClass(classOf('IndexPresenter', "Presenter.presents({ name: optional('world') }).shows('name')")),
  );
  return {
    files: [
      [path.join(views, 'layouts', 'application.curly'), LAYOUT],
      [path.join(views, 'home', 'index.curly'), '{{$title}}Home{{/title}}\n<h1>Hello, {{name}}!</h1>\n'],
      [path.join(presenters, 'home', `index_presenter${dialect.ending}`), presenter],
    ],
    advice: `Add these lines to your app, then run \`npx curly check\`:

  ${dialect.importInApp('{ createCurly }', 'express-curly')}

  const curly = createCurly(${folderOptions(target)});
  curly.install(app);
  app.get('/', (req, res) => res.render('home/index'));

Add this line to your CI:

  npx curly check ${dialect.typed('--types ')}--strict
`,
  };
}
