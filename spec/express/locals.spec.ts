import express from 'express';
import { Presenter, compile, optional } from 'express-curly';
import { buildPresenter } from 'express-curly/testing';
import request from 'supertest';
import { engineWith, project } from '../support/project';
import { failureOf, showing } from '../support/render';

/** Laid out as Mongoose lays out a document. */
class Model {
  $__ = {};
  _doc = { title: 'Emma', year: 1815, layout: 'folio' };
  get title() {
    return this._doc.title;
  }
  get year() {
    return this._doc.year;
  }
  get layout() {
    return this._doc.layout;
  }
  get broken() {
    throw new Error('No view asks for this.');
  }
}

class Book extends Presenter.presents({ title: optional('none') }).presents('year') {
  title() {
    return this.props.title;
  }
  year() {
    return this.props.year;
  }
}

describe('a model as the whole of the locals', () => {
  const views = {
    a: '{{title}} {{year}}',
    'b.mustache': '{{title}} {{year}}',
    'plain.mustache': '{{title}} {{year}}',
  };
  const engine = () => engineWith(views, { a: Book, b: Book }, { mustache: { locals: true } });
  const serve = (app) =>
    request(
      app
        .get('/:view', (req, res) => res.render(req.params.view, new Model()))
        .use((error, _req, res, _next) => res.status(500).send(error.message)),
    );

  test.each(['a', 'b', 'plain'])('gives its fields to the view %s, before those of the app', async (view) => {
    const app = express();
    app.locals.title = 'Library';
    engine().install(app);
    await serve(app).get(`/${view}`).expect('Emma 1815');
  });

  test('gives them through a wrapper of app.render', async () => {
    const app: any = express();
    engine().install(app);
    const { render } = app;
    app.render = (view, locals, done) => render.call(app, view, { ...locals }, done);
    await serve(app).get('/a').expect('Emma 1815');
  });

  test('gives them to a presenter without Express', async () => {
    const model: any = new Model();
    expect(await engine().render('a', model)).toBe('Emma 1815');
    expect(compile('{{title}}', Book).renderSync(model)).toBe('Emma');
    expect(
      compile(
        '{{part}}',
        showing({
          part() {
            return this.render(compile('{{year}}', Book), model);
          },
        }),
      ).renderSync(),
    ).toBe('1815');
    expect(compile('{{title}}', Book).with(model).with({}).renderSync()).toBe('Emma');
    expect((await buildPresenter(Book, model)).year()).toBe(1815);
    expect(new Book(model).year()).toBe(1815);
  });

  test('is named as the cause where Express has copied it first', async () => {
    const site = project({ 'views/a.curly': '{{title}}' });
    const app = express().set('views', site.at('views')).set('view engine', 'curly');
    app.engine('curly', site.curly({ presenters: { a: Book } }).engine);
    await serve(app)
      .get('/a')
      .expect(500, /locals were a model/);
  });
});

describe('a missing prop', () => {
  test('lists the names that were given, and no value', async () => {
    const { message } = await failureOf(compile('', Book).render({ yaer: 'secret', user: 1 } as any));
    expect(message).toContain('`yaer` is close to it. Given were `yaer`, `user`.');
    expect(message).not.toContain('secret');
  });

  test('says so where it was given as undefined', async () => {
    const { message } = await failureOf(compile('', Book).render({ year: undefined }));
    expect(message).toContain('`year` is there, but is undefined. Nothing else was given.');
  });

  test("lists a loop's names too", async () => {
    const template = compile('{{*books}}{{year}}{{/books}}', showing({ books: [1] }, { nested: { book: Book } }));
    const { message } = await failureOf(template.render({ user: 1 }));
    expect(message).toContain('Given were `book`, `bookCounter`, `bookTotal`, `user`.');
  });

  test('lists nothing to the author of an untrusted template', async () => {
    class Exposed extends Book {
      static exposes = [];
    }
    const { message } = await failureOf(compile('', Exposed, { untrusted: true }).render({ apiKey: 1 } as any));
    expect(message).not.toContain('apiKey');
  });
});
