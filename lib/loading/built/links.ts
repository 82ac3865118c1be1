import { Presenter, isPresenterClass, type PresenterClass } from '../../presenter/presenter';
import { listingOf } from '../../presenter/shows/listing';
import type { Link } from './format';

/** The presenters that a class leads to without running any of its methods. Minifying changes none of the links. */
export function linksOf(Class: PresenterClass): Map<Link, PresenterClass> {
  const nested = Object.hasOwn(Class, 'nested') ? (Class as { nested?: object }).nested : undefined;
  const links: Array<[Link, unknown]> = [['base', Object.getPrototypeOf(Class)]];
  for (const [key, Nested] of Object.entries(nested ?? {})) links.push([`nested ${key}`, Nested]);
  for (const [key, { block }] of listingOf(Class)?.members ?? []) links.push([`shows ${key}`, block]);
  return new Map(
    links.filter((link): link is [Link, PresenterClass] => link[1] !== Presenter && isPresenterClass(link[1])),
  );
}

export function ownMembersOf(Class: PresenterClass): string[] {
  return Object.getOwnPropertyNames(Class.prototype).filter((name) => name !== 'constructor');
}
