import path from 'node:path';
import { kindOf, quote, type Fault } from '../errors/diagnostic';
import { FEED_SUFFIXES, type Format } from '../runtime/library';
import type { Syntax } from '../syntax/parse';

/** In the order that they are tried. */
const ENDINGS = ['.curly', '.html.curly', '.mustache', '.html.mustache', '.curly.html'];
const ENDING = /(?:\.html)?\.(?:curly|mustache)$|\.curly\.html$/;
const FORMAT_OF_SUFFIX: Readonly<Record<string, Format>> = {
  '.xml': 'xml',
  ...Object.fromEntries(FEED_SUFFIXES.map((suffix) => [suffix, 'xml'] as const)),
  '.json': 'json',
  '.txt': 'text',
};
const LONGEST_NAME = 1024;

export const TEMPLATE_GLOB = '**/*.{curly,mustache,curly.html}';

export function isTemplateFile(file: string): boolean {
  return ENDING.test(file);
}

/** `posts/show` for `posts/show.html.curly`, and `feed.xml` for `feed.xml.curly`. */
export function nameOfTemplate(relative: string): string {
  return relative.replace(ENDING, '').normalize();
}

export function syntaxOf(file: string): Syntax {
  return file.endsWith('.mustache') ? 'mustache' : file.endsWith('.html') ? 'natural' : 'curly';
}

export function formatOf(name: string): Format {
  return FORMAT_OF_SUFFIX[path.posix.extname(name)] ?? 'html';
}

/** What a name in this format ends with: `.xml`, or nothing for HTML. */
export function suffixOf(format: Format): string {
  return Object.keys(FORMAT_OF_SUFFIX).find((suffix) => FORMAT_OF_SUFFIX[suffix] === format) ?? '';
}

/** The files that a view's name may stand for, in the order that they are tried. */
export function templateCandidates(name: string): string[] {
  const underscored = name.replace(/[^/]*$/, '_$&');
  if (ENDING.test(name)) return [name, underscored];
  return [name, underscored, `${name}/index`].flatMap((stem) => ENDINGS.map((ending) => stem + ending));
}

/** The names under which a view's presenter is looked for: its own, then that of the view which it is a form of. */
export function presenterNamesFor(view: string): string[] {
  const plain = view.replace(/(^|\/)_(?=[^/]+$)/, '$1');
  const names = [view, plain, plain.replace(/(?<=[^/])\.[^/.]+$/, ''), plain.replace(/(?<=[^/])\.[^/]+$/, '')];
  return [...new Set([...names, plain.replace(/\/index$/, '')])];
}

/** A name from the views folder. `caller` is the view that `./` and `../` start from, if there is one. */
export function resolveName(written: unknown, caller?: string): string | Fault {
  if (typeof written !== 'string' || written === '' || written.length > LONGEST_NAME) {
    const what = written === '' ? 'An empty string' : `The name is ${kindOf(written)}, which`;
    return { code: 'invalid-view-name', message: `${what} names no view.`, hint: "Give a name such as 'posts/show'." };
  }
  const name = written.normalize().replaceAll('\\', '/');
  const isRelative = caller !== undefined && /^\.\.?\//.test(name);
  const joined = isRelative ? path.posix.join(path.posix.dirname(caller), name) : name;
  const segments = joined.split('/').filter((segment) => segment !== '' && segment !== '.');
  if (segments.length > 0 && !segments.includes('..') && !/^(?:\/|[a-z]:\/)|\0/i.test(name)) return segments.join('/');
  return {
    code: 'invalid-view-name',
    message: `${quote(written)} is not a name inside the views folder.`,
    hint: "Name the view from that folder, as in 'posts/show'. To use another folder, add it to `views`.",
  };
}
