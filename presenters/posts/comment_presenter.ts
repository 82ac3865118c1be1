import { required, type Html } from 'express-curly';
import { markdown } from 'express-curly/markdown';
import type { Comment } from '../../model/posts';
import DatedPresenter from '../dated_presenter';

export default class CommentPresenter extends DatedPresenter.presents({ comment: required<Comment>() }) {
  static override delegates = { comment: ['id', 'author'] };

  override cacheKey(): string {
    return this.props.comment.id;
  }

  override cacheDuration(): string {
    return '1d';
  }

  body(): Html {
    return markdown(this.props.comment.body);
  }

  protected override moment(): Date {
    return this.props.comment.createdAt;
  }
}
