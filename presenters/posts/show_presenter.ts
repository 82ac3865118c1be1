import { Presenter, optional, required } from 'express-curly';
import type { Draft, Post } from '../../model/posts';

/** It has no cache key, since a stream would wait for a deferred fragment inside a cached one. Its two partials have. */
export default class ShowPresenter extends Presenter.presents({
  post: required<Post>(),
  draft: optional<Draft>(),
  errors: optional<string[]>(),
}) {}
