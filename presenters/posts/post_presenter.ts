import { Presenter, required } from 'express-curly';
import type { Post } from '../../model/posts';
import { longDate } from '../long_date';

export default class PostPresenter extends Presenter.presents({ post: required<Post>() }).shows({
  path: ({ post }) => `/posts/${post.slug}`,
  date: ({ post }) => longDate(post.updatedAt),
  timestamp: ({ post }) => post.updatedAt.toISOString(),
}) {
  static override delegates = { post: ['title', 'summary', 'tags'] };

  override cacheKey(): unknown {
    const { slug, updatedAt, comments } = this.props.post;
    return [slug, updatedAt, comments.length, comments.at(-1)?.id ?? null];
  }

  override cacheDuration(): string {
    return '30m';
  }

  commentCount(): string {
    const { length } = this.props.post.comments;
    return length === 1 ? '1 comment' : `${length || 'No'} comments`;
  }
}
