import type { Props } from '../presenter/props';

/** Merges locals as Express does, and leaves out what Express adds for itself. Later ones win. */
export function mergeLocals(appLocals?: object, responseLocals?: object, given?: object): Props {
  const { settings, ...shared } = (appLocals ?? {}) as Props;
  const locals: Props = { ...shared, ...responseLocals, ...given };
  if (settings !== undefined && !isAppSettings(settings) && !Object.hasOwn(locals, 'settings'))
    locals.settings = settings;
  // Express writes this into the caller's object, which may be used again for another request.
  if (Object.hasOwn(locals, '_locals')) delete locals._locals;
  return locals;
}

/** The locals in what Express hands to a plain engine, where they are mixed with its own entries. */
export function localsOfPlainEngine(options: object): Props {
  const { cache, ...rest } = options as Props;
  return mergeLocals(rest, undefined, typeof cache === 'boolean' || cache === undefined ? undefined : { cache });
}

/** No query string or JSON body can hold a function, so none can pass for the app's settings. */
function isAppSettings(value: unknown): boolean {
  return typeof (value as { view?: unknown } | null)?.view === 'function';
}
