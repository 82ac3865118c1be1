import { readFileSync, readdirSync, statSync, type Dirent, type Stats } from 'node:fs';
import path from 'node:path';

/** A folder's entries by their names in NFC, since macOS may keep an accent as a character of its own. */
type Listing = ReadonlyMap<string, Dirent>;

/** Some file systems keep times to two seconds, so a younger file can change without its time changing. */
const COARSEST_CLOCK_MS = 2500;

/** The endings of templates and presenters. */
const OF_A_VIEW = /\.(?:curly|mustache|html|[mc]?[jt]s)$/i;

/**
 * The folders and files that one set of compiled views was made from. Names are looked up in listings, so no name
 * can lead out of its folder, and letter case counts on every system.
 */
export class Snapshot {
  readonly #listings = new Map<string, Listing>();
  readonly #unchanged: Array<() => boolean> = [];

  constructor(private readonly watches: boolean) {}

  /** Whether anything that was read, or looked for, is different now. */
  isStale(): boolean {
    return !this.#unchanged.every((isUnchanged) => isUnchanged());
  }

  /** The path of a file, given with slashes from `root`. */
  find(root: string, relative: string, ignoresCase = false): string | undefined {
    let file = root;
    let entry: Dirent | undefined;
    for (const name of relative.split('/')) {
      const listing = this.#list(file);
      entry = listing.get(name) ?? (ignoresCase ? inAnyCase(listing, name) : undefined);
      if (!entry) return undefined;
      file = path.join(file, entry.name);
    }
    return entry?.isFile() || (entry?.isSymbolicLink() && statOf(file)?.isFile()) ? file : undefined;
  }

  /** Makes the snapshot stale once the file changes. */
  watch(file: string): void {
    if (!this.watches) return;
    const stats = statOf(file);
    const stamp = stampOf(stats);
    let young = stats && isYoung(stats) ? contentOf(file) : undefined;
    this.#unchanged.push(() => {
      const now = statOf(file);
      if (stampOf(now) !== stamp || (young && !contentOf(file)?.equals(young))) return false;
      if (now && !isYoung(now)) young = undefined;
      return true;
    });
  }

  #list(folder: string): Listing {
    let listing = this.#listings.get(folder);
    if (!listing) {
      const entries = entriesOf(folder);
      listing = new Map(entries.map((entry) => [entry.name.normalize(), entry]));
      this.#listings.set(folder, listing);
      const names = namesOf(entries);
      if (this.watches) this.#unchanged.push(() => namesOf(entriesOf(folder)) === names);
    }
    return listing;
  }
}

/** A path as messages show it: from the working folder if it lies there, and with slashes. */
export function shown(file: string): string {
  return relativeWithin(process.cwd(), file) ?? file;
}

/** The path of `file` from `root`, with slashes, unless it lies outside. */
export function relativeWithin(root: string, file: string): string | undefined {
  const segments = path.relative(root, file).split(path.sep);
  return segments[0] === '..' || segments[0] === '' || path.isAbsolute(segments.join(path.sep))
    ? undefined
    : segments.join('/');
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    // Running out of file handles passes, and must not be remembered as an empty folder.
    if (/^E(?:MFILE|NFILE|IO)$/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
    return [];
  }
}

/** An editor's swap file or backup is no change. */
function namesOf(entries: readonly Dirent[]): string {
  const counts = (entry: Dirent): boolean =>
    entry.name.startsWith('.') ? entry.name === '.well-known' : !entry.isFile() || OF_A_VIEW.test(entry.name);
  return entries.flatMap((entry) => (counts(entry) ? entry.name : [])).join('/');
}

function inAnyCase(listing: Listing, wanted: string): Dirent | undefined {
  const lower = wanted.toLowerCase();
  for (const [name, entry] of listing) if (name.length === lower.length && name.toLowerCase() === lower) return entry;
  return undefined;
}

export function statOf(file: string): Stats | undefined {
  try {
    return statSync(file);
  } catch {
    return undefined;
  }
}

function contentOf(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

function stampOf(stats: Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : '';
}

function isYoung({ ctimeMs }: Stats): boolean {
  return Date.now() - ctimeMs < COARSEST_CLOCK_MS;
}
