import { Presenter, compile } from 'express-curly';
import type { Post } from '../model/posts';

/** All that a visitor's template can see. */
class VisiblePost extends Presenter.shows('title', 'summary', 'tags', { comments: ['author', 'body'] }, 'isLocked') {
  static override exposes = ['title', 'summary', 'tags', 'comments', 'locked?'];
}

export const VISIBLE_NAMES: readonly string[] = VisiblePost.exposes;

export const SAMPLE = `<h1>{{title}}</h1>
<p>{{summary}}</p>
<p>{{*tags}}<mark>{{.}}</mark> {{/tags}}</p>
{{*comments}}
  <p><b>{{author}}:</b> {{body}}</p>
{{else}}
  <p>No comments yet.</p>
{{/comments}}`;

/** Tighter than the defaults, since anyone can send a template and the render holds up other requests. */
const LIMITS = { sourceBytes: 10_000, outputBytes: 200_000, timeMs: 100 };

export async function renderVisitorTemplate(source: string, post: Post): Promise<string> {
  return compile(source, VisiblePost, { untrusted: true, limits: LIMITS, filename: 'your template' }).render(post);
}
