import { each, element as el, value, when, type Markup } from './markup';
import { stored, times } from './records';

export interface Page {
  readonly markup: readonly Markup[];
  readonly data: { readonly page: object };
  readonly partials?: Readonly<Record<string, readonly Markup[]>>;
  readonly hasLayout?: boolean;
}

const dataOf = (page: object): Page['data'] => ({ page: stored(page) });

const NAMES = [
  'Walnut desk',
  'Reading lamp',
  'Wool rug, hand-woven',
  'Oak shelf',
  'Salt & pepper mill',
  'Linen curtain',
  'Stool',
];
const ESCAPED = `if (a < b && c > "d") { print('<p class="note">Tom & Jerry</p>'); } and then a few plain words. `;
const NON_LATIN = [
  '東京の図書館で新しい本を読みました。',
  'Сегодня в городе открылась новая выставка. ',
  'افتتحت المكتبة الجديدة اليوم. ',
  '오늘 새 도서관이 문을 열었습니다 📚 ',
];

export function listOf(count: number): Page['data'] {
  const rows = times(count, (n) => ({
    id: n + 1,
    name: NAMES[n % 7],
    maker: `Workshop ${n % 13}`,
    price: 5 + ((n * 37) % 400),
    sold: n % 4 === 0,
  }));
  return dataOf({ title: 'Catalogue', rows });
}

export const LIST = [
  el('h1', {}, value('page.title')),
  el(
    'table',
    {},
    el(
      'tbody',
      {},
      each(
        'page.rows',
        'row',
        el(
          'tr',
          { id: ['row-', value('row.id')] },
          el('td', { class: ['name'] }, value('row.name'), when('row.sold', el('em', {}, 'sold out'))),
          el('td', {}, value('row.maker')),
          el('td', { class: ['price'] }, value('row.price')),
        ),
      ),
    ),
  ),
];

const POSTS = [
  each('page.posts', 'post', el('article', {}, el('h2', {}, value('post.title')), el('p', {}, value('post.body')))),
];

export const WIDGETS = times(10, (n) => `widget${n}`);

export const LAYOUT = { before: '<div id="page"><header>', between: '</header><main>', after: '</main></div>' };

export const PAGES = {
  small: {
    markup: [
      el(
        'div',
        { class: ['greeting'] },
        el('h1', {}, value('page.title')),
        el('p', {}, 'Hello, ', el('b', {}, value('page.user')), '. You have ', value('page.unread'), ' new messages.'),
        when('page.admin', el('p', { class: ['notice'] }, 'You are an administrator.')),
      ),
    ],
    data: dataOf({ title: 'Your account', user: 'Sample User', unread: 12, admin: true }),
  },
  list: { markup: LIST, data: listOf(100) },
  nested: {
    markup: [
      each(
        'page.groups',
        'group',
        el(
          'section',
          {},
          el('h2', {}, value('group.title')),
          el(
            'ul',
            {},
            each(
              'group.posts',
              'post',
              el('li', {}, value('post.title'), each('post.labels', 'label', el('i', {}, value('label.name')))),
            ),
          ),
        ),
      ),
    ],
    data: dataOf({
      groups: times(10, (g) => ({
        title: `Department ${g}`,
        posts: times(10, (p) => ({
          title: NAMES[(g + p) % 7],
          labels: times(3, (l) => ({ name: ['new', 'popular', 'offer'][l] })),
        })),
      })),
    }),
  },
  escaping: {
    markup: POSTS,
    data: dataOf({
      posts: times(20, (n) => ({ title: `<b>"${NAMES[n % 7]}"</b>`, body: ESCAPED.repeat(1 + (n % 8)) })),
    }),
  },
  'non-latin': {
    markup: POSTS,
    data: dataOf({
      posts: times(40, (n) => ({ title: NON_LATIN[n % 4], body: NON_LATIN[n % 4].repeat(2 + (n % 9)) })),
    }),
  },
  links: {
    markup: [
      el(
        'ul',
        {},
        each(
          'page.links',
          'link',
          el(
            'li',
            {},
            el('a', { href: [value('link.url')] }, value('link.name')),
            el('a', { href: ['/tags/', value('link.slug'), '?from=', value('link.source')] }, 'more'),
          ),
        ),
      ),
    ],
    data: dataOf({
      links: times(100, (n) => ({
        url: n % 2 ? `/posts/${n}` : `https://example.com/articles/${n}${n % 10 ? '' : '?page=2&sort=new'}`,
        name: NAMES[n % 7],
        slug: `topic-${n}`,
        source: 'index',
      })),
    }),
  },
  partials: {
    markup: [
      each(
        'page.panels',
        'panel',
        el('section', {}, ...WIDGETS.map((name): Markup => ({ kind: 'partial', name, uses: 'panel' }))),
      ),
    ],
    partials: Object.fromEntries(
      WIDGETS.map((name) => [
        name,
        [el('div', { class: [name] }, el('h3', {}, value('panel.name')), el('span', {}, value('panel.count')))],
      ]),
    ),
    hasLayout: true,
    data: dataOf({ title: 'Dashboard', panels: times(10, (n) => ({ name: NAMES[n % 7], count: n * 11 })) }),
  },
} satisfies Record<string, Page>;

export type PageName = keyof typeof PAGES;
