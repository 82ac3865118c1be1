import { Presenter, required } from 'express-curly';
import type { Post } from '../../model/posts';

export default Presenter.presents({ posts: required<Post[]>() }).shows('posts');
