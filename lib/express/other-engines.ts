import path from 'node:path';
import type { Application } from 'express';
import { resolveFolders } from '../engine/options';
import type { FileLibrary } from '../loading/file-library';
import { Folders } from '../loading/folders';
import { isTemplateFile, resolveName } from '../loading/view-names';

/** Express would `require` whatever follows the last dot of a name. That is left to it for these engines only. */
const KNOWN_ENDINGS = ['.ejs', '.pug', '.hbs', '.jade'];

/** The name under which Express can render a view of another engine, if we have none of that name and it has. */
export function foreignName(app: Application, library: FileLibrary, written: unknown): string | undefined {
  if (typeof written !== 'string' || library.hasFile(written)) return undefined;
  const folders = new Folders(resolveFolders(app.get('views') as string | string[]), library.snapshot);
  const name = resolveName(path.isAbsolute(written) ? (folders.locate(written)?.relative ?? written) : written);
  if (typeof name !== 'string' || library.hasFile(name)) return undefined;
  const endings = endingsOf(app);
  const own = path.posix.extname(name);
  const spelled =
    endings.includes(own) || KNOWN_ENDINGS.includes(own) ? [name, `${name.slice(0, -own.length)}/index${own}`] : [];
  const candidates = [...spelled, ...endings.flatMap((ending) => [name + ending, `${name}/index${ending}`])];
  const found = folders.first(candidates.filter((candidate) => !isTemplateFile(candidate)))?.relative;
  // Another view class has its own way to find a name, which may need no file at all.
  return (
    found ?? (hasOtherViewClass(app) && !isTemplateFile(name) && !hasInlineView(library, name) ? written : undefined)
  );
}

/** Express is not ours to import, and a bundler may rename its `View`, so that is known by its methods. */
function hasOtherViewClass(app: Application): boolean {
  const prototype = Object((app.get('view') as { prototype?: unknown } | undefined)?.prototype) as object;
  return !['lookup', 'resolve', 'render'].every((method) => Object.hasOwn(prototype, method));
}

/** A presenter that is still loading, or has failed to, is ours to wait for or to report. */
function hasInlineView(library: FileLibrary, name: string): boolean {
  try {
    return library.named(name) !== undefined;
  } catch {
    return true;
  }
}

/** The endings of the default engines, then those of the registered ones. A sub-app inherits both. */
function endingsOf(app: Application): string[] {
  const endings: string[] = [];
  // Before a sub-app is mounted, `install` cannot see its parent's default, and sets one that hides it.
  for (let settings: unknown = app.settings; settings; settings = Object.getPrototypeOf(settings)) {
    const main = (settings as Record<string, unknown>)['view engine'];
    if (typeof main === 'string') endings.push(main.replace(/^\.?/, '.'));
  }
  for (const ending in (app as { engines?: object }).engines) endings.push(ending);
  return endings;
}
