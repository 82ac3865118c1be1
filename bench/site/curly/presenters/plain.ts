import { required } from 'express-curly';
import type { Locals } from '../../routes';
import { ApplicationPresenter } from './application';

type List = Locals['list']['page'];
type Row = List['rows'][number];
type Post = Locals['non-latin']['page']['posts'][number];

class RowPresenter extends ApplicationPresenter.presents({ row: required<Row>() }) {
  id(): number {
    return this.props.row.id;
  }

  name(): string {
    return this.props.row.name;
  }

  maker(): string {
    return this.props.row.maker;
  }

  price(): number {
    return this.props.row.price;
  }

  sold(): boolean {
    return this.props.row.sold;
  }
}

export class ListPresenter extends ApplicationPresenter.presents({ page: required<List>() }) {
  static override nested = { row: RowPresenter };

  title(): string {
    return this.props.page.title;
  }

  rows(): Row[] {
    return this.props.page.rows;
  }

  override layout(): false {
    return false;
  }
}

class PostPresenter extends ApplicationPresenter.presents({ post: required<Post>() }) {
  title(): string {
    return this.props.post.title;
  }

  body(): string {
    return this.props.post.body;
  }
}

export class NonLatinPresenter extends ApplicationPresenter.presents({ page: required<{ posts: Post[] }>() }) {
  static override nested = { post: PostPresenter };

  posts(): Post[] {
    return this.props.page.posts;
  }

  override layout(): false {
    return false;
  }
}
