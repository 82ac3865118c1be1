import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Presenter, compile } from 'express-curly';
import { asInProduction } from '../../support/environment';
import { showing } from '../../support/render';

asInProduction();

const FOLDER = path.join(__dirname, 'samples');

class Post extends Presenter.presents('post') {
  static delegates = { post: ['url'] };
  title() {
    return this.props.post.title;
  }
}
const comment = showing({ cacheKey: 1, body: '' });
const Page = showing({ title: '', isAdmin: true, posts: [], comments: [] }, { nested: { post: Post, comment } });
const partials = { card: '<section>{{yield}}{{yield.footer}}</section>', badge: '<b>New</b>' };

// After a change to the emitter, run this with UPDATE_SAMPLES=1 and read the diff.
test.each(readdirSync(FOLDER).filter((name) => !name.endsWith('.js')))('%s compiles to the code beside it', (name) => {
  const file = path.join(FOLDER, name);
  const syntax = name.endsWith('.mustache') ? 'mustache' : 'curly';
  const { code } = compile(readFileSync(file, 'utf8'), Page, { syntax, partials });
  if (process.env.UPDATE_SAMPLES) writeFileSync(`${file}.js`, code);
  expect(code).toBe(readFileSync(`${file}.js`, 'utf8'));
});
