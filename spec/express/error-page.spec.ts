import express from 'express';
import request from 'supertest';
import { presenterSource, project } from '../support/project';

function appIn(env) {
  const curly = project({
    'views/typo.curly': '<h1>{{titel}}</h1>\n{{nope}}',
    'views/boom.curly': '\n<b>{{boom}}</b>',
    'presenters/typo.js': presenterSource('title() {}'),
    'presenters/boom.js': presenterSource(
      "boom() { throw Object.assign(new Error('<script>bad</script>'), { status: 404 }); }",
    ),
  }).curly();
  const app = express().set('env', env);
  curly.install(app);
  return app
    .get('/:view', (req, res) => res.render(req.params.view))
    .use(curly.errorPage(), (_error, _req, res, _next) => res.status(500).send('passed on'));
}

test("a thrown error is shown with the excerpt, the presenter's file and the stack", async () => {
  const { text } = await request(appIn('development')).get('/boom').expect(404);
  for (const part of [
    '&lt;script&gt;bad',
    'boom.curly:2:6',
    '&lt;b&gt;{{boom}}',
    'presenters/boom.js</p>',
    'at Sample.boom',
  ])
    expect(text).toContain(part);
});

test('every fault of a template is shown', () =>
  request(appIn('development'))
    .get('/typo')
    .expect(500, /typo\.curly:1:7[^]*Did you mean <code>title[^]*typo\.curly:2:3/));

test('in production the error is passed on', () => request(appIn('production')).get('/boom').expect('passed on'));
