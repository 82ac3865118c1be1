import type { Cache } from '../cache/cache';
import type { Site } from '../errors/locate';
import type { OnWarning } from '../errors/warning';
import type { Html, Printable } from '../html/html';
import type { Helpers, PresenterContext } from '../presenter/context';
import type { PresenterClass } from '../presenter/presenter';
import type { Props, Untyped } from '../presenter/props';
import type { Shape } from '../presenter/reflection/shape';
import type { MaybeAsync } from '../values/promises';
import type { Limits } from './limits';

export const FORMATS = ['html', 'xml', 'json', 'text'] as const;

export type Format = (typeof FORMATS)[number];

/** The place that the output of each format is escaped for. */
export const PLACE_OF_FORMAT = { html: 'text', xml: 'xml', json: 'json', text: 'none' } as const;

/** Says how the instances of a class are printed. */
export type Printer = readonly [
  Class: abstract new (...args: never[]) => unknown,
  print: (value: Untyped, context: PresenterContext) => Printable,
];

/** The options of an engine, or of a `compile` call, checked and with their defaults. */
export interface Settings {
  readonly helpers: Helpers;
  readonly limits: Limits;
  readonly untrusted: boolean;
  readonly escape: 'context' | 'entities';
  readonly urlSchemes: readonly string[];
  readonly cache: Cache | undefined;
  readonly cacheScope: ((context: PresenterContext) => unknown) | undefined;
  readonly nonce?: (context: PresenterContext) => unknown;
  readonly onStreamError?: (error: Error, context: PresenterContext) => unknown;
  readonly printers: readonly Printer[];
  readonly trim: boolean;
  readonly onWarning: OnWarning | undefined;
  readonly isWatched: boolean;
  /** A Mustache view without a presenter renders its locals. */
  readonly rendersLocals: boolean;
  /** Filters Mustache's `{{{…}}}`. */
  readonly unescaped?: (text: string) => Html | string;
}

/** What a render needs of the library that a view belongs to. */
export interface RuntimeLibrary {
  readonly settings: Settings;
  shapeOf(Class: PresenterClass): Shape;
  /** The digest that the view of this name has now, if there is one. */
  digestOf(name: string): MaybeAsync<string | undefined>;
  /** Where a name can stand for several files: the names that are looked up for what `from` wrote, until one is found. */
  namesTried?(written: string, from: RuntimeView): string[];
  /** Says which view such a name stands for now, if any. Unlike a digest, it holds a `>`. */
  meaningOf?(name: string): string;
  /** The digests of code without a name that this process has rendered. */
  readonly seenDigests: Set<string>;
}

/** What a render needs to know of a view. */
export interface RuntimeView {
  readonly name: string;
  /** Whether another process can find it by `name`. */
  readonly isFindable: boolean;
  readonly format: Format;
  readonly shape: Shape | undefined;
  /** From `Template.with`. */
  readonly boundProps: Props | undefined;
  /** Set for a Mustache parent that has its child's overrides compiled in. */
  readonly inherited?: object;
  readonly library: RuntimeLibrary;
  /** Where to put a failure that belongs to no tag, such as a missing prop. */
  readonly site: Site;
  /** Whether its steps, output or time are limited. */
  readonly hasLimits: boolean;
}

export const FEED_SUFFIXES = ['.rss', '.atom'];

/** A feed is XML, but may be put together from partials and a layout that are named as HTML. */
export function isFeed({ name }: { readonly name: string }): boolean {
  return FEED_SUFFIXES.some((suffix) => name.endsWith(suffix));
}
