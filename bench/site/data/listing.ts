import { stored, times } from '../../records';
import { slugOf } from './site';

const THINGS = [
  'Walnut desk',
  'Reading lamp',
  'Wool rug, hand-woven',
  'Baker’s shelf',
  'Salt & pepper mill',
  'Linen curtain',
  'Café table',
  'Serving board 18"',
  'Stoneware jug',
  'Folding stool',
  'Copper pan',
];
const FINISHES = ['natural', 'charcoal', 'sage', 'ochre', 'chalk'];
const MAKERS = [
  'Northfield Works',
  'Atelier Rivière',
  'Ash & Elm',
  'Möbelwerk Süd',
  'Harbour Pottery',
  'Old Mill',
  'Studio Nine',
];

export const LISTING = stored({
  category: {
    id: 7,
    name: 'New for kitchen & home',
    description:
      'This season’s pieces from small workshops, made to be used every day and mended when they wear. Most cost less than €200.',
  },
  products: times(48, (n) => {
    const name = `${THINGS[n % THINGS.length]}, ${FINISHES[n % FINISHES.length]}`;
    const [id, cents] = [4100 + n * 7, 895 + ((n * 3705) % 24000)];
    return {
      id,
      name,
      url: `/products/${id}-${slugOf(name)}`,
      image: `https://img.example.com/p/${id}.webp?w=480`,
      maker: MAKERS[n % MAKERS.length],
      cents,
      formerCents: n % 5 === 1 ? cents + 1500 : 0,
      stock: n % 6 === 4 ? 0 : 3 + n,
    };
  }),
  pageLinks: times(6, (n) => ({ number: n + 1, current: n === 1 })),
});
