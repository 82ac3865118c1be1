import { required } from 'express-curly';
import type { Post } from '../../model/posts';
import DatedPresenter from '../dated_presenter';

export default class PostPresenter extends DatedPresenter.presents({ post: required<Post>() }) {
  static override delegates = { post: ['title', 'summary', 'tags'] };

  override cacheKey(): unknown {
    const { slug, updatedAt, comments } = this.props.post;
    return [slug, updatedAt, comments.length, comments.at(-1)?.id ?? null];
  }

  override cacheDuration(): string {
    return '30m';
  }

  path(): string {
    return `/posts/${this.props.post.slug}`;
  }

  commentCount(): string {
    const { length } = this.props.post.comments;
    return length === 1 ? '1 comment' : `${length || 'No'} comments`;
  }

  protected override moment(): Date {
    return this.props.post.updatedAt;
  }
}
