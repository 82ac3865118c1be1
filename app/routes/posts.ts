import { Router, type Request, type Response } from 'express';
import type { PresenterClass, PropsOf } from 'express-curly';
import FeedPresenter from '../../presenters/feed_presenter';
import IndexPresenter from '../../presenters/posts/index_presenter';
import ShowPresenter from '../../presenters/posts/show_presenter';
import { hasValidToken } from '../csrf';
import { curly } from '../curly';
import { addComment, errorsIn, tagOf, type Draft, type Post } from '../../model/posts';

export function postRoutes(posts: Post[]): Router {
  const router = Router();
  const postOf = (req: Request): Post | undefined => posts.find(({ slug }) => slug === req.params.slug);

  router.get('/', (req, res) => pageOrJson(req, res, IndexPresenter, { posts }));

  router.get('/feed.xml', (req, res) =>
    res.present(FeedPresenter, { posts, origin: `${req.protocol}://${req.get('Host')}` }),
  );

  router.get('/posts/:slug', (req, res, next) => {
    const post = postOf(req);
    return post ? pageOrJson(req, res, ShowPresenter, { post }) : next();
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

async function pageOrJson<Class extends PresenterClass>(
  req: Request,
  res: Response,
  presenter: Class,
  props: PropsOf<Class>,
): Promise<void> {
  res.vary('Accept');
  if (req.accepts(['html', 'json']) === 'json')
    res.json(await curly.data<PresenterClass>(presenter, { ...res.locals, ...props }));
  else res.present<PresenterClass>(presenter, props);
}

function draftIn(body: Record<string, unknown> = {}): Draft {
  const text = (value: unknown): string => (typeof value === 'string' ? value.trim() : '');
  return { author: text(body.author), body: text(body.body) };
}
