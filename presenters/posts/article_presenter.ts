import type { Html } from 'express-curly';
import { markdown } from 'express-curly/markdown';
import PostPresenter from './post_presenter';

export default class ArticlePresenter extends PostPresenter {
  body(): Html {
    return markdown(this.props.post.body);
  }
}
