const LABELS = new Map(
  Object.entries({
    'nav.main': 'Departments',
    'nav.search': 'Search the shop…',
    'nav.login': 'Sign in',
    'nav.basket': 'Basket',
    'nav.pages': 'Pages',
    'footer.delivery': 'Free delivery from €50, and 30 days to change your mind.',
    'footer.terms': 'Terms & conditions',
    'footer.privacy': 'Privacy',
    'product.by': 'Made by',
    'product.add': 'Add to basket',
    'product.gone': 'We’re sold out',
    'form.title': 'Your trade account',
    'form.errors': 'We couldn’t save your account',
    'form.interests': 'What would you like to hear about?',
    'form.notes': 'Notes for the driver',
    'form.save': 'Save changes',
    'dashboard.title': 'This week',
    'dashboard.unread': 'Unread messages',
    'dashboard.orders': 'Latest orders',
    'dashboard.bestsellers': 'Bestsellers',
    'dashboard.events': 'Activity',
    'order.number': 'Order',
    'order.customer': 'Customer',
    'order.date': 'Date',
    'order.status': 'Status',
    'order.amount': 'Amount',
    paid: 'Paid',
    packed: 'Packed',
    shipped: 'On its way',
    refunded: 'Refunded',
  }),
);

export const t = (key: string): string => LABELS.get(key) ?? key;

/** Formatted by hand, as `day` is: `Intl` would cost more than the engines that are compared. */
export const price = (cents: number): string =>
  `€${Math.floor(cents / 100)}.${cents % 100 < 10 ? '0' : ''}${cents % 100}`;

export const day = (iso: string): string => `${iso.slice(8, 10)}.${iso.slice(5, 7)}.${iso.slice(0, 4)}`;
