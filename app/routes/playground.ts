import { Router, type RequestHandler } from 'express';
import { CurlyError } from 'express-curly';
import PreviewPresenter from '../../presenters/playground/preview_presenter';
import PlaygroundPresenter from '../../presenters/playground/show_presenter';
import type { Post } from '../../model/posts';
import { SAMPLE, VISIBLE_NAMES, renderVisitorTemplate } from '../sandbox';

/** The markup of an untrusted template is still its author's. This holds even if the preview is opened on its own. */
const SANDBOX_POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'";

export function playgroundRoutes(posts: Post[]): Router {
  const preview: RequestHandler = async (req, res) => {
    const source: unknown = req.body?.source;
    res.set('Content-Security-Policy', SANDBOX_POLICY);
    try {
      res.present(PreviewPresenter, {
        markup: await renderVisitorTemplate(typeof source === 'string' ? source : SAMPLE, posts[0]),
      });
    } catch (error) {
      if (!(error instanceof CurlyError)) throw error;
      res.status(422).present(PreviewPresenter, { fault: error.message });
    }
  };
  const router = Router();
  router.get('/playground', (_req, res) => res.present(PlaygroundPresenter, { source: SAMPLE, names: VISIBLE_NAMES }));
  router.route('/playground/preview').get(preview).post(preview);
  return router;
}
