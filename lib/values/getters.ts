import { isMap } from './is-map';

/** The getters that an instance has from its classes. A model of Mongoose or Sequelize has its fields there. */
export function gettersOf(value: object): string[] {
  const names: string[] = [];
  for (let one = value; !isMap(one);) {
    one = Object.getPrototypeOf(one) as object;
    for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(one))) if (get) names.push(name);
  }
  return names;
}

/** What such a getter gives. Nothing else that is inherited counts, and nothing of `Object.prototype`. */
export function readGetter(value: object, name: string): unknown {
  for (let one = value; typeof one === 'object' && name in one && !isMap(one);) {
    one = Object.getPrototypeOf(one) as object;
    const descriptor = Object.getOwnPropertyDescriptor(one, name);
    if (descriptor) return descriptor.get?.call(value);
  }
  return undefined;
}

/** Adds the fields of a model to a copy of it. They are getters, and each runs only if it is asked for. */
export function withFieldsOf(model: unknown, locals: Record<string, unknown>): Record<string, unknown> {
  if (typeof model !== 'object' || model === null || isMap(model)) return locals;
  for (const name of new Set(gettersOf(model))) {
    // A column of one of these names is data, and no choice of the caller's.
    if (name === 'layout' || name === 'fragment' || Object.hasOwn(model, name)) continue;
    const shared = Object.hasOwn(locals, name) ? locals[name] : undefined;
    defineLazily(locals, name, () => {
      const value = readGetter(model, name);
      return value === undefined ? shared : value;
    });
  }
  return locals;
}

/** It is not enumerable, so that no copy of the locals runs it. */
export function defineLazily(locals: Record<string, unknown>, name: string, get: () => unknown): void {
  const set = (value: unknown): unknown =>
    Object.defineProperty(locals, name, { value, writable: true, enumerable: true });
  Object.defineProperty(locals, name, { get, set, enumerable: false, configurable: true });
}
