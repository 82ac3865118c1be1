import { Router, type Request, type Response } from 'express';
import FeedPresenter from '../../presenters/feed_presenter';
import ArticlePresenter from '../../presenters/posts/article_presenter';
import DiscussionPresenter from '../../presenters/posts/discussion_presenter';
import IndexPresenter from '../../presenters/posts/index_presenter';
import ShowPresenter from '../../presenters/posts/show_presenter';
import { hasValidToken } from '../csrf';
import { curly } from '../curly';
import { addComment, errorsIn, tagOf, type Draft, type Post } from '../../model/posts';

export function postRoutes(posts: Post[]): Router {
  const router = Router();
  const postOf = (req: Request): Post | undefined => posts.find(({ slug }) => slug === req.params.slug);

  router.get('/', async (req, res) => {
    if (wantsJson(req, res)) res.json(await curly.data(IndexPresenter, { posts }));
    else res.present(IndexPresenter, { posts });
  });

  router.get('/feed.xml', (req, res) =>
    res.present(FeedPresenter, { posts, origin: `${req.protocol}://${req.get('Host')}` }),
  );

  router.get('/posts/:slug', async (req, res, next) => {
    const post = postOf(req);
    if (!post) return next();
    if (wantsJson(req, res)) {
      const parts = [ArticlePresenter, DiscussionPresenter].map((part) => curly.data(part, { ...res.locals, post }));
      res.json(Object.assign({}, ...(await Promise.all(parts))));
    }
    // The placeholder sends a browser without scripts here.
    else if ('whole' in req.query) res.present(ShowPresenter, { post });
    else res.renderStream(ShowPresenter, { post });
  });

  router.post('/posts/:slug/comments', async (req, res, next) => {
    const post = postOf(req);
    if (!post) return next();
    const draft = draftIn(req.body);
    const isForged = !hasValidToken(req);
    const errors = isForged ? ['The form had expired. Send it again.'] : errorsIn(draft, post);
    const fragment = req.get('HX-Request') ? 'discussion' : undefined;
    if (errors.length > 0)
      return res.status(isForged ? 403 : 422).present(ShowPresenter, { post, draft, errors, fragment });
    const comment = addComment(post, draft);
    // The comment is saved, so a store that is away must not fail the request. Durations bound the harm.
    await curly.cache.invalidate(tagOf(post)).catch(console.error);
    if (fragment) res.present(ShowPresenter, { post, fragment });
    else res.redirect(303, `/posts/${post.slug}#comment-${comment.id}`);
  });

  return router;
}

function wantsJson(req: Request, res: Response): boolean {
  res.vary('Accept');
  return req.accepts(['html', 'json']) === 'json';
}

function draftIn(body: Record<string, unknown> = {}): Draft {
  const text = (value: unknown): string => (typeof value === 'string' ? value.trim() : '');
  return { author: text(body.author), body: text(body.body) };
}
