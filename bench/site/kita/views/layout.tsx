import type { PropsWithChildren } from '@kitajs/html';
import type { Site } from '../../data/site';
import { t } from '../../helpers';

export function Layout({ site, title, children }: PropsWithChildren<{ site: Site; title: string }>): JSX.Element {
  return (
    <>
      {'<!doctype html>'}
      <html lang={site.lang}>
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <title safe>{title} | Hearth and Home</title>
          <link rel="stylesheet" href="/assets/site-4f9c2e71.css" />
          <link rel="icon" href="/favicon.svg" type="image/svg+xml" />
        </head>
        <body class="min-h-screen bg-stone-50 font-sans text-stone-900 antialiased">
          <header class="sticky top-0 z-10 flex items-center gap-6 border-b border-stone-200 bg-white px-6 py-3">
            <a class="text-xl font-bold tracking-tight" href="/">
              Hearth and Home
            </a>
            <nav class="hidden flex-1 gap-4 md:flex" aria-label={t('nav.main')}>
              {site.sections.map((section) => (
                <a class="text-sm font-medium text-stone-600 hover:text-stone-900" href={`/shop/${section.slug}`} safe>
                  {section.name}
                </a>
              ))}
            </nav>
            <form class="relative" action="/search" role="search">
              <input
                class="w-56 rounded-full border border-stone-300 px-4 py-1.5 text-sm"
                type="search"
                name="q"
                placeholder={t('nav.search')}
              />
            </form>
            {site.user ? (
              <a class="text-sm underline" href="/account" safe>
                {site.user.name}
              </a>
            ) : (
              <a class="text-sm underline" href="/login" safe>
                {t('nav.login')}
              </a>
            )}
            <a class="rounded-full bg-stone-900 px-3 py-1 text-sm text-white" href="/basket" safe>
              {t('nav.basket')} ({site.basketCount})
            </a>
          </header>
          <main class="mx-auto max-w-7xl px-6 py-8">{children}</main>
          <footer class="mt-16 border-t border-stone-200 px-6 py-8 text-sm text-stone-500">
            <p safe>{t('footer.delivery')}</p>
            <a class="mr-4 hover:underline" href="/terms" safe>
              {t('footer.terms')}
            </a>
            <a class="mr-4 hover:underline" href="/privacy" safe>
              {t('footer.privacy')}
            </a>
            <p>© Hearth and Home — we’re open every day</p>
          </footer>
        </body>
      </html>
    </>
  );
}
