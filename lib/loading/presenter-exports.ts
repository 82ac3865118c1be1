import { isPresenterClass, type PresenterClass } from '../presenter/presenter';

interface Exported {
  /** The default export, or else the only presenter. */
  readonly main: PresenterClass | undefined;
  readonly named: readonly PresenterClass[];
  readonly all: readonly unknown[];
}

export function exportedPresenters(exports: unknown): Exported {
  const first = (exports as { default?: unknown } | null | undefined)?.default;
  // Importing compiled CommonJS puts its exports one level further down.
  const defaults = [exports, first, (first as { default?: unknown } | null | undefined)?.default];
  const all = [...defaults, ...Object.values(Object(exports) as object)];
  const named = [...new Set(all.filter(isPresenterClass))];
  return { main: defaults.find(isPresenterClass) ?? (named.length === 1 ? named[0] : undefined), named, all };
}
