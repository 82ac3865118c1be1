import { optional } from 'express-curly';
import { loadComments, type Comment, type Draft } from '../../model/posts';
import PostPresenter from './post_presenter';

export default class DiscussionPresenter extends PostPresenter.presents({ draft: optional<Draft>() }) {
  static override delegates = { post: ['isLocked'] };

  /** A form that shows one visitor's draft is not for the cache. */
  override cacheKey(): unknown {
    return this.props.draft ? null : super.cacheKey();
  }

  comments(): Promise<Comment[]> {
    return loadComments(this.props.post, this.context.signal);
  }
}
