import { day } from '../../helpers';
import type { Locals } from '../../routes';
import { Layout } from './layout';

export function Article({ site, article, comments }: Locals['article']): JSX.Element {
  return (
    <Layout site={site} title={article.title}>
      <article class="prose prose-stone mx-auto max-w-3xl" lang="ru">
        <h1 class="text-4xl font-bold leading-tight" safe>
          {article.title}
        </h1>
        <p class="flex gap-3 text-sm text-stone-500">
          <a rel="author" href={`/authors/${article.authorId}`} safe>
            {article.author}
          </a>
          <time datetime={article.published} safe>
            {day(article.published)}
          </time>
        </p>
        <figure class="my-6">
          <img class="w-full rounded-xl" src={article.image} alt={article.caption} />
          <figcaption class="mt-2 text-sm text-stone-500" safe>
            {article.caption}
          </figcaption>
        </figure>
        {article.chapters.map((chapter) => (
          <>
            <h2 class="mt-8 text-2xl font-semibold" id={`part-${chapter.id}`} safe>
              {chapter.heading}
            </h2>
            {chapter.paragraphs.map((paragraph) => (
              <p class="mt-4 leading-7" safe>
                {paragraph}
              </p>
            ))}
          </>
        ))}
        <ul class="mt-8 flex flex-wrap gap-2">
          {article.tags.map((tag) => (
            <li>
              <a class="rounded-full bg-stone-200 px-3 py-1 text-sm" href={`/tags/${tag.slug}`} safe>
                {tag.name}
              </a>
            </li>
          ))}
        </ul>
      </article>
      <section class="mx-auto mt-12 max-w-3xl" lang="ru">
        <h2 class="text-2xl font-semibold">Комментарии ({comments.length})</h2>
        {comments.map((comment) => (
          <div class="mt-6 flex gap-4 border-t border-stone-200 pt-6" id={`comment-${comment.id}`}>
            <img class="h-10 w-10 rounded-full" src={comment.avatar} alt={comment.author} />
            <div class="flex-1">
              <b class="mr-2" safe>
                {comment.author}
              </b>
              {comment.byStaff ? <span class="mr-2 rounded bg-amber-100 px-2 text-xs">Редакция</span> : null}
              <time class="text-sm text-stone-500" datetime={comment.written} safe>
                {day(comment.written)}
              </time>
              <p class="mt-2 leading-6" safe>
                {comment.body}
              </p>
              <a class="text-sm text-sky-700 hover:underline" href={`/comments/${comment.id}/reply`}>
                Ответить
              </a>
            </div>
          </div>
        ))}
      </section>
    </Layout>
  );
}
