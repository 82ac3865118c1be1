import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';

export interface Comment {
  /** Unique across restarts, since a cache in Redis outlives this process's data. */
  readonly id: string;
  readonly author: string;
  readonly body: string;
  readonly createdAt: Date;
}

export interface Post {
  /** New at each start, as the comments are. */
  readonly id: string;
  readonly slug: string;
  readonly title: string;
  readonly summary: string;
  /** Markdown. */
  readonly body: string;
  readonly tags: readonly string[];
  readonly updatedAt: Date;
  readonly isLocked: boolean;
  readonly comments: Comment[];
}

export type Draft = Pick<Comment, 'author' | 'body'>;

const LONGEST_NAME = 60;
const LONGEST_COMMENT = 2000;
/** The data is held in memory, so it has to be bounded. */
const MOST_COMMENTS = 200;
const QUERY_MS = 100;

/** The cache tag of all that shows this post or its comments. */
export function tagOf({ slug }: Post): string {
  return `post:${slug}`;
}

/** Slow on purpose, as a query might be, so that streaming and caching have something to show. */
export function loadComments({ comments }: Post, signal: AbortSignal): Promise<Comment[]> {
  return sleep(QUERY_MS, [...comments], { signal });
}

export function errorsIn({ author, body }: Draft, post: Post): string[] {
  return [
    post.isLocked && 'Comments on this post are closed.',
    post.comments.length >= MOST_COMMENTS && `This post has its ${MOST_COMMENTS} comments, and takes no more.`,
    author === '' && 'Give your name.',
    author.length > LONGEST_NAME && `Shorten your name to ${LONGEST_NAME} characters.`,
    body === '' && 'Write a comment.',
    body.length > LONGEST_COMMENT && `Shorten your comment to ${LONGEST_COMMENT} characters. It has ${body.length}.`,
  ].filter((error) => error !== false);
}

export function addComment(post: Post, draft: Draft): Comment {
  const comment = { ...draft, id: randomUUID(), createdAt: new Date() };
  post.comments.push(comment);
  return comment;
}
