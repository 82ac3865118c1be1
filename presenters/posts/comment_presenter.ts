import { Presenter, required } from 'express-curly';
import { markdown } from 'express-curly/markdown';
import type { Comment } from '../../model/posts';
import { longDate } from '../long_date';

export default class CommentPresenter extends Presenter.presents({ comment: required<Comment>() }).shows({
  body: ({ comment }) => markdown(comment.body),
  date: ({ comment }) => longDate(comment.createdAt),
  timestamp: ({ comment }) => comment.createdAt.toISOString(),
}) {
  static override delegates = { comment: ['id', 'author'] };

  override cacheKey(): string {
    return this.props.comment.id;
  }

  override cacheDuration(): string {
    return '1d';
  }
}
