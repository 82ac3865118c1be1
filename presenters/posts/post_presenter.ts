import { Presenter, required, type CacheOptions } from 'express-curly';
import { tagOf, type Post } from '../../model/posts';
import { longDate } from '../long_date';

export default class PostPresenter extends Presenter.presents({ post: required<Post>() }).shows({
  path: ({ post }) => `/posts/${post.slug}`,
  date: ({ post }) => longDate(post.updatedAt),
  timestamp: ({ post }) => post.updatedAt.toISOString(),
}) {
  static override delegates = { post: ['title', 'summary', 'tags'] };

  override cacheKey(): unknown {
    return [this.props.post.id, this.props.post.slug];
  }

  override cacheDuration(): string {
    return '30m';
  }

  override cacheOptions(): CacheOptions {
    return { tags: [tagOf(this.props.post)] };
  }

  commentCount(): string {
    const { length } = this.props.post.comments;
    return length === 1 ? '1 comment' : `${length || 'No'} comments`;
  }
}
