import express from 'express';
import { Presenter } from 'express-curly';
import request from 'supertest';
import { engineWith } from '../support/project';

class Page extends Presenter.presents('title') {
  title() {
    return this.props.title;
  }
}
class Layout extends Presenter.presents('section') {
  section() {
    return this.props.section;
  }
}

test('res.present takes locals for the layout, a callback, or both', async () => {
  const app = express();
  const templates = { page: '{{title}}', 'layouts/application': '{{section}}:{{yield}}' };
  engineWith(templates, { page: Page, 'layouts/application': Layout }).install(app);
  const locals = { section: 's', title: 'local' };
  app.get('/0', (_req, res) => res.present(Page, { title: 't' }, locals));
  app.get('/1', (_req, res) => res.present(Page, { title: 't' }, locals, (_error, text) => res.send(`(${text})`)));
  app.get('/2', (_req, res) =>
    res.present(Page, { title: 't', layout: false }, (_error, text) => res.send(`(${text})`)),
  );
  class Model {
    get title() {
      return 'm';
    }
  }
  app.get('/3', (_req, res) => res.present(Page, new Model(), locals));
  const texts = await Promise.all([0, 1, 2, 3].map(async (index) => (await request(app).get(`/${index}`)).text));
  expect(texts).toEqual(['s:t', '(s:t)', '(t)', 's:m']);
});
