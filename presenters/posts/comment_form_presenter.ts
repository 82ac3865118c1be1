import { Presenter, optional, required, type Html } from 'express-curly';
import type { Draft, Post } from '../../model/posts';

export default class CommentFormPresenter extends Presenter.presents({
  post: required<Post>(),
  draft: optional<Draft>(),
  errors: optional<string[]>([]),
}).shows('errors') {
  static override delegates = { draft: ['author', 'body'] };

  override cacheKey(): string | null {
    return this.props.draft ? null : this.props.post.slug;
  }

  override cacheDuration(): string {
    return '1d';
  }

  action(): string {
    return `/posts/${this.props.post.slug}/comments`;
  }

  /** The cached form keeps a hole here, which each request fills with its own token. */
  csrfToken(): Html {
    return this.context.live('csrfToken');
  }
}
