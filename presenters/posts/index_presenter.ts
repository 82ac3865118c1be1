import { Presenter, required } from 'express-curly';
import type { Post } from '../../model/posts';

export default class IndexPresenter extends Presenter.presents({ posts: required<Post[]>() }) {
  override setup(): void {
    this.contentFor('title', 'Posts');
  }

  posts(): Post[] {
    return this.props.posts;
  }
}
