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
  return folders.first(candidates.filter((candidate) => !isTemplateFile(candidate)))?.relative;
}

/** The ending of the default engine, then those of the registered ones, which a sub-app inherits. */
function endingsOf(app: Application): string[] {
  const main: unknown = app.get('view engine');
  const endings = typeof main === 'string' ? [main.replace(/^\.?/, '.')] : [];
  for (const ending in (app as { engines?: object }).engines) endings.push(ending);
  return endings;
}
