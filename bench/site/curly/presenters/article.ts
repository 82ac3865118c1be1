import { required } from 'express-curly';
import { day } from '../../helpers';
import type { Locals } from '../../routes';
import { ApplicationPresenter } from './application';

type Article = Locals['article']['article'];
type Chapter = Article['chapters'][number];
type Tag = Article['tags'][number];
type Comment = Locals['article']['comments'][number];

class ChapterPresenter extends ApplicationPresenter.presents({ chapter: required<Chapter>() }) {
  id(): number {
    return this.props.chapter.id;
  }

  heading(): string {
    return this.props.chapter.heading;
  }

  paragraphs(): string[] {
    return this.props.chapter.paragraphs;
  }
}

class TagPresenter extends ApplicationPresenter.presents({ tag: required<Tag>() }) {
  slug(): string {
    return this.props.tag.slug;
  }

  name(): string {
    return this.props.tag.name;
  }
}

class CommentPresenter extends ApplicationPresenter.presents({ comment: required<Comment>() }) {
  id(): number {
    return this.props.comment.id;
  }

  avatar(): string {
    return this.props.comment.avatar;
  }

  author(): string {
    return this.props.comment.author;
  }

  isByStaff(): boolean {
    return this.props.comment.byStaff;
  }

  written(): string {
    return this.props.comment.written;
  }

  date(): string {
    return day(this.props.comment.written);
  }

  body(): string {
    return this.props.comment.body;
  }
}

export class ArticlePresenter extends ApplicationPresenter.presents({
  article: required<Article>(),
  comments: required<Comment[]>(),
}) {
  static override nested = { chapter: ChapterPresenter, tag: TagPresenter, comment: CommentPresenter };

  heading(): string {
    return this.props.article.title;
  }

  author(): string {
    return this.props.article.author;
  }

  authorId(): number {
    return this.props.article.authorId;
  }

  published(): string {
    return this.props.article.published;
  }

  date(): string {
    return day(this.props.article.published);
  }

  image(): string {
    return this.props.article.image;
  }

  caption(): string {
    return this.props.article.caption;
  }

  chapters(): Chapter[] {
    return this.props.article.chapters;
  }

  tags(): Tag[] {
    return this.props.article.tags;
  }

  comments(): Comment[] {
    return this.props.comments;
  }

  commentCount(): number {
    return this.props.comments.length;
  }
}
