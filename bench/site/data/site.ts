import { stored } from '../../records';

export const slugOf = (name: string): string => name.toLowerCase().replace(/[^a-z]+/g, '-');

export const hoursAgo = (hours: number): string => new Date(Date.UTC(2025, 4, 20, 12 - hours)).toISOString();

export const DEPARTMENTS = ['Furniture', 'Lighting', 'Kitchen & dining', 'Textiles', 'Garden', 'Gifts'];

export const SITE = stored({
  lang: 'en',
  user: { name: 'Sample User' },
  basketCount: 3,
  sections: DEPARTMENTS.map((name) => ({ name, slug: slugOf(name) })),
});

export type Site = typeof SITE;
