import type { Fault } from '../errors/diagnostic';
import { locate, type Site } from '../errors/locate';
import { printOnce, warningAt } from '../errors/warning';
import { watched } from '../values/promises';
import type { Scope } from './scope';

/** A compiled template inside another render is watched if its own options say so. */
export function isWatched({ view }: Scope): boolean {
  return view.library.settings.isWatched;
}

/** Tells the user of something that makes a plausible wrong page. */
export function warn({ view, render }: Scope, site: Site, fault: Fault): void {
  const onWarning = view.library.settings.onWarning ?? render.settings.onWarning ?? printOnce;
  try {
    watched(onWarning(warningAt(site, fault)));
  } catch (thrown) {
    throw locate(thrown, site);
  }
}
