import type { Locals } from '../../routes';

export function NonLatin({ page }: Locals['non-latin']): JSX.Element {
  return (
    <>
      {page.posts.map((post) => (
        <article>
          <h2 safe>{post.title}</h2>
          <p safe>{post.body}</p>
        </article>
      ))}
    </>
  );
}
