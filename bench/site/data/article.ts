import { stored, times } from '../../records';
import { hoursAgo } from './site';

const SENTENCES = [
  'Старый стол простоял на веранде двадцать лет, и никто не верил, что его ещё можно спасти.',
  'Мастер начал с того, что снял три слоя краски и внимательно осмотрел каждое соединение.',
  'Под краской оказался дуб — плотный, тёплый и почти без трещин.',
  '«Главное — не торопиться», — говорит он, откладывая рубанок.',
  'Масло наносят тонким слоем, оставляют на 12 часов, а потом полируют мягкой тканью.',
  'Для такой работы хватит наждачной бумаги P120 и P240, кисти и свободных выходных.',
  'Если ножка шатается, соединение лучше разобрать и склеить заново.',
];
const REMARKS = [
  'Спасибо, очень полезная статья!',
  'А чем можно заменить воск, если стол стоит на кухне?',
  'Сделали по вашему совету, получилось отлично 👍',
  'У нас был "вечный" лак, снимали его целую неделю.',
  'Проверьте влажность: должно быть < 12%, иначе дерево поведёт.',
];
const HEADINGS = ['С чего начать', 'Снимаем старое покрытие', 'Чиним соединения', 'Масло или лак', 'Как ухаживать'];
const AUTHORS = ['Анна К.', 'Столяр-любитель', 'Михаил', 'Ольга П.', 'dachnik_74', 'Вера'];

const textOf = (parts: string[], from: number, count: number): string =>
  times(count, (n) => parts[(from + n) % parts.length]).join(' ');

export const ARTICLE = stored({
  article: {
    title: 'Вторая жизнь дубового стола',
    author: 'Редакция журнала',
    authorId: 12,
    published: hoursAgo(200),
    image: 'https://img.example.com/journal/oak-table.webp?w=1200',
    caption: 'Стол после шлифовки, до первого слоя масла',
    chapters: HEADINGS.map((heading, c) => ({
      id: c + 1,
      heading,
      paragraphs: times(3, (p) => textOf(SENTENCES, c * 3 + p, 3 + ((c + p) % 4))),
    })),
    tags: [
      { slug: 'repair', name: 'Ремонт' },
      { slug: 'wood', name: 'Дерево' },
      { slug: 'furniture', name: 'Мебель' },
    ],
  },
  comments: times(30, (n) => ({
    id: 9200 + n,
    author: AUTHORS[n % AUTHORS.length],
    avatar: `/avatars/${300 + (n % AUTHORS.length)}.webp`,
    byStaff: n % 9 === 4,
    written: hoursAgo(190 - n * 6),
    body: textOf(REMARKS, n, 1 + (n % 4)),
  })),
});
