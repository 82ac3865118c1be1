/** Fixed for good: one more would take a name away from users' classes. */
export const RESERVED_NAMES: readonly string[] = [
  ...['props', 'context', 'render', 'yield', 'contentFor'],
  ...['setup', 'layout', 'cacheKey', 'cacheDuration', 'cacheOptions'],
];

export function isReserved(name: string): boolean {
  return RESERVED_NAMES.includes(name) || name in Object.prototype;
}

/** The prop in which the presenter of a list of `shows` gets its item. No tag can spell it. */
export const ITEM = '(item)';
