import { CurlyError } from '../errors/curly-error';
import { kindOf, quote } from '../errors/diagnostic';
import type { Props } from '../presenter/props';
import { defineLazily } from '../values/getters';
import { isMap } from '../values/is-map';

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
  const locals = mergeLocals(
    rest,
    undefined,
    typeof cache === 'boolean' || cache === undefined ? undefined : { cache },
  );
  for (const name of lostFieldsIn(locals)) {
    if (name === 'layout' || name === 'fragment' || Object.hasOwn(locals, name)) continue;
    defineLazily(locals, name, () => {
      const message = `The locals were a model, and Express has copied it without its fields, such as ${quote(name)}.`;
      throw new CurlyError('missing-prop', message, {
        hint: "Pass it under a name, as in res.render('book', { book }), or use curly.install(app).",
      });
    });
  }
  return locals;
}

/** The copy of a model has no class to ask, but shows where Mongoose or Sequelize kept its fields. */
function lostFieldsIn({ $__, _doc, _previousDataValues, dataValues }: Props): string[] {
  const fields = ($__ && _doc) || (_previousDataValues && dataValues);
  return isMap(fields) ? Object.keys(fields) : [];
}

/** No query string or JSON body can hold a function, so none can pass for the app's settings. */
function isAppSettings(value: unknown): boolean {
  return typeof (value as { view?: unknown } | null)?.view === 'function';
}

/** The props that were copied for `res.present`, which may be a model. */
export const modelsBehind = new WeakMap<object, object>();

/** The two objects of `res.present` as one. A prop that is `undefined` leaves the local of its name. */
export function propsOver(locals: unknown, props: object | undefined): object | undefined {
  if (locals === undefined || locals === null) return props;
  if (typeof locals !== 'object') {
    throw new CurlyError(
      'invalid-value',
      `The third argument of res.present or res.renderStream is ${kindOf(locals)}.`,
      {
        hint: 'Give the locals for the layout and the partials as an object, or a callback.',
      },
    );
  }
  const given = Object.entries(props ?? {}).filter(([, value]) => value !== undefined);
  const merged = { ...locals, ...Object.fromEntries(given) };
  if (props) modelsBehind.set(merged, props);
  return merged;
}
