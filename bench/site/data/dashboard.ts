import { stored, times } from '../../records';
import { LISTING } from './listing';
import { hoursAgo, slugOf } from './site';

const CUSTOMERS = [
  'Ash & Elm Interiors',
  'Café Lumière',
  'Harbour Hotel',
  'Sample User',
  'The Baker’s Table',
  'Studio Nine',
  'Northfield School',
];
const STATUSES = ['paid', 'packed', 'shipped', 'shipped', 'refunded'];

export const DASHBOARD = stored({
  unread: 7,
  totals: ['Sales', 'Refunds', 'Average order', 'Delivery costs', 'Gift cards', 'Open invoices'].map((label, n) => ({
    label,
    url: `/admin/reports/${slugOf(label)}`,
    cents: 1284050 - n * 201317,
    change: 9 - n * 3,
  })),
  orders: times(40, (n) => ({
    id: 70480 - n,
    customer: CUSTOMERS[n % CUSTOMERS.length],
    placed: hoursAgo(n * 4),
    status: STATUSES[n % STATUSES.length],
    cents: 2490 + ((n * 7919) % 60000),
  })),
  bestsellers: LISTING.products.slice(0, 10).map(({ name, url }, n) => ({ name, url, share: 92 - n * 8 })),
  events: times(15, (n) => ({
    at: hoursAgo(n * 9),
    text: `${CUSTOMERS[n % CUSTOMERS.length]} ${n % 2 ? 'asked about' : 'reviewed'} "${LISTING.products[n].name}"`,
  })),
});

type Dashboard = typeof DASHBOARD;

/** Queries that answer at once, since the database's time is no engine's. */
export const reports = {
  unread: async (): Promise<number> => DASHBOARD.unread,
  totals: async (): Promise<Dashboard['totals']> => DASHBOARD.totals,
  orders: async (): Promise<Dashboard['orders']> => DASHBOARD.orders,
  bestsellers: async (): Promise<Dashboard['bestsellers']> => DASHBOARD.bestsellers,
  events: async (): Promise<Dashboard['events']> => DASHBOARD.events,
};

export async function loadDashboard(): Promise<Dashboard> {
  const [unread, totals, orders, bestsellers, events] = await Promise.all([
    reports.unread(),
    reports.totals(),
    reports.orders(),
    reports.bestsellers(),
    reports.events(),
  ]);
  return { unread, totals, orders, bestsellers, events };
}
