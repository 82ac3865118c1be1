import { randomUUID } from 'node:crypto';
import type { Post } from './posts';

const SEED: Array<Omit<Post, 'id'>> = [
  {
    slug: 'templates-without-logic',
    title: 'Templates without logic',
    summary:
      'A template names methods, and a presenter answers. That is enough to prove every page before it is served.',
    tags: ['presenters', 'checking'],
    updatedAt: new Date('2026-11-24T09:00:00Z'),
    isLocked: false,
    body: `Each page of this blog is a template and a class. The template can only **name** things:

\`\`\`
<h1>{{title}}</h1>
{{*comments}}<p>{{author}}</p>{{/comments}}
\`\`\`

The class says what the names mean. Since nothing else is in reach, \`curly check\` can tell that a template is right
without rendering it, in the branches that never run too.

Misspell a name in \`views/posts/show.curly\` and reload this page to see how a fault is shown.`,
    comments: [
      {
        id: 'seed-1',
        author: 'Sample reader',
        body: 'Comments take *Markdown*. Tags such as <b>this one</b> stay text.',
        createdAt: new Date('2026-11-25T14:30:00Z'),
      },
      {
        id: 'seed-2',
        author: 'Another sample',
        body: 'The form below is cached, and still carries your own token.',
        createdAt: new Date('2026-11-26T08:05:00Z'),
      },
    ],
  },
  {
    slug: 'escaping-by-place',
    title: 'Why <script> & "quotes" stay text',
    summary: 'The compiler knows whether a tag stands in text, a URL, a script or a style, and escapes for that place.',
    tags: ['escaping'],
    updatedAt: new Date('2026-11-10T09:00:00Z'),
    isLocked: false,
    body: `The title of this post is printed in a heading, in the page's \`<title>\`, in a \`<meta>\` attribute, in a block of
JSON and in the feed. No template says how to escape it.

| Place | A value becomes |
| --- | --- |
| Text | Entities |
| The start of a URL | Itself, if its scheme is safe |
| A script | JSON |

Try it in the [playground](/playground).`,
    comments: [],
  },
  {
    slug: 'caching-fragments',
    title: 'A cache that follows your edits',
    summary: 'Give a presenter a key and its output is kept. Edit its template or its code and the key changes too.',
    tags: ['caching', 'redis'],
    updatedAt: new Date('2026-10-27T09:00:00Z'),
    isLocked: true,
    body: `Posts, comments and the comment form are each cached under a key of their own:

\`\`\`
cacheKey() { return [this.props.post.slug, this.props.post.updatedAt]; }
\`\`\`

The fragments are kept in memory. Set \`REDIS_URL\` and every process shares them.`,
    comments: [],
  },
];

export function seedPosts(): Post[] {
  return structuredClone(SEED).map((post) => ({ ...post, id: randomUUID() }));
}
