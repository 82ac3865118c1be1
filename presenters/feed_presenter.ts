import { Presenter, required } from 'express-curly';
import { markdown } from 'express-curly/markdown';
import type { Post } from '../model/posts';
import PostPresenter from './posts/post_presenter';

class EntryPresenter extends PostPresenter.presents({ origin: required<string>() }) {
  override cacheKey(): unknown {
    return [super.cacheKey(), this.props.origin];
  }

  url(): string {
    return this.props.origin + this.path();
  }

  /** A string, and not `Html`, since Atom wants the markup escaped as text. */
  content(): string {
    return markdown(this.props.post.body).toString();
  }
}

export default class FeedPresenter extends Presenter.presents({
  posts: required<Post[]>(),
  origin: required<string>(),
}).shows('origin', { posts: EntryPresenter }) {
  timestamp(): string {
    return new Date(Math.max(0, ...this.props.posts.map(({ updatedAt }) => updatedAt.getTime()))).toISOString();
  }
}
