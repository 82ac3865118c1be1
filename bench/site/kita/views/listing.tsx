import { price, t } from '../../helpers';
import type { Locals } from '../../routes';
import { Card } from './card';
import { Layout } from './layout';

export function Listing({ site, category, products, pageLinks }: Locals['listing']): JSX.Element {
  return (
    <Layout site={site} title={category.name}>
      <h1 class="text-3xl font-bold tracking-tight" safe>
        {category.name}
      </h1>
      <p class="mt-2 max-w-2xl text-stone-600" safe>
        {category.description}
      </p>
      <div class="mt-8 grid grid-cols-1 gap-6 sm:grid-cols-2 lg:grid-cols-4">
        {products.map((product) => (
          <Card
            heading={product.name}
            url={product.url}
            footer={
              product.stock > 0 && (
                <a
                  class="rounded-lg bg-stone-900 px-3 py-2 text-sm text-white"
                  href={`/basket/add?product=${product.id}`}
                  safe
                >
                  {t('product.add')}
                </a>
              )
            }
          >
            <img class="aspect-square w-full object-cover" src={product.image} alt={product.name} loading="lazy" />
            <p class="text-sm text-stone-500" safe>
              {t('product.by')} {product.maker}
            </p>
            <p class="text-lg font-bold" safe>
              {price(product.cents)}
            </p>
            {product.formerCents ? (
              <s class="text-sm text-stone-400" safe>
                {price(product.formerCents)}
              </s>
            ) : null}
            {product.stock === 0 && (
              <p class="text-sm text-red-700" safe>
                {t('product.gone')}
              </p>
            )}
          </Card>
        ))}
      </div>
      <nav class="mt-10 flex justify-center gap-2" aria-label={t('nav.pages')}>
        {pageLinks.map((pageLink) => (
          <>
            {pageLink.current ? (
              <b class="rounded border px-3 py-1">{pageLink.number}</b>
            ) : (
              <a class="rounded border px-3 py-1" href={`?page=${pageLink.number}`}>
                {pageLink.number}
              </a>
            )}
          </>
        ))}
      </nav>
    </Layout>
  );
}
