import type { Children, PropsWithChildren } from '@kitajs/html';

export function Card({
  heading,
  url,
  footer,
  children,
}: PropsWithChildren<{ heading: string; url: string; footer?: Children }>): JSX.Element {
  return (
    <article class="group flex flex-col overflow-hidden rounded-xl border border-stone-200 bg-white shadow-sm hover:shadow-md">
      <h2 class="px-4 pt-4 text-base font-semibold">
        <a href={url} safe>
          {heading}
        </a>
      </h2>
      <div class="flex flex-1 flex-col gap-2 p-4">{children}</div>
      {footer && <footer class="border-t px-4 py-3">{footer}</footer>}
    </article>
  );
}
