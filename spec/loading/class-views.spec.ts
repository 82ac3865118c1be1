import express from 'express';
import { Presenter } from 'express-curly';
import request from 'supertest';
import { engineWith, presenterSource, project } from '../support/project';

class Book extends Presenter {}

test('a class that two files export is rendered as before, with a warning that names both views', async () => {
  const site = project({
    'views/book_detail.curly': 'detail',
    'views/book_delete.curly': 'delete',
    'presenters/book_detail.js': presenterSource(),
    'presenters/book_delete.js': "module.exports = require('./book_detail');",
  });
  const onWarning = jest.fn();
  const app = express();
  site.curly({ onWarning }).install(app);
  app.get('/', (_req, res) => res.present(require(site.at('presenters/book_delete.js'))));
  await request(app).get('/').expect(200, 'detail');
  expect(onWarning.mock.calls).toMatchObject([
    [{ code: 'ambiguous-view', severity: 'warning', message: expect.stringMatching(/`book_delete`, `book_detail`/) }],
  ]);
});

test('what onWarning throws fails any render by class, and none by name', async () => {
  class Page extends Presenter {
    part() {
      return this.render(Book);
    }
  }
  const onWarning = ({ code }) => {
    throw new Error(code);
  };
  const curly = engineWith({ a: 'a', b: 'b', page: '{{part}}' }, { a: Book, b: Book, page: Page }, { onWarning });
  for (const work of [() => curly.render(Book), () => curly.data(Book), () => curly.render('page')])
    await expect(work()).rejects.toThrow('ambiguous-view');
  expect(await curly.render('b')).toBe('b');
});

test('a form in another format, a shadowed file and a subclass are no second view', async () => {
  const onWarning = jest.fn();
  const views = { a: 'a', 'a.txt': '', 'a.mustache': '', b: '' };
  expect(await engineWith(views, { a: Book, b: class extends Book {} }, { onWarning }).render(Book)).toBe('a');
  expect(onWarning).not.toHaveBeenCalled();
});
