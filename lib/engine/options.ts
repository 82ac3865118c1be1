import path from 'node:path';
import { Cache } from '../cache/cache';
import { memoryStore } from '../cache/memory-store';
import type { Store } from '../cache/store';
import type { Template } from '../compiler/template';
import { AN_OBJECT, A_BOOLEAN, A_FUNCTION, checkOptions, isList, isObject, type Rule } from '../errors/options';
import type { OnWarning } from '../errors/warning';
import type { Html } from '../html/html';
import type { Built } from '../loading/built/format';
import type { Helpers, PresenterContext } from '../presenter/context';
import type { PresenterClass } from '../presenter/presenter';
import type { Untyped } from '../presenter/props';
import type { Format, Printer } from '../runtime/library';
import type { GivenLimits } from '../runtime/limits';
import type { Syntax } from '../syntax/parse';

/** The options that mean the same to `createCurly` and to `compile`. */
interface SharedOptions {
  /** How the instances of some classes are printed: `[[Date, (date) => date.toDateString()]]`. */
  printers?: readonly Printer[] | undefined;
  /** Drops each line of a Curly template that holds only block tags or comments. */
  trim?: boolean | undefined;
  /** Hears of each warning at render time, and may throw. Default: standard error, unless `NODE_ENV` is `production`. */
  onWarning?: OnWarning | undefined;
}

/** The options of `createCurly`. */
export interface CurlyOptions extends SharedOptions {
  /** The folders of templates, searched in order. Default: the app's `views` setting under `install`, else `views`. */
  views?: string | readonly string[] | undefined;
  /** The folders of presenters, or a map from the name of a view to its class. Default: `presenters`. */
  presenters?:
    | string
    | readonly string[]
    | Readonly<Record<string, PresenterClass>>
    | ReadonlyMap<string, PresenterClass>
    | undefined;
  /** The default export of the module that `curly build` wrote. No template or presenter file is read then. */
  built?: Built | undefined;
  /** A name under `layouts/`, or `false`. Default: `application`, where that file exists. */
  layout?: string | false | undefined;
  /** What presenters find in `this.context.helpers`. */
  helpers?: Helpers | undefined;
  /** Whether edited and added templates are noticed. Default: unless `NODE_ENV` is `production`. */
  reload?: boolean | undefined;
  /** Where fragments are cached, or `false` for nowhere. Default: `memoryStore()`. */
  cache?: Store | false | undefined;
  /** Part of every cache key, such as the locale or the tenant. */
  cacheScope?: ((context: PresenterContext) => unknown) | undefined;
  /** The milliseconds that a store may take to answer. Default: 250. */
  cacheTimeout?: number | undefined;
  /** Hears of a store's failures. Default: a process warning, at most once a minute. */
  onCacheError?: ((error: Error) => unknown) | undefined;
  /** The CSP nonce for the scripts of streams and of `liveReload`. Default: the one in the response's policy. */
  nonce?: ((context: PresenterContext) => string | undefined) | undefined;
  /** Hears of a deferred fragment that has failed in a stream. Default: it is logged. */
  onStreamError?: ((error: Error, context: PresenterContext) => unknown) | undefined;
  limits?: GivenLimits | undefined;
  /** More schemes that a value may start a URL with. */
  urlSchemes?: readonly string[] | undefined;
  mustache?:
    | {
        /** A Mustache view without a presenter renders its locals. */
        locals?: boolean | undefined;
        /** Filters the text of `{{{…}}}`. */
        unescaped?: ((text: string) => Html | string) | undefined;
      }
    | undefined;
}

/** The options of `compile` and `validate`. */
export interface CompileOptions extends SharedOptions {
  syntax?: Syntax | undefined;
  format?: Format | undefined;
  /** `entities` gives plain Mustache-style escaping, the same in every place. */
  escape?: 'context' | 'entities' | undefined;
  /** The views that the template may include: each a source in the same syntax, or a compiled template. */
  partials?: Readonly<Record<string, string | Template<Untyped>>> | undefined;
  helpers?: Helpers | undefined;
  /** Default: a `memoryStore()` for this template alone. */
  cache?: Store | false | undefined;
  /** For a template from a stranger: it sees only what `static exposes` lists, and its work is limited. */
  untrusted?: boolean | undefined;
  limits?: GivenLimits | undefined;
  /** What messages call the template. */
  filename?: string | undefined;
}

export const A_STORE: Rule = [
  (value) =>
    value === false ||
    (isObject(value) &&
      typeof value.get === 'function' &&
      typeof value.set === 'function' &&
      !('sendCommand' in value)),
  'false, or a store with get and set; a Redis client goes in redisStore(client)',
];
const isPrinter = (pair: unknown): boolean =>
  Array.isArray(pair) &&
  pair.length === 2 &&
  pair.every((one) => typeof one === 'function') &&
  pair[0].prototype !== undefined &&
  !['Number', 'String', 'Boolean', 'BigInt'].includes(pair[0].name);
export const SHARED_RULES: Readonly<Record<keyof SharedOptions, Rule>> = {
  printers: [
    (value) => Array.isArray(value) && value.every(isPrinter),
    'a list of pairs of a class and a function, for objects and not for primitives, such as [[Date, (date) => date.toDateString()]]',
  ],
  trim: A_BOOLEAN,
  onWarning: A_FUNCTION,
};
const FOLDERS: Rule = [(value) => typeof value === 'string' || isList(value), 'a folder or a list of folders'];

const RULES: Readonly<Record<keyof CurlyOptions, Rule>> = {
  views: FOLDERS,
  presenters: [(value) => FOLDERS[0](value) || isObject(value), `${FOLDERS[1]}, or a map of classes`],
  built: [
    (value) => isObject(value) && typeof value.format === 'number',
    'the default export of the module that `curly build --out FILE` writes',
  ],
  layout: [(value) => value === false || typeof value === 'string', 'a name or false'],
  helpers: AN_OBJECT,
  reload: A_BOOLEAN,
  cache: A_STORE,
  cacheScope: A_FUNCTION,
  cacheTimeout: [
    (value) => typeof value === 'number' && value > 0 && value < 2 ** 31,
    'a number of milliseconds above zero',
  ],
  onCacheError: A_FUNCTION,
  nonce: A_FUNCTION,
  onStreamError: A_FUNCTION,
  ...SHARED_RULES,
  limits: AN_OBJECT,
  urlSchemes: [
    (value) => isList(value) && (value as string[]).every((scheme) => /^[a-z][a-z0-9+.-]*:?$/i.test(scheme)),
    "a list of schemes, such as ['ftp']",
  ],
  mustache: AN_OBJECT,
};

export function checkEngineOptions(options: CurlyOptions): void {
  checkOptions('createCurly', options, RULES);
  checkOptions('The option `mustache`', options.mustache ?? {}, { locals: A_BOOLEAN, unescaped: A_FUNCTION });
}

export function resolveFolders(folders: string | readonly string[]): string[] {
  return [folders].flat().map((folder) => path.resolve(folder));
}

export function cacheFor({ cache, cacheTimeout = 250, onCacheError }: CurlyOptions): Cache | undefined {
  return cache === false
    ? undefined
    : new Cache(cache ?? memoryStore(), { timeoutMs: cacheTimeout, onError: onCacheError });
}
