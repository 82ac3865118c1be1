import { day, price, t } from '../../helpers';
import type { Locals } from '../../routes';
import { Card } from './card';
import { Layout } from './layout';

export function Dashboard({ site, unread, totals, orders, bestsellers, events }: Locals['dashboard']): JSX.Element {
  return (
    <Layout site={site} title={t('dashboard.title')}>
      <h1 class="text-3xl font-bold tracking-tight" safe>
        {t('dashboard.title')}
      </h1>
      <a class="text-sm text-sky-700 hover:underline" href="/admin/messages" safe>
        {t('dashboard.unread')}: {unread}
      </a>
      <div class="mt-6 grid grid-cols-2 gap-4 lg:grid-cols-3">
        {totals.map((total) => (
          <Card
            heading={total.label}
            url={total.url}
            footer={total.change > 0 && <span class="text-sm text-green-700">▲ {total.change}%</span>}
          >
            <p class="text-3xl font-bold tabular-nums" safe>
              {price(total.cents)}
            </p>
          </Card>
        ))}
      </div>
      <h2 class="mt-10 text-xl font-semibold" safe>
        {t('dashboard.orders')}
      </h2>
      <table class="mt-4 w-full divide-y divide-stone-200 bg-white text-left text-sm">
        <thead>
          <tr>
            <th class="px-4 py-2" safe>
              {t('order.number')}
            </th>
            <th class="px-4 py-2" safe>
              {t('order.customer')}
            </th>
            <th class="px-4 py-2" safe>
              {t('order.date')}
            </th>
            <th class="px-4 py-2" safe>
              {t('order.status')}
            </th>
            <th class="px-4 py-2 text-right" safe>
              {t('order.amount')}
            </th>
          </tr>
        </thead>
        <tbody>
          {orders.map((order) => (
            <tr class="hover:bg-stone-50" data-order={order.id}>
              <td class="px-4 py-2">
                <a class="text-sky-700 hover:underline" href={`/admin/orders/${order.id}`}>
                  No. {order.id}
                </a>
              </td>
              <td class="px-4 py-2" safe>
                {order.customer}
              </td>
              <td class="px-4 py-2 text-stone-500" safe>
                {day(order.placed)}
              </td>
              <td class="px-4 py-2">
                <span class={`badge badge-${order.status}`} safe>
                  {t(order.status)}
                </span>
              </td>
              <td class="px-4 py-2 text-right tabular-nums" safe>
                {price(order.cents)}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <div class="mt-10 grid gap-6 lg:grid-cols-2">
        <Card heading={t('dashboard.bestsellers')} url="/admin/products">
          {bestsellers.map((bestseller) => (
            <div class="flex items-center justify-between gap-4">
              <a class="truncate hover:underline" href={bestseller.url} safe>
                {bestseller.name}
              </a>
              <progress class="h-2 w-40" max="100" value={bestseller.share}></progress>
            </div>
          ))}
        </Card>
        <Card heading={t('dashboard.events')} url="/admin/events">
          {events.map((event) => (
            <p class="flex gap-3 text-sm">
              <time class="shrink-0 text-stone-500" datetime={event.at} safe>
                {day(event.at)}
              </time>
              <span safe>{event.text}</span>
            </p>
          ))}
        </Card>
      </div>
    </Layout>
  );
}
