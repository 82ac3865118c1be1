import { optional, type Html } from 'express-curly';
import { markdown } from 'express-curly/markdown';
import type { Draft } from '../../model/posts';
import PostPresenter from './post_presenter';

export default class ShowPresenter extends PostPresenter.presents({
  draft: optional<Draft>(),
  errors: optional<string[]>(),
}) {
  static override delegates = { post: ['comments', 'isLocked'] };

  /** A page that shows one visitor's draft is not for the cache. */
  override cacheKey(): unknown {
    return this.props.draft ? null : super.cacheKey();
  }

  body(): Html {
    return markdown(this.props.post.body);
  }
}
