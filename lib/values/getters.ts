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
