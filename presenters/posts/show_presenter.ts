import { optional, type Html } from 'express-curly';
import { markdown } from 'express-curly/markdown';
import type { Comment, Draft } from '../../model/posts';
import PostPresenter from './post_presenter';

export default class ShowPresenter extends PostPresenter.presents({
  draft: optional<Draft>(),
  errors: optional<string[]>(),
}) {
  override setup(): void {
    this.contentFor('title', this.props.post.title);
  }

  /** A page that shows one visitor's draft is not for the cache. */
  override cacheKey(): unknown {
    return this.props.draft ? null : super.cacheKey();
  }

  body(): Html {
    return markdown(this.props.post.body);
  }

  comments(): Comment[] {
    return this.props.post.comments;
  }

  isLocked(): boolean {
    return this.props.post.isLocked;
  }
}
